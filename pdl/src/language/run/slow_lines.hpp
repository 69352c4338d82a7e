// Names the line that makes a run slow. It counts work and not time, so a model gets the same warning on each machine.
#pragma once

#include <map>
#include "language/compile/bytecode.hpp"

namespace hawser::language {

class SlowLines {
public:
    explicit SlowLines(World& world) : world_(world) {}

    /// Puts a sample of the work down to this instruction.
    void add(Index instruction, std::uint64_t work);
    /// A waiting condition has been computed again, and does not hold.
    void count_evaluation(Index instruction) {
        constexpr std::uint64_t interval = 509;  // A prime, so that no cycle of conditions hides from the samples.
        constexpr std::uint64_t work_of_one = 32;
        if (++evaluations_ % interval == 0) [[unlikely]]
            add(instruction, interval * work_of_one);
    }

private:
    void warn(std::uint64_t events) const;

    World& world_;
    std::uint64_t evaluations_ = 0;
    // Since the last look:
    std::map<Index, std::uint64_t> work_;
    std::uint64_t total_ = 0;
    std::uint64_t first_event_ = 0;
};

}  // namespace hawser::language
