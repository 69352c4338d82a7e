// A file that `Read` takes values from, one after the other.
#pragma once

#include <hawser/engine/text/file.hpp>
#include <hawser/pdl/language/registry/running_model.hpp>
#include <optional>
#include "language/compile/date_scale.hpp"
#include "language/run/value.hpp"

namespace hawser::language {

class DataFile : detail::Pinned {
public:
    virtual ~DataFile() = default;

    [[nodiscard]] virtual bool has_more() const = 0;
    /// A number if it looks like one, else the time of a date, else a text. Throws InputError past the end, and for a
    /// doubtful value.
    Value next();
    /// What may be wrong with the values so far.
    [[nodiscard]] std::optional<std::string> take_warning() { return std::exchange(warning_, std::nullopt); }

protected:
    explicit DataFile(std::string name) : name_(std::move(name)) {}
    [[nodiscard]] const std::string& name() const { return name_; }

    std::optional<std::string> warning_;

private:
    virtual Value take() = 0;

    std::string name_;
    std::size_t count_ = 0;
};

/// A file whose values can be taken in any order.
class TableColumn : public DataFile {
public:
    /// As `next`, but an empty cell is an empty text.
    [[nodiscard]] virtual Value at(std::size_t position) = 0;

protected:
    using DataFile::DataFile;
};

/// The column that has the cell. Throws InputError unless one column has its header.
[[nodiscard]] std::unique_ptr<TableColumn> open_column_of(const TableCell& cell, DateScale* dates);

/// The cells of one column, or with no `column` all values. If `dates` is null, a date is a text. Throws InputError.
[[nodiscard]] std::unique_ptr<DataFile> open_data_file(const std::filesystem::path& path, const std::string& column,
                                                       const text::Files& files, DateScale* dates);

[[nodiscard]] std::unique_ptr<DataFile> open_free_format(std::string name, std::string text, DateScale* dates);

struct ColumnDistribution {
    Distribution distribution;
    std::optional<std::string> warning;
};
/// Each value of the column with equal chance. Throws InputError unless all values are numbers or dates.
[[nodiscard]] ColumnDistribution read_distribution(const std::filesystem::path& path, const std::string& column,
                                                   const text::Files& files, DateScale* dates);

/// Nothing if the path is a regular file.
[[nodiscard]] std::optional<std::string> problem_with_data_file(const std::filesystem::path& path,
                                                                const text::Files& files);

}  // namespace hawser::language
