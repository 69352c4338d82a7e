// Stops a run whose memory grows without end, and names the cause.
#include <fmt/format.h>
#include <algorithm>
#include <chrono>
#include <hawser/engine/simulation/simulation.hpp>
#include <map>
#include "platform/system.hpp"

namespace hawser {

namespace {

class MemoryWatch {
public:
    MemoryWatch(Simulation& sim, double limit) : sim_(sim), limit_(limit) {}

    void operator()() {
        const auto now = std::chrono::steady_clock::now();
        if (now < next_check_) return;
        next_check_ = now + std::chrono::milliseconds{10};
        const double used = share_used();
        const Time checked_at = std::exchange(checked_at_, sim_.now());  // The memory may have been taken at that time.
        if (used < threshold_ / 2) return;
        half_full_at_ = std::min(half_full_at_, sim_.now());
        if (used < threshold_) return;
        platform::return_free_memory();  // An earlier run may have left free memory behind.
        if (share_used() < threshold_ * 0.9) return;
        if (checked_at > half_full_at_ || platform::memory_in_use().share_of_system_limit > 0.9) fail();
        // A model that is large from its start is not growing.
        threshold_ = platform::memory_in_use().share_of_system_limit < used ? 1.5 * used : 0.9;
    }

private:
    [[nodiscard]] double share_used() const {
        const platform::Memory memory = platform::memory_in_use();
        return std::max(memory.resident / limit_, memory.share_of_system_limit);
    }

    [[noreturn]] void fail() const {
        detail::Kernel& kernel = detail::kernel_of(sim_);
        kernel.is_out_of_memory = true;
        const bool is_own_limit = platform::memory_in_use().share_of_system_limit < share_used();
        kernel.fail(fmt::format(
            "the run keeps taking memory, and nears {}: {}. Look for too much load, or for a server that is missing or "
            "stuck{}",
            is_own_limit ? fmt::format("its limit of {:.3g} GB", limit_ / 1e9) : "the limit that the system sets",
            detail::describe_memory_growth(sim_), is_own_limit ? "; if the model is sound, raise --max-memory" : ""));
    }

    Simulation& sim_;
    double limit_;
    double threshold_ = 0.8;  // A vector that doubles, and the error itself, need the rest.
    Time half_full_at_ = forever;
    Time checked_at_ = 0;
    std::chrono::steady_clock::time_point next_check_ =
        std::chrono::steady_clock::now() + std::chrono::milliseconds{10};
};

}  // namespace

void Simulation::set_memory_limit(double bytes) {
    if (!(bytes > 0)) kernel_.fail("set_memory_limit() needs a number of bytes above 0");
    kernel_.memory_check = MemoryWatch{*this, bytes};
}

std::string detail::describe_memory_growth(const Simulation& sim) { return sim.describe_memory_growth(); }

std::string Simulation::describe_memory_growth() const {
    constexpr std::size_t many = 1000;
    std::pair<std::size_t, std::string> longest{0, ""};
    std::map<std::string, std::size_t> newest;
    kernel_.for_all([&](const detail::Kernel& kernel) {
        for (const Monitor& monitor : kernel.simulation.monitors_) {
            Snapshot own;
            monitor.add_to_snapshot(own);
            for (const Snapshot::Set& set : own.sets.first)
                longest = std::max(
                    longest, {set.elements.count, fmt::format("{} holds {} elements", set.name, set.elements.count)});
            for (const Snapshot::Resource& resource : own.resources.first)
                longest =
                    std::max(longest, {resource.waiters.count,
                                       fmt::format("{} elements wait for {}", resource.waiters.count, resource.name)});
        }
        std::size_t seen = 0;
        for (detail::ProcessCore& process : kernel.processes) {
            if (++seen > many) break;
            const Actor& actor = detail::Control::actor(process);
            const std::string name = actor.name();
            const std::string state = actor.status() == Status::waiting || actor.status() == Status::passive
                                          ? "wait for " + actor.waits_for()
                                          : "are not destroyed";
            ++newest[fmt::format("{}, and {}", name.substr(0, name.rfind('.')), state)];
        }
    });
    if (longest.first >= many) return longest.second;
    if (newest.empty()) return "no queue is long";
    return "many new elements are of the class " +
           std::ranges::max_element(newest, {}, [](const auto& one) { return one.second; })->first;
}

}  // namespace hawser
