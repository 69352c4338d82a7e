#include <hawser/engine/text/format.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/studies/output/file_use.hpp>
#include <set>
#include "language/run/world.hpp"

namespace hawser::language {

namespace {

std::optional<std::string> problem_with_output(const std::filesystem::path& path) {
    const std::string name = text::lower(path.filename().string());
    if ((!name.ends_with(".csv") && !name.ends_with(".txt")) || name.ends_with(".pdl.txt"))
        return "a model writes only files that end in .csv or .txt; choose such a name";
    std::error_code ignored;
    if (path.has_parent_path() && !std::filesystem::is_directory(path.parent_path(), ignored))
        return fmt::format("there is no folder {}; in the model, paths start from the model's folder",
                           path.parent_path().string());
    return std::nullopt;
}

std::filesystem::path name_in_replication(std::filesystem::path path, std::uint64_t replication) {
    if (replication > 0) path.replace_extension(fmt::format(".{}{}", replication + 1, path.extension().string()));
    return path;
}

}  // namespace

std::filesystem::path ModelFiles::path_of(const DataSource& source) const {
    const auto folder_of = [this](Span written) { return world_.code.source.file_of(written).folder(); };
    if (source.parameter == no_index) return (folder_of(source.span) / source.path).lexically_normal();
    const std::filesystem::path path = to_string(world_.globals[source.parameter].value);
    if (world_.is_given(source.parameter)) return path.lexically_normal();
    return (folder_of(world_.code.globals[source.parameter].span) / path).lexically_normal();
}

DataFile& ModelFiles::data_file(Index source) {
    input_of_source_.resize(world_.code.data_sources.size());
    DataFile*& file = input_of_source_[source];
    if (file == nullptr) {
        const std::filesystem::path path = path_of(world_.code.data_sources[source]);
        const std::string& column = world_.code.data_sources[source].column;
        std::unique_ptr<DataFile>& opened = inputs_[{path, text::lower(column)}];
        if (!opened) opened = open_data_file(path, column, world_.model.files, dates());
        file = opened.get();
    }
    return *file;
}

TableColumn& ModelFiles::column(const TableCell& cell) {
    std::unique_ptr<TableColumn>& opened = columns_[{cell.table, cell.header}];
    if (!opened) opened = open_column_of(cell, dates());
    return *opened;
}

DateScale* ModelFiles::dates() {
    if (!dates_) dates_ = world_.model.dates;
    return dates_ && !dates_->start_text().empty() ? &*dates_ : nullptr;
}

const Value& ModelFiles::distribution(Index source) {
    if (const auto known = distributions_.find(source); known != distributions_.end()) return known->second;
    const DataSource& from = world_.code.data_sources[source];
    ColumnDistribution read;
    if (world_.model.reads_data) read = read_distribution(path_of(from), from.column, world_.model.files, dates());
    if (read.warning) world_.results.warn(from.span, *read.warning);
    const std::string file = from.parameter == no_index ? from.path : to_string(world_.globals[from.parameter].value);
    const std::string text = fmt::format(R"(Empirical("{}", "{}"))", file, from.column);
    return distributions_[source] = Value::holding(Value::Kind::distribution,
                                                   std::make_unique<DistributionValue>(read.distribution, text, false));
}

void ModelFiles::read_distributions() {
    const Code& code = world_.code;
    Diagnostics diagnostics{code.source};
    // A Parameter has read its column already, unless the user has replaced it.
    for (const Instruction& one : std::span{code.instructions}.subspan(code.routines[code.set_parameters].end)) {
        try {
            if (one.op == Op::empirical) distribution(one.index);
        } catch (const InputError& error) {
            diagnostics.add(code.data_sources[one.index].span, error.what());
        }
    }
    diagnostics.throw_if_any();
}

void ModelFiles::check(Which which) const {
    Diagnostics diagnostics{world_.code.source};
    for (const DataSource& source : world_.code.data_sources) {
        if (which == Which::fixed && source.parameter != no_index) continue;
        if (const auto problem = problem_with_data_file(path_of(source), world_.model.files))
            diagnostics.add(source.span, *problem);
    }
    const bool writes = world_.out.rdbuf() != nullptr;
    FileUse use;
    if (!world_.code.written_files.empty()) {
        for (const Source::File& file : world_.code.source.files()) use.keep(file.path, "the model or its data");
        for (const DataSource& source : world_.code.data_sources) use.keep(path_of(source), "the model or its data");
    }
    // The first replication's files count too, since one of them may be called "log.2.csv".
    for (const std::uint64_t replication : std::set<std::uint64_t>{0, writes ? world_.sim.replication() : 0}) {
        std::set<std::filesystem::path> seen;
        for (const DataSource& target : world_.code.written_files) {
            if (which == Which::fixed && target.parameter != no_index) continue;
            const std::filesystem::path path = name_in_replication(path_of(target), replication);
            std::optional<std::string> problem = problem_with_output(path);
            if (!problem && seen.insert(target_of(path)).second)
                problem = use.write(path, "a file of the first replication");
            if (problem) diagnostics.add(target.span, (replication > 0 ? path.string() + ": " : "") + *problem);
        }
    }
    diagnostics.throw_if_any();
}

std::vector<std::filesystem::path> ModelFiles::written_by(std::uint64_t replication) const {
    std::vector<std::filesystem::path> paths;
    paths.reserve(world_.code.written_files.size());
    for (const DataSource& target : world_.code.written_files)
        paths.push_back(name_in_replication(path_of(target), replication));
    return paths;
}

void ModelFiles::open_for_writing() {
    for (const std::filesystem::path& path : written_by(world_.sim.replication())) {
        Output& file = outputs_[target_of(path)];
        output_of_target_.push_back(&file);
        if (file.stream.is_open()) continue;
        file.is_csv = text::lower(path.extension().string()) == ".csv";
        file.stream.open(path, std::ios::binary);
        if (!file.stream) throw InputError(path.string() + ": cannot be written; close it, or choose another name");
    }
}

std::size_t ModelFiles::write(Index target, std::span<const Value> values) {
    const bool is_csv = !output_of_target_.empty() && output_of_target_[target]->is_csv;
    std::string line;
    for (const Value& value : values) {
        if (&value != values.data()) line += is_csv ? ',' : ' ';
        line += is_csv && !value.is_numeric() ? detail::csv_text(value.text()) : to_string(value);
    }
    if (!output_of_target_.empty()) output_of_target_[target]->stream << line << '\n';
    return line.size();
}

void ModelFiles::flush() {
    for (auto& [path, file] : outputs_) {
        if (!file.stream.flush()) throw ModelError(path.string() + ": cannot be written; is the disk full?");
    }
}

}  // namespace hawser::language
