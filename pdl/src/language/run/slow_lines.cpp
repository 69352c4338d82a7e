#include <algorithm>
#include "language/run/world.hpp"

namespace hawser::language {

void SlowLines::add(Index instruction, std::uint64_t work) {
    constexpr std::uint64_t work_between_looks = 1 << 27;  // About a second.
    constexpr std::uint64_t slow_event = 2000;             // An ordinary event takes under 100.
    constexpr std::uint64_t few_events = 100;              // Those may well be one long calculation.
    work_[instruction] += work;
    total_ += work;
    if (total_ < work_between_looks) return;
    const std::uint64_t last_event = world_.kernel.outermost().events();
    const std::uint64_t events = last_event - std::exchange(first_event_, last_event);
    if (events >= few_events && total_ / events > slow_event && world_.watchdog.sorting_hint.empty()) warn(events);
    work_.clear();
    total_ = 0;
}

void SlowLines::warn(std::uint64_t events) const {
    const auto [at, work] = *std::ranges::max_element(work_, {}, [](const auto& sample) { return sample.second; });
    const Instruction& costliest = world_.code.instructions[at];
    const std::string advice =
        is_advance(costliest.op)
            ? fmt::format(
                  "{} processes wait here, and each computes the condition again and again; let them wait in a "
                  "set with a bare Advance, and Resume the one whose turn it is",
                  world_.wait_groups.waiting[costliest.index])
            : fmt::format(
                  "it takes about {} steps for each event; keep its result in a variable, or keep a set in "
                  "order with Enter(Line, SortedOn(Attribute))",
                  work / events);
    world_.results.warn(world_.code.spans[at].whole, "the run is slow, and this line costs the most time: " + advice);
}

}  // namespace hawser::language
