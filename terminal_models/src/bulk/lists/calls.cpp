#include "bulk/lists/calls.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/words.hpp>
#include <hawser/studies/output/writers.hpp>
#include <sstream>
#include <tuple>

namespace hawser::bulk::lists {

namespace {

double utc(const DatedCall& dated) { return dated.arrival.local - dated.arrival.offset; }

/// As "Total", "Grand total" and a pivot table's "Petrel Total" do. A ship may be called "Total Energy".
bool names_a_total(std::string_view name) {
    const std::string end = text::lower(name.substr(name.size() - std::min<std::size_t>(name.size(), 9)));
    return end == "total" || end == "totals" || end == "total:" || end == "subtotal" || end == "sub-total" ||
           end.ends_with(" total");
}

class ListReader {
public:
    ListReader(std::string_view bytes, const std::string& source, const Choices& choices)
        : choices_(choices), columns_(bytes, source, choices), table_(columns_.table), faults_(table_) {
        list_.warnings = columns_.warnings;
        std::ranges::copy_if(columns_.rows, std::back_inserter(rows_),
                             [this](std::size_t row) { return is_call(row); });
        if (rows_.empty())
            throw InputError(table_.source() +
                             ": there are no rows with calls under the header; add one for each arrival");
    }

    CallList read(const std::vector<Customer>& customers, const std::vector<ShipClass>& classes, double typical) {
        const std::vector<scenario::Moment> arrivals =
            read_moments(table_, rows_,
                         {columns_[Role::arrival].value(), columns_[Role::time], choices_.order,
                          fmt::format("{}.date_order", to_string(choices_.side))},
                         faults_);
        const auto loads = amounts(Role::tonnes, typical);
        const auto lengths = amounts(Role::length);
        const auto draughts = amounts(Role::draught);
        const auto ballast_draughts = amounts(Role::ballast_draught);
        list_.calls.reserve(rows_.size());
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            constexpr std::size_t longest_name = 1000;
            const bool has_class = !cell(rows_[i], Role::ship_class).empty() && !classes.empty();
            list_.calls.push_back(
                {arrivals[i],
                 {std::string{cell(rows_[i], Role::name).substr(0, longest_name)}, 0,
                  columns_[Role::customer] ? party_in(rows_[i], Role::customer, customers) : 0,
                  from_tonnes(loads[i].value_or(0)), lengths[i], draughts[i], ballast_draughts[i],
                  has_class ? 1 + static_cast<std::uint32_t>(party_in(rows_[i], Role::ship_class, classes)) : 0}});
        }
        faults_.throw_if_any();
        warn_of_rows();
        warn_of_small_loads(typical);
        join_parcels();
        describe(customers);
        return std::move(list_);
    }

private:
    [[nodiscard]] std::string_view cell(std::size_t row, Role role) const {
        const std::optional<std::size_t> column = columns_[role];
        return column ? table_.cell(row, *column) : std::string_view{};
    }

    /// False for the sums, headings and remarks that people put in a table.
    [[nodiscard]] bool is_call(std::size_t row) const {
        const auto is_total = [](std::string_view words) {
            const std::string plain = text::lower(words.substr(0, 20));
            return plain.starts_with("total") || plain == "sum" || plain.starts_with("grand total") ||
                   plain.starts_with("subtotal");
        };
        const std::string_view date = cell(row, Role::arrival);
        const bool has_cargo = !cell(row, Role::tonnes).empty() || !cell(row, Role::customer).empty();
        if (names_a_total(cell(row, Role::name))) return false;
        if (is_total(date)) return false;
        if (date.empty())
            return has_cargo && !is_total(table_.cell(row, 0)) && !is_total(cell(row, Role::name)) &&
                   !is_total(cell(row, Role::customer));
        return has_cargo || !cell(row, Role::name).empty() ||
               Content{table_, columns_[Role::arrival].value(), {row}}.dates > 0;
    }

    [[nodiscard]] std::vector<std::optional<double>> amounts(Role role, double typical = 0) {
        if (!columns_[role]) return std::vector<std::optional<double>>(rows_.size());
        AmountColumn column = columns_.amounts(role);
        column.typical = typical;
        return read_amounts(table_, rows_, column, faults_);
    }

    template <class Party>
    std::size_t party_in(std::size_t row, Role role, const std::vector<Party>& parties) {
        const std::string spelled{cell(row, role)};
        if (const auto known = parties_.find({role, spelled}); known != parties_.end()) return known->second;
        std::vector<std::string> names;
        names.reserve(parties.size());
        for (const Party& party : parties) names.push_back(party.name);
        auto found = std::ranges::find(names, text::lower(spelled), text::lower);
        // A spreadsheet may have made 3.0 or 03 of customer 3.
        const std::optional<double> number = plain_number(spelled.starts_with('\'') ? spelled.substr(1) : spelled);
        if (found == names.end() && number) found = std::ranges::find(names, number, text::to_number);
        if (found != names.end()) return parties_[{role, spelled}] = static_cast<std::size_t>(found - names.begin());
        faults_.add(row, columns_[role].value(),
                    fmt::format("is no {} of the scenario; {}", role_names.at(static_cast<std::size_t>(role)),
                                text::suggestion(spelled, names)));
        return 0;
    }

    template <class Holds>
    void warn_of(std::string_view what, Holds holds) {
        const auto first = std::ranges::find_if(rows_, holds);
        if (first == rows_.end()) return;
        list_.warnings.push_back(fmt::format("{}: in {} of the {} rows, first in row {}, {}", table_.source(),
                                             std::count_if(first, rows_.end(), holds), rows_.size(),
                                             table_.row_number(*first), what));
    }

    void warn_of_rows() {
        if (columns_[Role::time])
            warn_of("the time is empty; those count as midnight",
                    [&](std::size_t row) { return cell(row, Role::time).empty(); });

        const std::string cure =
            fmt::format("; they count all the same, unless {}.rows leaves them out", to_string(choices_.side));
        warn_of("the row is hidden" + cure, [&](std::size_t row) { return table_.is_hidden(row); });
        for (std::size_t column = 0; column < table_.header().size(); ++column) {
            const Words header = Header{table_.header()[column]}.words;
            const auto says = [&](const char* list) {
                return [&, list](std::size_t row) { return Words{table_.cell(row, column)}.any_in(list); };
            };
            if (header.any_in("status state remarks remark notes"))
                warn_of("the call is cancelled" + cure, says("cancelled canceled cancel omitted withdrawn"));
            if (header.spell("ie impexp importexport direction operation ops activity purpose")) {
                warn_of("the cargo goes the other way" + cure,
                        says(choices_.side == Side::outbound ? "i imp import discharge discharging unloading"
                                                             : "e exp export load loading"));
            }
            if (header.spell("zone tz timezone")) {
                warn_of(
                    "the time zone is another, which is not heeded; write it behind the time, as in 04:00+10:00",
                    [&](std::size_t row) { return table_.cell(row, column) != table_.cell(rows_.front(), column); });
            }
        }
        const auto heading = std::ranges::find_if(columns_.rows, [&](std::size_t row) {
            return !is_call(row) && (Words{table_.cell(row, 0)}.any_in("cancelled canceled") ||
                                     Words{cell(row, Role::name)}.any_in("cancelled canceled"));
        });
        if (heading != columns_.rows.end())
            warn_of("the call stands under a heading of cancelled ones; they count all the same",
                    [&](std::size_t row) { return row > *heading; });
    }

    void warn_of_small_loads(double typical) {
        std::vector<Kilograms> loads;
        loads.reserve(rows_.size());
        for (const DatedCall& row : list_.calls) loads.push_back(row.call.load);
        const auto middle = loads.begin() + (std::ssize(loads) / 2);
        std::ranges::nth_element(loads, middle);
        constexpr double far_less = 300;
        const double usual = std::max(typical, to_tonnes(*middle));
        warn_of(
            fmt::format("the load is far below the usual {} t; check its unit",
                        format_figure(std::round(usual), "", 1)),
            [&](std::size_t row) {
                return to_tonnes(
                           list_.calls[static_cast<std::size_t>(std::ranges::lower_bound(rows_, row) - rows_.begin())]
                               .call.load) *
                           far_less <
                       usual;
            });
    }

    static void add_parcel(Call& call, const Call& more) {
        if (call.parcels.empty() && more.customer != call.customer) call.parcels.push_back({call.customer, call.load});
        if (!call.parcels.empty() && call.parcels.back().customer != more.customer)
            call.parcels.push_back({more.customer, 0});
        if (!call.parcels.empty()) call.parcels.back().load += more.load;
        call.load += more.load;
        for (const auto size : {&Call::length, &Call::draught, &Call::ballast_draught})
            call.*size = std::max(call.*size, more.*size);
        call.ship_class = std::max(call.ship_class, more.ship_class);
    }

    void join_parcels() {
        std::vector<DatedCall> rows = std::exchange(list_.calls, {});
        std::ranges::sort(rows, {}, [](const DatedCall& row) {
            return std::tuple<double, const std::string&, std::size_t, Kilograms>{utc(row), row.call.name,
                                                                                  row.call.customer, row.call.load};
        });
        std::string repeated;
        Parcel previous;
        for (DatedCall& row : rows) {
            const Parcel own{row.call.customer, row.call.load};
            const bool is_same_call = !list_.calls.empty() && utc(list_.calls.back()) == utc(row) &&
                                      list_.calls.back().call.name == row.call.name && !row.call.name.empty() &&
                                      row.call.name != "-" && !Words{row.call.name}.spell("tbn tba tbc tbd na unknown");
            if (is_same_call && own == previous) repeated = row.call.name;
            is_same_call ? add_parcel(list_.calls.back().call, row.call) : list_.calls.push_back(std::move(row));
            previous = own;
        }
        if (!repeated.empty()) {
            list_.warnings.push_back(fmt::format(
                "{}: {} has two rows that are alike, and both count as its cargo; if one is a slip, remove it",
                table_.source(), text::excerpt(repeated)));
        }
        // Ties too are put in an order of their own, so that the order of the rows never matters.
        std::ranges::sort(list_.calls, {}, [](const DatedCall& dated) {
            const Call& call = dated.call;
            return std::tuple_cat(std::tuple{utc(dated)}, std::tie(call.customer, call.load, call.name, call.draught,
                                                                   call.length, call.ship_class));
        });
    }

    void describe(const std::vector<Customer>& customers) {
        constexpr std::size_t most_shown = 5;
        const auto figure = [](double value) {
            return value < 1000 ? fmt::format("{:.4g}", value) : format_figure(std::round(value), "", 1);
        };
        const auto metres = [](std::optional<double> size) { return size ? fmt::format("{:.4g} m", *size) : ""; };
        std::vector<std::vector<std::string>> shown;
        double tonnes = 0;
        for (const auto& [arrival, call] : list_.calls) {
            tonnes += to_tonnes(call.load);
            if (shown.size() == most_shown) continue;
            const std::string whose =
                call.parcels.empty() ? customers[call.customer].name : fmt::format("{} customers", call.parcels.size());
            shown.push_back({"", scenario::format_moment(arrival.local), text::excerpt(call.name),
                             figure(to_tonnes(call.load)) + " t", customers.size() > 1 ? whose : "",
                             metres(call.length), metres(call.draught), metres(call.ballast_draught)});
        }
        std::ostringstream out;
        out << to_string(choices_.side) << ".schedule: " << table_.source() << '\n' << columns_.describe() << '\n';
        write_columns(out, shown, "lllrlrrr");
        const std::size_t calls = list_.calls.size();
        out << fmt::format("{}\n  {} call{} with {} t, from {} to {}.\n", calls > most_shown ? "  ...\n" : "",
                           figure(static_cast<double>(calls)), calls == 1 ? "" : "s", figure(tonnes),
                           scenario::format_moment(list_.calls.front().arrival.local),
                           scenario::format_moment(list_.calls.back().arrival.local));
        if (calls < table_.rows()) {
            out << fmt::format(
                "  Of {} rows, {} are further parcels, and {} are passed over as units, totals, remarks or by the key "
                "rows.\n",
                table_.rows(), rows_.size() - calls, table_.rows() - rows_.size());
        }
        list_.reading = out.str();
    }

    const Choices& choices_;
    Columns columns_;
    const tables::Table& table_;
    Faults faults_;
    Rows rows_;
    std::map<std::pair<Role, std::string>, std::size_t> parties_;
    CallList list_;
};

}  // namespace

CallList read_list(std::string_view bytes, const std::string& source, const Choices& choices,
                   const std::vector<Customer>& customers, const std::vector<ShipClass>& classes, double typical) {
    return ListReader{bytes, source, choices}.read(customers, classes, typical);
}

}  // namespace hawser::bulk::lists
