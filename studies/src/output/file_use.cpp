#include <algorithm>
#include <array>
#include <hawser/studies/output/file_use.hpp>

namespace hawser {

namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 3> files_of_a_folder{"manifest.json", "finished.log", "results.csv"};

}  // namespace

fs::path target_of(const fs::path& path) {
    constexpr int most_hops = 40;
    std::error_code error;
    fs::path target = fs::absolute(path);
    for (int hops = 0; hops < most_hops && fs::is_symlink(target, error); ++hops)
        target = target.parent_path() / fs::read_symlink(target);
    fs::path plain = fs::weakly_canonical(target, error);
    return error ? target : plain;
}

void FileUse::keep(const fs::path& path, const std::string& what) {
    constexpr std::size_t most_compared = 100;
    std::error_code ignored;
    const auto [kept, is_new] = by_target_.try_emplace(target_of(path), what);
    if (is_new && with_other_names_.size() < most_compared && fs::exists(path, ignored))
        with_other_names_.push_back(kept->first);
}

void FileUse::keep_folder(const fs::path& folder) {
    for (const std::string_view name : files_of_a_folder) keep(folder / name, "a file of a result folder");
}

std::optional<std::string> FileUse::write(const fs::path& path, const std::string& what) {
    std::error_code ignored;
    const bool exists = fs::exists(path, ignored);
    if (exists && !fs::is_regular_file(path, ignored))
        return std::nullopt;  // A device or a pipe may have many writers.
    fs::path target = target_of(path);
    const fs::path folder = target.parent_path();
    if (fs::exists(folder / files_of_a_folder[0], ignored) && fs::exists(folder / files_of_a_folder[1], ignored))
        keep_folder(folder);
    const auto is_it = [&](const fs::path& other) { return exists && fs::equivalent(path, other, ignored); };
    if (const auto same = std::ranges::find_if(with_other_names_, is_it); same != with_other_names_.end())
        target = *same;
    if (const auto kept = by_target_.find(target); kept != by_target_.end())
        return "this would overwrite " + kept->second + "; choose another name";
    keep(path, what);
    return std::nullopt;
}

}  // namespace hawser
