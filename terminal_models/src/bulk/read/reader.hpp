// From the keys of a scenario to a Terminal. Each file of this folder reads one subject.
#pragma once

#include <algorithm>
#include <hawser/terminal_models/bulk/read.hpp>
#include <hawser/terminal_models/scenario/dates.hpp>
#include <hawser/terminal_models/scenario/field.hpp>

namespace hawser::bulk {

using scenario::Dimension;
using scenario::Field;
using scenario::Sign;

inline constexpr std::size_t most_of_a_kind = 200;

class Reader {
public:
    Reader(const scenario::Document& document, scenario::Notes& notes)
        : root_(document, scenario::seconds_per_hour), approach_(Field{document, 1}["approach"]), notes_(notes) {}

    Terminal read();

private:
    // read.cpp
    void read_approach();
    void read_mix();
    void read_yard();
    void read_side(Side side);
    void read_customers();
    [[nodiscard]] static Kilograms mass(const Field& field);
    /// A list of strips or places, counted from 1 in the file. All if it is absent, or "all".
    [[nodiscard]] static std::vector<std::size_t> positions_in(const Field& field, const std::string& who,
                                                               const std::string& what, std::size_t count);

    // equipment.cpp
    void read_equipment(Side side);
    /// Each entry as often as its count says. It adds up their costs.
    std::vector<Field> counted(const Field& list, std::vector<std::string> keys);
    std::vector<std::size_t> read_machines(const Field& list, const std::string& kind, const std::string& what,
                                           std::size_t count);

    // traffic.cpp
    void read_classes(Side side);
    void read_schedules();
    void check_traffic(Side side);
    void check_hulls(Side side);
    void check_count(const Field& field, Time interval, Time extra = 0) const;
    [[nodiscard]] std::string read_data_file(const Field& field);

    // channel.cpp
    void read_channel();
    [[nodiscard]] Tide read_tide();
    void check_tide_table(const Field& table, const std::vector<Tide::Turn>& turns);
    [[nodiscard]] std::vector<Tide::Turn> read_tide_file(const Field& tide);

    // stoppages.cpp
    void read_stoppages();
    void add_closure(Closure closure);
    [[nodiscard]] std::vector<std::size_t> machines_in(const Field& list);
    /// A time from the start of the run, or a date.
    [[nodiscard]] Time time_or_date(const Field& field) const;
    [[nodiscard]] Time time_of(scenario::Moment date, const Field& field) const;
    [[nodiscard]] static scenario::Moment date(const Field& field);
    [[nodiscard]] static std::optional<scenario::DateOrder> date_order(const Field& table);

    Field root_;
    Field approach_;  // In seconds.
    scenario::Notes& notes_;
    Terminal terminal_;
};

}  // namespace hawser::bulk
