// The files that a running model reads with `Read` and `Empirical`, and writes with `Write(...) To`.
#pragma once

#include <fstream>
#include "language/run/data_file.hpp"
#include "language/run/element_and_set_objects.hpp"

namespace hawser::language {

/// Its functions throw InputError.
class ModelFiles {
public:
    explicit ModelFiles(World& world) : world_(world) {}

    [[nodiscard]] std::filesystem::path path_of(const DataSource& source) const;
    enum class Which : std::uint8_t { fixed, all };
    /// Checks that the files can be read or written. A file that a Parameter names is not fixed.
    void check(Which which) const;

    DataFile& data_file(Index source);
    TableColumn& column(const TableCell& cell);
    /// The value of an `Empirical`. It leaves the position of `Read` alone.
    const Value& distribution(Index source);
    /// So that a fault in a column shows at the start, and not at the first draw.
    void read_distributions();

    /// One for each `Write ... To`. From the second replication on, its number is put in the names.
    [[nodiscard]] std::vector<std::filesystem::path> written_by(std::uint64_t replication) const;
    /// Until this is called, written lines go nowhere.
    void open_for_writing();
    /// The values are numbers and texts. Gives the length of the line.
    std::size_t write(Index target, std::span<const Value> values);
    void flush();

private:
    struct Output {
        std::ofstream stream;
        bool is_csv = false;
    };

    /// Null unless the run has a start.
    DateScale* dates();

    World& world_;
    std::optional<DateScale> dates_;  // A copy, since reading may give the start a time zone.
    std::map<Index, Value> distributions_;
    std::map<std::pair<std::filesystem::path, std::string>, std::unique_ptr<DataFile>> inputs_;  // By path and column.
    std::map<std::pair<const tables::Table*, std::string>, std::unique_ptr<TableColumn>> columns_;
    std::vector<DataFile*> input_of_source_;
    std::map<std::filesystem::path, Output> outputs_;
    std::vector<Output*> output_of_target_;
};

}  // namespace hawser::language
