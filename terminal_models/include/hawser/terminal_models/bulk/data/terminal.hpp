// A dry bulk terminal as data: what a scenario file describes. Times are in hours, and positions count from 0.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <hawser/engine/figures/figures.hpp>
#include <hawser/terminal_models/bulk/data/blend.hpp>
#include <hawser/terminal_models/bulk/data/yard_allocation.hpp>
#include <hawser/terminal_models/rail/network.hpp>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace hawser {
class Simulation;
}

namespace hawser::bulk {

enum class Kind : std::uint8_t { export_terminal, import_terminal, transshipment };

/// Who sets vehicles in motion (Zhu, Zhou and Tian, 2021, section 4.3.2).
enum class Mode : std::uint8_t {
    demand,         ///< Outbound vehicles come by themselves, and each has its cargo sent for.
    supply,         ///< Inbound vehicles come by themselves, and each has its cargo fetched.
    yard_demand,    ///< Outbound vehicles come by themselves; the yard sends for cargo when it has room.
    yard_supply,    ///< Inbound vehicles come by themselves; the yard has cargo fetched that has lain long enough.
    demand_supply,  ///< Both come by themselves.
};

enum class Formulation : std::uint8_t { process, devs, mixed };
enum class Module : std::uint8_t { plan, inbound, yard, outbound, statistics };

/// The words of one side, as "ship", "anchorage", "berth" and "ship_loader".
struct Vocabulary {
    std::string module;
    std::string vehicle;
    std::string holding;
    std::string place;
    std::string machine;
};

struct Machine {
    std::string kind;                  ///< "reclaimer"
    std::string name;                  ///< "reclaimer.2"
    double rate = 0;                   ///< Tonnes an hour.
    Time setup = 0;                    ///< For each vehicle.
    std::vector<std::size_t> reach;    ///< Places, or for a yard machine strips.
    Reach metres{};                    ///< On continuous quays.
    std::vector<std::size_t> belts{};  ///< Positions in Terminal::belts.
};

struct BeltData {
    std::string name;
    double rate = forever;
    bool is_shared = false;
};

/// What really happened to a call, in hours from its arrival.
struct Measured {
    std::optional<Time> wait{};
    std::optional<Time> turnaround{};
};

/// A row of an arrival list.
struct Call {
    std::string name;
    Time arrival = 0;
    std::size_t customer = 0;
    Kilograms load = 0;
    /// What the list leaves open is drawn, as for its class or side.
    std::optional<double> length{};
    std::optional<double> draught{};
    std::optional<double> ballast_draught{};
    std::uint32_t ship_class = 0;  ///< The class and the parcels are as in a Visit.
    std::vector<Parcel> parcels{};
    bool draws_customer = false;  ///< Draws the customer by the shares, and ignores `customer`.
    std::size_t row = 0;          ///< In ListTable::table. Of a call with several rows, the first.
    Measured measured{};
    std::optional<double> unloads{};  ///< Those of a container ship's moves that are unloads, if the list says so.
};

/// The table from which a list was read, for the rules that ask for its cells.
struct ListTable;

/// The size of a berth, shed or quay, in metres.
struct Room {
    double length = forever;
    double depth = forever;
    double gap = 0;  ///< Between two ships at a quay.
};

/// The distributions from which a Hull is drawn.
struct Hulls {
    Distribution length;
    Distribution draught;
    Distribution ballast_draught;
};

struct ShipClass {
    std::string name;
    double share = 1;
    std::optional<Distribution> load;  ///< In place of the customer's.
    Hulls hulls;
    std::uint32_t tugs = 1;
    double efficiency = 1;
};

struct SideData {
    Vocabulary words;
    std::vector<Kilograms> places;           ///< The largest load of each berth or shed.
    std::vector<std::size_t> machines;       ///< Positions in Terminal::machines.
    std::vector<std::size_t> yard_machines;  ///< Likewise, of the stackers or the reclaimers.
    double belt_rate = forever;
    double efficiency = 1;
    Time run_out = 0;  ///< The time that the belt runs after the last cargo.

    std::optional<Distribution> interval;
    std::optional<std::vector<Call>> schedule;  ///< In order of arrival.
    double load_factor = 1;
    double density_factor = 1;
    Time notice = 0;         ///< How long ahead a vehicle that comes by itself is known.
    Distribution lead_time;  ///< Until a vehicle that is sent for arrives.
    Distribution approach;
    Distribution preparation;
    Distribution departure;

    BerthingPolicy berthing = first_fit();
    Time patience = 0;  ///< A vehicle passes up a free place for an earlier one that is due to be free this soon.
    Time laytime = forever;
    double laytime_rate = forever;  ///< Adds the load over this rate to the laytime.
    double demurrage_per_day = 0;
    Time patience_for_smaller = 0;  ///< As `patience`, for an earlier place that is smaller than the free one.

    std::vector<Room> rooms{};  ///< By place. Places past the end have no limits.
    std::size_t machines_per_vehicle = 1;
    std::optional<Hulls> hulls{};
    std::vector<ShipClass> classes{};
    std::shared_ptr<const ListTable> list_table{};
    bool has_quays = false;  ///< The places are continuous quays, as long as their rooms.
    bool reassign = false;
    std::vector<Stage> stages{};

    [[nodiscard]] Room room(std::size_t place) const { return place < rooms.size() ? rooms[place] : Room{}; }
    [[nodiscard]] bool fits(std::size_t place, Kilograms load, const Hull& hull) const {
        return load <= places[place] && hull.length <= room(place).length && hull.deepest() <= room(place).depth;
    }
    [[nodiscard]] bool by_water() const { return words.place == "berth"; }
    [[nodiscard]] std::string place_word() const { return has_quays ? "quay" : words.place; }
};

struct Customer {
    std::string name;
    double share = 1;     ///< The weight among random arrivals.
    Kilograms quota = 0;  ///< The most that the customer may keep in the yard.
    std::vector<std::size_t> strips;
    PerSide<Distribution> loads;  ///< In tonnes.
    double efficiency = 1;
    std::vector<Ingredient> blend{};  ///< If there are any, the customer has no quota and no strips.
};

struct YardData {
    std::size_t strips = 1;
    std::int64_t grids_per_strip = 1;
    Kilograms grid = 1;
    Time storage_period = 0;
    // Shares of each customer's quota.
    double initial_fill = 0;
    double refill_to = 1;
    double draw_down_to = 0;
    YardAllocation allocation = emptiest_strip();
    /// In the mode yard_demand: also sends for the loads that wait, as far as the yard has room, the neediest first.
    bool refill_for_waiting = false;
};

/// Stands for the channel among the machines that stop. Among those, the belts are numbered after the machines.
inline constexpr std::size_t the_channel = SIZE_MAX;

/// Times at which machines stand still: at random, or by plan.
struct Breakdowns {
    std::size_t machine = 0;
    Distribution between;
    Distribution repair;
    std::vector<std::size_t> together{};  ///< If there are any, all these stop at once, in place of `machine`.
};
struct Closure {
    std::vector<std::size_t> machines;
    Time from = 0;
    Time length = 0;
    Time every = forever;
};

struct Log;

struct Terminal {
    Kind kind = Kind::export_terminal;
    Mode mode = Mode::yard_demand;
    Time warmup = 0;
    Time length = 0;
    PerSide<SideData> sides;
    YardData yard;
    std::vector<Machine> machines;
    std::vector<Customer> customers;
    std::vector<Breakdowns> breakdowns;
    std::vector<Closure> closures;
    /// A signalled line that inbound trains run over to the front station.
    std::optional<rail::Network> approach;
    /// By Module: process or devs, for the mixed formulation.
    std::array<Formulation, 5> mix{Formulation::devs, Formulation::devs, Formulation::devs, Formulation::process,
                                   Formulation::devs};
    std::optional<Fairway> channel{};
    std::optional<double> start{};  ///< The date of time 0, in seconds since 1970 began on the local clock.
    double cost_per_year = 0;       ///< The cost of the equipment, without demurrage.
    /// The run ends when the last call of the schedules has left. `length` then only reaches to the last arrival.
    bool ends_with_lists = false;
    /// Set if the scenario has `terminal.rules`. Runs the process formulation with those rules.
    std::function<Figures(Simulation&, const Terminal&, Log*)> simulate_with_rules{};
    std::vector<BeltData> belts{};
    /// For the port in front of a container terminal. Its one side is `inbound`, and a tonne stands for a move.
    bool handles_containers = false;

    /// The side's table in the scenario, with which the names of its KPIs begin.
    [[nodiscard]] std::string key_of(Side side) const {
        return handles_containers && side == Side::inbound ? "ships" : to_string(side);
    }
    [[nodiscard]] bool has_yard() const { return yard.strips > 0; }
    [[nodiscard]] bool uses_channel(Side side) const { return channel && sides[side].by_water(); }
    /// Whether the side's vehicles come by themselves, at random or by a list, and are not sent for.
    [[nodiscard]] bool comes_by_itself(Side side) const;
    /// No larger load can ever be served: by the largest place, or by the customer's room in the yard.
    [[nodiscard]] Kilograms largest_place(Side side) const;
    [[nodiscard]] Kilograms largest_pile(std::size_t customer) const;
    /// The largest load of a place that the hull fits, and can reach after `from`; or 0.
    [[nodiscard]] Kilograms largest_place(Side side, const Hull& hull, Time from) const;
    /// The room that the parcels before this customer's may take on its strips.
    [[nodiscard]] Kilograms room_ahead_of(std::size_t customer, const Visit& visit) const;
    [[nodiscard]] bool can_ever_serve(const Visit& visit) const;
    /// Whether the terminal may send for a vehicle of the customer. A blend's ingredients leave only in blends.
    [[nodiscard]] bool orders_for(Side side, std::size_t customer) const;
    /// Calls `act` with each Parcel that the visit brings to or takes from a customer's piles.
    template <class Act>
    void for_each_owner(const Visit& visit, Act act) const {
        if (visit.parcels.empty() && customers[visit.customer].blend.empty())
            return act(Parcel{visit.customer, visit.load});
        for (const Parcel& part : stock_needed(visit, customers)) act(part);
    }
};

}  // namespace hawser::bulk
