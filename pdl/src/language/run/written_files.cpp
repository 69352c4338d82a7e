#include "language/run/written_files.hpp"
#include <fmt/format.h>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/format.hpp>
#include <hawser/engine/text/words.hpp>
#include <hawser/studies/output/file_use.hpp>

namespace hawser::language {

std::optional<std::string> WrittenFiles::problem_with(const std::filesystem::path& path) {
    const std::string name = text::lower(path.filename().string());
    if ((!name.ends_with(".csv") && !name.ends_with(".txt")) || name.ends_with(".pdl.txt"))
        return "a model writes only files that end in .csv or .txt; choose such a name";
    std::error_code ignored;
    if (path.has_parent_path() && !std::filesystem::is_directory(path.parent_path(), ignored))
        return fmt::format("there is no folder {}; in the model, paths start from the model's folder",
                           path.parent_path().string());
    return std::nullopt;
}

std::filesystem::path WrittenFiles::name_in(std::filesystem::path path, std::uint64_t replication) {
    if (replication > 0) path.replace_extension(fmt::format(".{}{}", replication + 1, path.extension().string()));
    return path;
}

void WrittenFiles::open(const std::vector<std::filesystem::path>& paths) {
    for (const std::filesystem::path& path : paths) {
        File& file = files_[target_of(path)];
        by_write_.push_back(&file);
        if (file.stream.is_open()) continue;
        file.is_csv = text::lower(path.extension().string()) == ".csv";
        file.stream.open(path, std::ios::binary);
        if (!file.stream) throw InputError(path.string() + ": cannot be written; close it, or choose another name");
    }
}

std::size_t WrittenFiles::write(std::size_t which, std::span<const Value> values) {
    const bool is_csv = !by_write_.empty() && by_write_[which]->is_csv;
    std::string line;
    for (const Value& value : values) {
        if (&value != values.data()) line += is_csv ? ',' : ' ';
        line += is_csv && !value.is_numeric() ? detail::csv_text(value.text()) : to_string(value);
    }
    if (!by_write_.empty()) by_write_[which]->stream << line << '\n';
    return line.size();
}

void WrittenFiles::flush() {
    for (auto& [path, file] : files_) {
        if (!file.stream.flush()) throw ModelError(path.string() + ": cannot be written; is the disk full?");
    }
}

}  // namespace hawser::language
