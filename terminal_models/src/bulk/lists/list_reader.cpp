#include "bulk/lists/list_reader.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/studies/output/writers.hpp>
#include <numeric>
#include <set>
#include <sstream>
#include <tuple>

namespace hawser::bulk::lists {

namespace {

double utc(const DatedCall& dated) { return dated.arrival.local - dated.arrival.offset; }

using tables::Words;

class ListReader {
public:
    ListReader(std::string_view bytes, const std::string& source, const tables::Choices& choices, const Uses& uses)
        : choices_(choices), uses_(uses), reader_(bytes, source, columns_of(uses), choices), table_(reader_.table()) {}

    CallList read(const std::vector<Customer>& customers, const std::vector<ShipClass>& classes, double typical) {
        const std::vector<tables::Moment> arrivals = reader_.date_times();
        if (uses_.moves) moves_ = read_moves(reader_, choices_, list_.warnings);
        const auto loads = loads_of(typical);
        const auto lengths = sizes_of(Role::length);
        const auto draughts = sizes_of(Role::draught);
        const auto ballast_draughts = sizes_of(Role::ballast_draught);
        const std::vector<Measured> measured = measured_of(arrivals);
        const bool names_customers = reader_.column_for(Role::customer).has_value();
        std::vector<DatedCall> all;
        all.reserve(arrivals.size());
        for (std::size_t row = 0; row < arrivals.size(); ++row) {
            constexpr std::size_t longest_name = 1000;
            const bool has_class = !reader_.cell(row, Role::ship_class).empty() && !classes.empty();
            all.push_back(
                {arrivals[row],
                 {.name = std::string{reader_.cell(row, Role::name).substr(0, longest_name)},
                  .customer =
                      names_customers && !customers.empty() ? position_named_in(row, Role::customer, customers) : 0,
                  .load = from_tonnes(loads[row].value_or(0)),
                  .length = lengths[row],
                  .draught = draughts[row],
                  .ballast_draught = ballast_draughts[row],
                  .ship_class =
                      has_class ? 1 + static_cast<std::uint32_t>(position_named_in(row, Role::ship_class, classes)) : 0,
                  .draws_customer = uses_.customers && !names_customers,
                  .row = reader_.rows()[row],
                  .measured = measured[row],
                  .unloads = uses_.moves && moves_[row] ? moves_[row]->unloads : std::nullopt}});
            const Call& call = all.back().call;
            if (names_customers && uses_.side == Side::inbound && !customers.empty() &&
                !customers[call.customer].blend.empty())
                reader_.reject(row, Role::customer, "is a blend, which has no piles to discharge to",
                               "name one of its ingredients");
        }
        require_lengths(all);
        rows_ = reader_.valid_rows();
        for (const std::size_t row : rows_) list_.calls.push_back(std::move(all[row]));
        list_.warnings.insert(list_.warnings.begin(), reader_.warnings().begin(), reader_.warnings().end());
        if (uses_.customers && !names_customers && !choices_.columns.contains("customer")) miss_customers(customers);
        warn_of_rows();
        warn_of_odd_loads(loads, typical);
        join_parcels();
        warn_of_long_pause();
        describe(customers);
        ListTable kept{table_, {}, reader_.column_for(Role::ship_class), reader_.column_for(Role::customer)};
        for (const std::size_t row : rows_) kept.rows.push_back(reader_.rows()[row]);
        list_.table = std::make_shared<const ListTable>(std::move(kept));
        return std::move(list_);
    }

private:
    [[nodiscard]] const char* unit() const { return uses_.moves ? " moves" : " t"; }
    [[nodiscard]] std::string_view cell_at(std::size_t row, std::size_t place) const {
        return table_.cell(reader_.rows()[row], place);
    }

    [[nodiscard]] std::vector<std::optional<double>> loads_of(double typical) {
        std::vector<std::optional<double>> loads;
        loads.reserve(moves_.size());
        for (const std::optional<Moves>& own : moves_) loads.push_back(own ? std::optional{own->total} : std::nullopt);
        if (uses_.moves) return loads;
        loads = reader_.amounts(Role::tonnes, typical);
        for (std::size_t row = 0; row < loads.size(); ++row) {
            if (!loads[row] || (*loads[row] >= 0.001 && *loads[row] <= 1e9)) continue;
            reader_.reject(row, Role::tonnes, "is no possible load", "give tonnes above 0");
            loads[row].reset();
        }
        return loads;
    }

    [[nodiscard]] std::vector<std::optional<double>> sizes_of(Role role) {
        constexpr double longest = 5000;
        constexpr double deepest = 35;
        std::vector<std::optional<double>> sizes = reader_.amounts(role);
        for (std::size_t row = 0; row < sizes.size(); ++row) {
            if (sizes[row] && (*sizes[row] < 0 || *sizes[row] > (role == Role::length ? longest : deepest)))
                reader_.reject(row, role, "is not possible in metres", "if it is in feet, put (ft) in the header");
        }
        return sizes;
    }

    // Of the rows of one call, one may give the length for all.
    void require_lengths(const std::vector<DatedCall>& all) {
        if (uses_.need_length.empty() || !reader_.column_for(Role::length)) return;
        std::set<std::pair<double, std::string_view>> known;
        for (const DatedCall& dated : all) {
            if (dated.call.length > 0 && !dated.call.name.empty()) known.emplace(utc(dated), dated.call.name);
        }
        for (std::size_t row = 0; row < all.size(); ++row) {
            const Call& call = all[row].call;
            if ((call.length ? *call.length == 0 : uses_.need_length.at(call.ship_class)) &&
                !known.contains({utc(all[row]), call.name})) {
                reader_.reject(row, Role::length, "is no length, which a ship needs at a continuous quay",
                               fmt::format("fill it in, or leave it empty and give {}.length", choices_.key));
            }
        }
    }

    // Lists with such columns ran before Hawser read them, so a fault stops only a scenario that has a newer key.
    [[nodiscard]] std::vector<Measured> measured_of(const std::vector<tables::Moment>& arrivals) {
        const bool is_strict =
            uses_.ends_run || choices_.columns.contains("berthed") || choices_.columns.contains("departed");
        const auto berthings = reader_.later_dates(Role::berthed, is_strict);
        const auto departures = reader_.later_dates(Role::departed, is_strict);
        std::vector<Measured> all(arrivals.size());
        for (std::size_t row = 0; row < all.size(); ++row) {
            const auto since_arrival = [&](const std::optional<tables::Moment>& later) -> std::optional<Time> {
                if (!later || arrivals[row].local == 0) return std::nullopt;
                const double zones =
                    later->has_zone && arrivals[row].has_zone ? later->offset - arrivals[row].offset : 0;
                return (later->local - arrivals[row].local - zones) / tables::seconds_per_hour;
            };
            all[row] = {since_arrival(berthings[row]), since_arrival(departures[row])};
            const auto& [wait, turnaround] = all[row];
            const bool is_berthed_early = wait && *wait < 0;
            if (!is_berthed_early && !(turnaround && *turnaround < wait.value_or(0))) continue;
            reader_.reject_or_warn(
                row, is_berthed_early ? Role::berthed : Role::departed,
                is_berthed_early || !wait ? "is earlier than the arrival" : "is earlier than the time of berthing",
                "correct the times, or leave this one empty", is_strict);
            all[row] = {};
        }
        return all;
    }

    template <class Named>
    std::size_t position_named_in(std::size_t row, Role role, const std::vector<Named>& items) {
        const std::string spelled{reader_.cell(row, role)};
        auto known = positions_.find({role, spelled});
        if (known == positions_.end()) {
            auto found = std::ranges::find(items, text::lower(spelled),
                                           [](const Named& item) { return text::lower(item.name); });
            // A spreadsheet may have made 3.0 or 03 of customer 3.
            if (const std::optional<tables::Number> number = tables::read_numbers({{spelled}}).front();
                number && found == items.end())
                found = std::ranges::find(items, number->value,
                                          [](const Named& item) { return text::to_number(item.name); });
            known = positions_.emplace(std::pair{role, spelled}, static_cast<std::size_t>(found - items.begin())).first;
        }
        if (known->second < items.size()) return known->second;
        const bool of_customers = role == Role::customer;
        const char* const column = of_customers ? "customer" : "class";
        const std::string cure =
            fmt::format("add {}, or put columns = {{ {} = \"\" }} under [{}] to leave the column out",
                        of_customers ? "[[customers]] with each name" : "each to " + choices_.key + ".classes", column,
                        choices_.key);
        constexpr std::size_t most_hints = 100;
        std::string hint;
        if (++hints_ <= most_hints) {
            std::vector<std::string> names;
            names.reserve(items.size());
            for (const Named& item : items) names.push_back(item.name);
            hint = text::suggestion(spelled, names) + (text::nearest(spelled, names) ? " Or " : ". Or ") + cure;
        }
        reader_.reject(row, role, fmt::format("is no {} of the scenario", column), cure, hint);
        return 0;
    }

    void miss_customers(const std::vector<Customer>& customers) {
        const auto with = [&](const std::string& header) {
            return fmt::format("put columns = {{ customer = \"{}\" }} under [{}]", header, choices_.key);
        };
        for (std::size_t place = 0; place < table_.header().size(); ++place) {
            const auto names_one = [&](std::size_t row) {
                return std::ranges::any_of(
                    customers, [&](const Customer& one) { return tables::read_alike(one.name, cell_at(row, place)); });
            };
            if (place == reader_.column_for(Role::name) || !std::ranges::all_of(rows_, names_one)) continue;
            throw InputError(fmt::format(
                "{}: no header says customer, but \"{}\" holds their names; {}, or \"\" if it is something else",
                table_.source(), text::excerpt(table_.header()[place]), with(tables::column_letters(place))));
        }
        warn("no header says customer, so each call's customer is drawn by their shares; if that is meant, " +
             with(""));
    }

    void warn(std::string_view text) { list_.warnings.push_back(fmt::format("{}: {}", table_.source(), text)); }

    template <class Holds>
    void warn_of(std::string_view what, Holds holds) {
        const auto first = std::ranges::find_if(rows_, holds);
        if (first == rows_.end()) return;
        warn(fmt::format("in {} of the {} rows, first in row {}, {}", std::count_if(first, rows_.end(), holds),
                         rows_.size(), table_.row_number(reader_.rows()[*first]), what));
    }

    void warn_of_rows() {
        if (reader_.column_for(Role::time))
            warn_of("the time is empty; those count as midnight",
                    [&](std::size_t row) { return reader_.cell(row, Role::time).empty(); });

        const std::string cure = fmt::format("; they count all the same, unless {}.rows leaves them out", choices_.key);
        const std::vector<std::size_t>& data = reader_.rows();
        warn_of("the row is hidden" + cure, [&](std::size_t row) { return table_.is_hidden(data[row]); });
        for (std::size_t place = 0; place < table_.header().size(); ++place) {
            const Words header = tables::Header{table_.header()[place]}.words;
            const auto says = [&](const char* list) {
                return [&, list](std::size_t row) { return Words{cell_at(row, place)}.any_in(list); };
            };
            if (header.any_in("status state remarks remark notes"))
                warn_of("the call is cancelled" + cure, says("cancelled canceled cancel omitted withdrawn"));
            if (!uses_.moves && header.spell("ie impexp importexport direction operation ops activity purpose")) {
                warn_of("the cargo goes the other way" + cure,
                        says(uses_.side == Side::outbound ? "i imp import discharge discharging unloading"
                                                          : "e exp export load loading"));
            }
            if (header.spell("zone tz timezone")) {
                warn_of("the time zone is another, which is not heeded; write it behind the time, as in 04:00+10:00",
                        [&](std::size_t row) { return cell_at(row, place) != cell_at(rows_.front(), place); });
            }
        }
        for (std::size_t heading = 0; heading < table_.rows(); ++heading) {
            const auto says_so = [&](std::size_t place) {
                return Words{table_.cell(heading, place)}.any_in("cancelled canceled");
            };
            const std::optional<std::size_t> of_tonnes = reader_.column_for(Role::tonnes);
            if (std::binary_search(data.begin(), data.end(), heading) ||
                (of_tonnes && !table_.cell(heading, *of_tonnes).empty()) ||
                !(says_so(0) || says_so(reader_.column_for(Role::name).value_or(0))))
                continue;
            warn_of("the call stands under a heading of cancelled ones; they count all the same",
                    [&](std::size_t row) { return data[row] > heading; });
            break;
        }
    }

    void warn_of_odd_loads(const std::vector<std::optional<double>>& loads, double typical) {
        std::vector<double> known;
        known.reserve(rows_.size());
        for (const std::size_t row : rows_) known.push_back(loads[row].value());
        const double sum = std::accumulate(known.begin(), known.end(), 0.0);
        const double usual = std::max(typical, median(std::move(known)));
        const std::string size = format_figure(std::round(usual), "", 1) + unit();
        warn_of("the load is the sum of all others; if it is a total, remove it", [&](std::size_t row) {
            return rows_.size() > 3 && row == rows_.back() && std::abs(sum - (2 * *loads[row])) < 0.5;
        });
        constexpr double far = 300;
        warn_of(fmt::format("the load is far below the usual {}; check its unit", size),
                [&](std::size_t row) { return *loads[row] * far < usual; });
        warn_of(fmt::format("the load is far above the usual {}; check its unit", size),
                [&](std::size_t row) { return *loads[row] > usual * far; });
    }

    void warn_of_long_pause() {
        constexpr double months = 200 * 24 * tables::seconds_per_hour;
        const std::vector<DatedCall>& calls = list_.calls;
        const double longest = std::max(months, (utc(calls.back()) - utc(calls.front())) / 3);
        const auto before = std::ranges::adjacent_find(
            calls, [&](const DatedCall& a, const DatedCall& b) { return utc(b) - utc(a) > longest; });
        if (before == calls.end()) return;
        warn(fmt::format("no call comes between {} and {}; check those years",
                         tables::format_moment(before->arrival.local),
                         tables::format_moment(std::next(before)->arrival.local)));
    }

    static void add_parcel(Call& call, const Call& more) {
        if (call.parcels.empty() && more.customer != call.customer) call.parcels.push_back({call.customer, call.load});
        if (!call.parcels.empty() && call.parcels.back().customer != more.customer)
            call.parcels.push_back({more.customer, 0});
        if (!call.parcels.empty()) call.parcels.back().load += more.load;
        call.load += more.load;
        call.unloads = call.unloads && more.unloads ? std::optional{*call.unloads + *more.unloads} : std::nullopt;
        call.row = std::min(call.row, more.row);
        for (const auto size : {&Call::length, &Call::draught, &Call::ballast_draught})
            call.*size = std::max(call.*size, more.*size);
        call.measured = {call.measured.wait ? call.measured.wait : more.measured.wait,
                         std::max(call.measured.turnaround, more.measured.turnaround)};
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
            warn(text::excerpt(repeated) +
                 " has two rows that are alike, and both count as its cargo; if one is a slip, remove it");
        }
        // Ties too are put in an order of their own, so that the order of the rows never matters.
        std::ranges::sort(list_.calls, {}, [](const DatedCall& dated) {
            const Call& call = dated.call;
            return std::tuple_cat(std::tuple{utc(dated)}, std::tie(call.customer, call.load, call.name, call.draught,
                                                                   call.length, call.ship_class, call.unloads));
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
            const std::string whose = call.draws_customer || customers.empty() ? ""
                                      : call.parcels.empty()                   ? customers[call.customer].name
                                                             : fmt::format("{} customers", call.parcels.size());
            shown.push_back({"", tables::format_moment(arrival.local), text::excerpt(call.name),
                             figure(to_tonnes(call.load)) + unit(), customers.size() > 1 ? whose : "",
                             metres(call.length), metres(call.draught), metres(call.ballast_draught)});
        }
        std::ostringstream out;
        out << choices_.key << ".schedule: " << table_.source() << '\n' << reader_.describe() << '\n';
        write_columns(out, shown, "lllrlrrr");
        const std::size_t calls = list_.calls.size();
        out << fmt::format("{}\n  {} call{} with {}, from {} to {}.\n", calls > most_shown ? "  ...\n" : "",
                           figure(static_cast<double>(calls)), calls == 1 ? "" : "s", figure(tonnes) + unit(),
                           tables::format_moment(list_.calls.front().arrival.local),
                           tables::format_moment(list_.calls.back().arrival.local));
        if (calls < table_.rows()) {
            out << fmt::format(
                "  Of {} rows, {} are further parcels, and {} are passed over as units, totals, remarks or by a key.\n",
                table_.rows(), rows_.size() - calls, table_.rows() - rows_.size());
        }
        list_.reading = out.str();
    }

    const tables::Choices& choices_;
    const Uses& uses_;
    tables::Reader reader_;
    const tables::Table& table_;
    std::vector<std::size_t> rows_;                                  // The valid rows.
    std::map<std::pair<Role, std::string>, std::size_t> positions_;  // Beyond the last for an unknown name.
    std::vector<std::optional<Moves>> moves_;
    std::size_t hints_ = 0;
    CallList list_;
};

}  // namespace

CallList read_list(std::string_view bytes, const std::string& source, const tables::Choices& choices, const Uses& uses,
                   const std::vector<Customer>& customers, const std::vector<ShipClass>& classes, double typical) {
    return ListReader{bytes, source, choices, uses}.read(customers, classes, typical);
}

double median(std::vector<double> values) {
    const auto middle = values.begin() + ((std::ssize(values) - 1) / 2);
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

}  // namespace hawser::bulk::lists

namespace hawser::bulk {

std::vector<DatedCall> read_calls(std::string_view text, const std::string& source,
                                  const std::vector<Customer>& customers, Side side,
                                  std::optional<tables::DateOrder> order) {
    const lists::Uses uses{.side = side, .customers = customers.size() > 1};
    return lists::read_list(text, source, {.key = to_string(side), .order = order}, uses, customers, {},
                            customers.front().loads[side].mean())
        .calls;
}

void set_schedules(Terminal& terminal, PerSide<std::optional<std::vector<DatedCall>>> lists) {
    constexpr double day = 24 * tables::seconds_per_hour;
    std::optional<tables::Moment> origin;
    for (const Side side : both_sides) {
        if (!lists[side] || lists[side]->empty()) continue;
        const tables::Moment first = lists[side]->front().arrival;
        const tables::Moment own{terminal.start.value_or(std::floor(first.local / day) * day), first.offset};
        if (!origin || own.local - own.offset < origin->local - origin->offset) origin = own;
    }
    if (origin) terminal.start = origin->local;
    const double zero = origin ? origin->local - origin->offset : 0;
    for (const Side side : both_sides) {
        if (!lists[side]) continue;
        std::vector<Call>& schedule = terminal.sides[side].schedule.emplace();
        for (DatedCall& dated : *lists[side]) {
            dated.call.arrival = (dated.arrival.local - dated.arrival.offset - zero) / tables::seconds_per_hour;
            if (dated.call.arrival >= 0) schedule.push_back(std::move(dated.call));
        }
    }
}

}  // namespace hawser::bulk
