// Runs the steps of Reader, scores header rows, and words the choices, ambiguities and bad cells.
#include <fmt/ranges.h>
#include <hawser/engine/base/error.hpp>
#include <hawser/pdl/tables/reader.hpp>
#include "tables/cell_errors.hpp"

namespace hawser::tables {

namespace {

std::optional<std::size_t> column_lettered(const std::string& letters, std::size_t count) {
    for (std::size_t column = 0; column < count; ++column) {
        if (column_letters(column) == letters) return column;
    }
    return std::nullopt;
}

std::string as_toml(const std::string& words) {
    std::string quoted = "\"";
    for (const char c : words) {
        if (c == '"' || c == '\\') quoted += '\\';
        quoted += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
    return quoted + "\"";
}

}  // namespace

Reader::Reader(std::string_view bytes, const std::string& source, std::vector<Column> wanted, Choices given)
    : specs_(std::move(wanted)), choices_(std::move(given)), column_of_(specs_.size()),
      errors_(std::make_shared<CellErrors>(table_)), ignored_cells_(std::make_shared<CellErrors>(table_)),
      units_(specs_.size()), runners_up_(specs_.size()) {
    for (std::size_t role = 0; role < specs_.size(); ++role) {
        if (specs_[role].kind == Column::Kind::date || specs_[role].kind == Column::Kind::axis) date_ = role;
        if (specs_[role].kind == Column::Kind::clock) clock_ = role;
    }
    table_.read(
        bytes, source, [this](const auto& cells) { return rate_header(cells); }, choices_.sheet,
        [this](const auto& cells, bool follows_gap) { return is_further_header(cells, follows_gap); });
    for (const std::string& header : table_.header()) headers_.emplace_back(header);
    if (headers_.empty()) throw InputError(table_.source() + ": it is empty; it needs a header, and rows under that");
    if (table_.unread_header_ > 0) {
        warnings_.push_back(
            fmt::format("{}: row {} heads a table with other columns, which is not read; if it should be, give "
                        "both tables the same header",
                        table_.source(), table_.unread_header_));
    }
    if (table_.is_complete()) select_rows();
    take_chosen();
    for (const bool required : {true, false}) {
        for (std::size_t role = 0; role < specs_.size(); ++role) {
            if (specs_[role].is_required == required && role != clock_) choose(role);
        }
    }
    choose_clock();
    find_rest_of_clock();
    if (ambiguities_.empty()) keep_data_rows();
    for (std::size_t role = 0; role < specs_.size(); ++role) find_unit(role);
    if (!ambiguities_.empty()) {
        throw InputError(
            fmt::format("{}: {}.\nTo settle it, put a line like this, with the right choice, under [{}]:\n  {}",
                        table_.source(), fmt::join(ambiguities_, "; "), choices_.key, proposed_line()));
    }
    for (std::size_t role = 0; role < specs_.size(); ++role) choose_later_date(role);
    for (std::size_t role = 0; role < specs_.size(); ++role) warn_of_alternatives(role);
}

// Titles and data rows may have some of the words too; the header has the most.
int Reader::rate_header(const std::vector<std::string>& cells) const {
    const std::vector<Header> all{cells.begin(), cells.end()};
    const auto has = [&](std::size_t role) {
        const auto chosen = choices_.columns.find(specs_[role].name);
        if (chosen == choices_.columns.end())
            return std::ranges::any_of(all, [&](const Header& one) { return rate(role, one) > 0; });
        return (!choices_.key.empty() && column_lettered(chosen->second, cells.size() + 1)) ||
               std::ranges::any_of(
                   cells, [&](const std::string& cell) { return !cell.empty() && read_alike(cell, chosen->second); });
    };

    constexpr int per_column = 20;
    int rating = std::ranges::any_of(cells, is_moment) ? 0 : 5 * per_column;
    rating += std::min(per_column - 1, static_cast<int>(std::ssize(cells) - std::ranges::count(cells, "")));
    bool is_complete = true;
    for (std::size_t role = 0; role < specs_.size(); ++role) {
        const bool is_there = has(role) || (role == date_ && is_axis() && clock_ && is_chosen(*clock_) && has(*clock_));
        rating += is_there ? per_column : 0;
        is_complete = is_complete && (is_there || !specs_[role].is_required);
    }
    // A single wanted name may also occur among the data, so the first row that has the name wins.
    return is_complete ? Table::complete + (specs_.size() > 1 ? rating : 0) : rating;
}

bool Reader::is_further_header(const std::vector<std::string>& cells, bool follows_gap) const {
    const auto is_a_name = [&](const std::string& cell) {
        const Header header{cell};
        return !cell.empty() &&
               (std::ranges::count(table_.header(), cell) > 0 || std::ranges::any_of(specs_, [&](const Column& spec) {
                    return rate(static_cast<std::size_t>(&spec - specs_.data()), header) > 0;
                }));
    };
    const auto names = std::ranges::count_if(cells, is_a_name);
    return names > 1 || (names == 1 && follows_gap && date_);
}

bool Reader::is_taken(std::size_t column) const {
    return std::ranges::count(column_of_, column) > 0 || rest_of_clock_ == column ||
           std::ranges::any_of(units_, [&](const Unit& unit) { return unit.column == column; });
}

std::size_t column_named(const Table& table, const std::string& name, const std::string& key) {
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < table.header().size(); ++column) {
        if (read_alike(table.header()[column], name) || read_alike(Header{table.header()[column]}.text, name))
            found.push_back(column);
    }
    if (found.size() == 1) return found.front();
    const bool has_keys = !key.empty();
    if (found.size() > 1) {
        throw InputError(fmt::format(
            "{}: two columns are called \"{}\"; {}", table.source(), text::excerpt(name),
            has_keys ? fmt::format("in {}, give the letter of one, as \"{}\"", key, column_letters(found.front()))
                     : "rename or remove one"));
    }
    if (const auto lettered = column_lettered(name, table.header().size()); lettered && has_keys) return *lettered;
    std::vector<std::string> named = table.header();
    std::erase(named, "");
    throw InputError(fmt::format("{}: there is no column \"{}\"{}; {}", table.source(), text::excerpt(name),
                                 has_keys ? fmt::format(", which {} names", key) : "", text::suggestion(name, named)));
}

std::size_t Reader::column_named(const std::string& name, const std::string& key) const {
    return tables::column_named(table_, name, choices_.key.empty() ? "" : choices_.key + "." + key);
}

std::string Reader::name_for(std::size_t column) const {
    const std::string& header = table_.header()[column];
    const bool is_its_own = !header.empty() && std::ranges::count(table_.header(), header) == 1;
    return is_its_own ? header : column_letters(column);
}

std::string Reader::quoted(const Columns& some) const {
    constexpr std::size_t most = 30;
    std::string all;
    for (std::size_t i = 0; i < std::min(some.size(), most); ++i) {
        const std::string& header = headers_[some[i]].text;
        if (i > 0) all += i + 1 == some.size() ? " and " : ", ";
        all += header.empty() ? "column " + column_letters(some[i]) : "\"" + text::excerpt(header) + "\"";
    }
    return all;
}

void Reader::add_ambiguity(std::size_t role, const Columns& proposed, const std::string& cause) {
    ambiguities_.push_back(cause);
    choices_.columns[specs_[role].name] = proposed.empty() ? "its header" : name_for(proposed.front());
}

void Reader::warn_of_choice(std::size_t role, const std::string& though) {
    const std::size_t column = column_of_[role].value();
    warnings_.push_back(fmt::format(
        "{0}: {1} is read as the {2}, though {3}; to be sure, put columns = {{ {2} = {4} }} or "
        "the right header under [{5}]",
        table_.source(), quoted({column}), specs_[role].name, though, as_toml(name_for(column)), choices_.key));
}

std::string Reader::proposed_line() const {
    std::vector<std::string> entries;
    for (const Column& spec : specs_) {
        if (const auto chosen = choices_.columns.find(spec.name); chosen != choices_.columns.end())
            entries.push_back(fmt::format("{} = {}", spec.name, as_toml(chosen->second)));
        if (spec.is_required && choices_.unit && spec.kind >= Column::Kind::mass)
            entries.push_back(
                fmt::format("unit = \"{} {}\"", *choices_.unit, spec.kind == Column::Kind::mass ? "t" : "m"));
    }
    if (!unit_proposal_.empty()) entries.push_back("unit = " + as_toml(unit_proposal_));
    return fmt::format("columns = {{ {} }}", fmt::join(entries, ", "));
}

std::string_view Reader::cell(std::size_t row, std::size_t role) const {
    const std::optional<std::size_t> column = column_for(role);
    return column ? table_.cell(rows_.at(row), *column) : std::string_view{};
}

void Reader::reject(std::size_t row, std::size_t role, std::string cause, std::string cure, std::string hint) {
    errors_->add(rows_.at(row), column_for(role).value(), {std::move(cause), std::move(cure)}, std::move(hint));
}

void Reader::reject_or_warn(std::size_t row, std::size_t role, std::string cause, std::string cure, bool is_strict) {
    (is_strict ? errors_ : ignored_cells_)
        ->add(rows_.at(row), column_for(role).value(), {std::move(cause), std::move(cure)});
}

std::vector<std::size_t> Reader::valid_rows() {
    if (ignored_cells_->rows() > 0)
        warnings_.push_back(
            fmt::format("{}: these cells do not count:\n{}", table_.source(), ignored_cells_->lines("  - ")));
    std::vector<std::size_t> valid;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
        if (!errors_->has(rows_[row])) valid.push_back(row);
    }
    if (errors_->rows() == 0) return valid;
    const bool can_skip = errors_->are_all_of_rows() && !valid.empty() && !choices_.key.empty();
    if (!can_skip || !choices_.skip_bad_rows) {
        throw InputError(
            errors_->lines(table_.source() + ": ") +
            (can_skip ? fmt::format("\nTo run without such rows, put skip_bad_rows = true under [{}].", choices_.key)
                      : ""));
    }
    warnings_.insert(warnings_.begin(),
                     fmt::format("{}: {} of the {} rows cannot be read, and {}.skip_bad_rows leaves them out:\n{}",
                                 table_.source(), errors_->rows(), rows_.size(), choices_.key, errors_->lines("  - ")));
    return valid;
}

std::string Reader::describe() const {
    std::string lines;
    for (std::size_t role = 0; role < specs_.size(); ++role) {
        if (!column_of_[role]) continue;
        lines += fmt::format("  {:<16} column {:<3} {}", specs_[role].name, column_letters(*column_of_[role]),
                             quoted({*column_of_[role]}));
        const auto& [size, column] = units_[role];
        if (size.value_or(1) != 1)
            lines +=
                fmt::format(", in units of {:.10g} {}", *size, specs_[role].kind == Column::Kind::mass ? "t" : "m");
        lines += column ? ", in the units of " + quoted({*column}) + "\n" : "\n";
    }
    Columns unused;
    for (std::size_t column = 0; column < headers_.size(); ++column) {
        if (!is_taken(column) && !headers_[column].text.empty()) unused.push_back(column);
    }
    return unused.empty() ? lines : fmt::format("{}  {:<16} {}\n", lines, "not read", quoted(unused));
}

}  // namespace hawser::tables
