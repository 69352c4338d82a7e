// The messages between the container terminal's members, and their log entries. docs/members.md has the contract.
#pragma once

#include <hawser/studies/experiment/recording.hpp>
#include <string_view>
#include <tuple>

namespace hawser::container {

namespace member {
inline constexpr std::string_view containers = "containers";
inline constexpr std::string_view stack = "stack";
inline constexpr std::string_view quay = "quay";
inline constexpr std::string_view transport = "transport";
inline constexpr std::string_view control = "control";
inline constexpr std::string_view gate = "gate";  ///< For trucks. Its messages are in land_side.hpp.
}  // namespace member

/// The name under which transport publishes an AGV. A crane resumes the AGV to let it drive off.
inline std::string agv_name(int agv) { return "AGV." + std::to_string(agv + 1); }

/// The two waiting areas, off the route: before the quay lanes, and before the lanes along the stack.
enum class Gate : int { quay, stack };

struct Box {
    int container = 0;
    int empty = 0;
};

struct Export {
    int container = 0;
    int lane = 0;
    int category = 0;
};

struct Hold {
    std::vector<int> unloads;
    std::vector<Export> loads;  ///< The load plan.
    auto fields() { return std::tie(unloads, loads); }
};

/// One trip of an AGV for a quay crane.
struct Job {
    enum class Kind : int { unload, load };

    Kind kind = Kind::unload;
    int crane = 0;
    int after = 0;  ///< The AGV may join the crane's queue once this many AGVs have joined in all.
    Export box{};   ///< The container of a load job.
};

// To containers

struct HoldsOf {
    using Reply = std::vector<Hold>;
    int crane;
};
struct Carried {
    using Reply = Box;
    int agv;
};
struct Moved {
    enum class To : int { ship, agv, stack };

    int container;
    To to;
    int where;  ///< The crane, the AGV or the lane.
};

// To quay and control

struct ShipBerthed {
    int ship;
};

// To quay

struct UnderCrane {
    int agv;
    Job job;
};
/// Only with breakdowns, closures or rules that stop a crane or change its rate.
struct CranePace {
    int crane;
    double factor;  ///< On the crane's speed; 0 stops the crane.
};

// To stack

struct PlaceExports {
    using Reply = std::vector<int>;  ///< The lane of each box.
    std::vector<Box> boxes;
    auto fields() { return std::tie(boxes); }
};
struct BookExport {
    using Reply = int;  ///< The index of the least busy lane, which is now booked.
    std::vector<int> lanes;
    auto fields() { return std::tie(lanes); }
};
struct BookImport {
    using Reply = int;  ///< The lane, or `no_room`.
    static constexpr int no_room = -1;
    int empty;
};
struct Fetch {
    int agv;
    Export box;
};
struct AtTransferPoint {
    int agv;
    int lane;
    Job::Kind kind;
    int container;
};

// To control

struct Idle {
    int agv;
    Gate gate;
};
struct WhereToStack {
    using Reply = int;  ///< As for BookImport.
    int agv;
};

// To transport

struct Assign {
    int agv;
    Job job;
};

/// An entry of the joint log.
struct Step {
    enum class Kind : int {
        ship_arrives,
        ship_berths,  ///< At berth or quay `where`.
        ship_leaves,
        planned,         ///< A container is to be loaded by crane `where`, in category `index`.
        onto_ship,       ///< By crane `where`.
        onto_agv,        ///< Onto AGV `where`.
        into_stack,      ///< Into lane `where`.
        stock,           ///< A lane holds `where` exports and `index` imports.
        quay_crane,      ///< Begins the Activity `index`.
        stacking_crane,  ///< Begins the Activity `index` at bay `where`.
        agv_state,       ///< Begins the AgvState `index`.
        agv_in_cell,     ///< Cell `index` of traffic lane `where`: the quay lanes, the through lane, then the stack's.
        agv_at_point,    ///< A transfer point of stacking lane `where`.
        agv_at_gate,     ///< The Gate `where`.
        // Only with a gate for trucks. A truck has the number of its container.
        truck_arrives,
        truck_passes_gate,
        truck_at_lane,  ///< At stacking lane `where`.
        truck_leaves,
        rehandled,   ///< In lane `where`.
        onto_truck,  ///< From lane `where`.
    };

    Kind kind;
    int who;
    int where = 0;
    int index = 0;
};

enum class AgvState : int { idle, driving_empty, driving_loaded, queueing, at_gate, at_quay_crane, at_stack };
inline constexpr int agv_states = 7;

[[nodiscard]] std::string to_string(AgvState state);
[[nodiscard]] std::string to_string(const Step& step);

[[noreturn]] void refuse_number(int number, std::size_t count);

/// Indexes with a check, and throws std::out_of_range.
template <class Items>
auto& at(Items& items, int number) {
    if (static_cast<std::size_t>(number) >= items.size()) [[unlikely]]
        refuse_number(number, items.size());
    return items[static_cast<std::size_t>(number)];
}

}  // namespace hawser::container
