// Reads the keys of a scenario into a Terminal. Each file of this folder reads one subject.
#pragma once

#include <fmt/format.h>
#include <algorithm>
#include <hawser/pdl/tables/reader.hpp>
#include <hawser/terminal_models/bulk/read.hpp>
#include <hawser/terminal_models/scenario/field.hpp>

namespace hawser::bulk {

using scenario::Dimension;
using scenario::Field;
using scenario::Sign;

inline constexpr std::size_t most_of_a_kind = 200;

[[nodiscard]] inline bool limits_length(const SideData& data) {
    return std::ranges::any_of(data.rooms, [](Room room) { return room.length < forever; });
}

[[nodiscard]] inline bool limits_draught(const SideData& data, const Field& root) {
    return data.by_water() && (root["channel"]["depth"] ||
                               std::ranges::any_of(data.rooms, [](Room room) { return room.depth < forever; }));
}

/// What a scenario's own rules ask of its vehicles, whatever its keys need.
struct RuleNeeds {
    bool has_rules = false;
    bool reads_length = false;
    bool reads_draught = false;
    bool reads_class = false;
};

/// The port of a container terminal whose scenario has no key for it: one berth, and no cranes yet.
[[nodiscard]] Terminal bare_sea_side();

[[nodiscard]] std::vector<tables::Column> tide_columns();

class Reader {
public:
    Reader(const scenario::Document& document, scenario::Notes& notes, RuleNeeds needs = {})
        : root_(document, tables::seconds_per_hour), approach_(Field{document, 1}["approach"]), notes_(notes),
          rule_needs_(needs) {}

    Terminal read();
    /// The port of a container terminal. The cranes get only their names. Random ships come for `usual_length`.
    [[nodiscard]] Terminal read_sea_side(std::size_t cranes, Time usual_length);
    /// For a document that has nothing but `[tide]`. `start` is as in Terminal.
    [[nodiscard]] Tide read_tide_alone(std::optional<double> start, Time end);
    /// The keys of a side or of the tide that say how its table is read.
    [[nodiscard]] static tables::Choices choices_in(const Field& keys, std::string name,
                                                    const std::vector<tables::Column>& columns);

private:
    template <class... Args>
    void warn(fmt::format_string<Args...> format, Args&&... args) {
        notes_.warnings.push_back(fmt::format(format, std::forward<Args>(args)...));
    }

    // read.cpp
    void read_about();
    void read_channel();
    void read_mix();
    void read_yard();
    void read_side(Side side);
    static void read_terms(const Field& field, SideData& data);
    void read_customers();
    [[nodiscard]] static Kilograms mass(const Field& field);
    /// A list of strips or places, counted from 1 in the file. An absent list, or "all", gives all.
    [[nodiscard]] static std::vector<std::size_t> positions_in(const Field& field, const std::string& who,
                                                               const std::string& what, std::size_t count);

    // equipment.cpp
    void read_equipment(Side side);
    /// Gives each entry as often as its count says, and adds the costs to the terminal.
    std::vector<Field> counted(const Field& list, std::vector<std::string> keys);
    /// `side` is null for the machines of the yard.
    std::vector<std::size_t> read_machines(const Field& list, const std::string& kind, const SideData* side);

    // quays.cpp
    void read_places(Side side);
    static void read_metres(const Field& entry, const SideData& data, Machine& machine);

    // belts.cpp
    void read_belts();
    void check_belts();
    [[nodiscard]] std::optional<std::size_t> belt_named(std::string_view name) const;
    [[nodiscard]] std::vector<std::size_t> belts_in(const Field& list) const;
    [[nodiscard]] bool is_used(std::size_t belt) const;

    // shares.cpp
    void read_stages(Side side);
    void read_blends(const std::vector<Field>& entries);

    // ship_classes.cpp
    void read_classes(Side side);
    [[nodiscard]] std::uint32_t read_tugs(const Field& field, const SideData& data);
    void check_traffic(Side side);
    void check_hulls(Side side);
    void check_count(const Field& field, Time interval, Time extra = 0) const;
    void check_draws(const Field& field, const Distribution& amounts, std::string_view counts_as);

    // lists.cpp
    [[nodiscard]] std::string read_data_file(const Field& field);
    void read_schedules();
    void fit_run_to_lists();
    void check_span(Side side, const std::vector<tables::Moment>& listed);

    // tide.cpp
    [[nodiscard]] Tide read_tide();
    [[nodiscard]] std::vector<Tide::Turn> read_tide_file(const Field& tide, const tables::Choices& choices);
    void check_tide_table(const Field& table, const std::vector<Tide::Turn>& turns, bool is_series);
    [[nodiscard]] std::string moment_in_words(Time time) const;

    // stoppages.cpp
    void read_stoppages();
    [[nodiscard]] std::vector<std::size_t> machines_in(const Field& list);
    /// A time from the start of the run, or a date.
    [[nodiscard]] Time time_or_date(const Field& field) const;
    [[nodiscard]] Time time_of(tables::Moment date, const Field& field) const;
    [[nodiscard]] static tables::Moment date(const Field& field);

    Field root_;
    Field approach_;  // Reads times in seconds.
    scenario::Notes& notes_;
    RuleNeeds rule_needs_;
    Terminal terminal_;
    tables::Moment first_call_;  // The first of all lists, whose time zone the run takes.
};

}  // namespace hawser::bulk
