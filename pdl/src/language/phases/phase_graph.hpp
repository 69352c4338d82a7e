// A process class as a DEVS atomic. Its phases are its waits, and its transitions are the paths from wait to wait.
#pragma once

#include <map>
#include <set>
#include "language/compile/bytecode.hpp"

namespace hawser::language {

/// Found from the instructions alone, so it has every path that some values of the variables would allow.
struct PhaseGraph {
    static constexpr std::size_t start = 0;
    static constexpr std::size_t ended = 1;

    struct Phase {
        Index wait = no_index;
        std::vector<Index> calls{};  ///< Those through which the process has come to the wait, the innermost first.
    };
    struct Transition {
        std::size_t from;
        std::size_t to;
        bool is_time_out;
        /// The jumps that all its paths pass, each with whether it is taken.
        std::set<std::pair<Index, bool>> branches;
        /// The Sends, each with whether all its paths pass it.
        std::map<Index, bool> sends;
    };

    std::vector<Phase> phases{{}, {}};
    std::vector<Transition> transitions;
    std::set<Index> routines;  ///< Those in which the process may wait.
    bool may_be_held = false;  ///< By another process, with Interrupt, Cancel or Preempt.
    bool may_be_ended = false;
};

[[nodiscard]] bool has_time_out(const Code& code, const Instruction& wait);

/// Throws InputError if the graph would be too large to draw.
[[nodiscard]] PhaseGraph find_phases(const Code& code, Index kind);

/// In Graphviz DOT. Throws InputError unless the model writes the process of that class.
[[nodiscard]] std::string draw_phases(const Code& code, std::string_view class_name);

}  // namespace hawser::language
