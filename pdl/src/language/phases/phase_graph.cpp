#include "language/phases/phase_graph.hpp"
#include <algorithm>
#include "language/compile/instruction_search.hpp"
#include "language/phases/outcome_branch.hpp"

namespace hawser::language {

namespace {

bool is_ending_op(Op op) { return op == Op::finish || op == Op::destroy; }

/// Explores the process with its methods expanded at each call. A recursive call goes back to the outer expansion.
class PhaseFinder {
public:
    PhaseFinder(const Code& code, Index kind)
        : code_(code), kind_(kind), matters_(code, [](const Instruction& one) {
              return one.has(Effects::waits) || one.op == Op::send || is_ending_op(one.op);
          }) {}

    PhaseGraph find() && {
        const Index process = code_.classes[kind_].process;
        expansions_.push_back({process, {}, true});
        const Place begin{0, code_.routines[process].start};
        discover(begin);
        add_transitions(PhaseGraph::start, begin, false);
        for (std::size_t i = 0; i < waits_.size(); ++i) {  // NOLINT(modernize-loop-convert): the list grows.
            const auto [expansion, wait] = waits_[i];
            const std::size_t phase = phase_of({expansion, wait});
            if (!has_time_out(code_, code_.instructions[wait])) {
                add_transitions(phase, {expansion, wait + 1}, false);
                continue;
            }
            for (const bool is_time_out : {false, true})
                add_transitions(phase, {expansion, instruction_after_outcome(code_, wait, is_time_out)}, is_time_out);
        }
        find_control_by_others();
        return std::move(graph_);
    }

private:
    using Place = std::pair<std::size_t, Index>;  // An expansion, and an instruction.
    static constexpr Place end{SIZE_MAX, no_index};

    struct Expansion {
        Index routine;
        std::vector<Place> callers;  // The first has made the expansion.
        bool is_own;                 // Self is surely the process's element.
    };
    /// What the paths to a place have passed.
    struct Passed {
        std::set<std::pair<Index, bool>> branches;
        std::map<Index, bool> sends;

        /// False if the other paths add nothing.
        bool merge(const Passed& other) {
            bool has_changed =
                std::erase_if(branches, [&](const auto& one) { return !other.branches.contains(one); }) > 0;
            for (auto& [send, is_sure] : sends) {
                const auto theirs = other.sends.find(send);
                if (theirs == other.sends.end() || !theirs->second)
                    has_changed = std::exchange(is_sure, false) || has_changed;
            }
            for (const auto& [send, is_sure] : other.sends)
                has_changed = sends.emplace(send, false).second || has_changed;
            return has_changed;
        }
    };

    void spend(std::size_t work) {
        constexpr std::size_t most_work = 2'000'000;
        constexpr std::size_t most_phases = 200;
        work_ += work;
        if (work_ <= most_work && waits_.size() <= most_phases) return;
        throw InputError(
            fmt::format("the process of {} is too large to draw, with its methods counted at each call; a drawing may "
                        "have {} phases",
                        code_.classes[kind_].name, most_phases));
    }

    /// Whether the instruction's first operand is Self, which a list has as a copy.
    [[nodiscard]] bool acts_on_self(Index at) const {
        const Instruction& one = code_.instructions[at];
        for (Index before = at; one.b != 0 && before > 0 && code_.instructions[before - 1].line == one.line; --before) {
            const Instruction& writer = code_.instructions[before - 1];
            if (writer.a == one.b) return writer.op == Op::move && writer.b == 0;
        }
        return one.b == 0;
    }

    [[nodiscard]] std::set<Index> callees_of(const Instruction& call, bool is_own) const {
        if (call.op == Op::call) return {call.index};
        if (is_own) return {code_.classes[kind_].members[call.index].routine};
        std::set<Index> callees;
        for (const Class& kind : code_.classes) {
            if (kind.members[call.index].exists()) callees.insert(kind.members[call.index].routine);
        }
        return callees;
    }

    std::size_t expansion_of(Index routine, Place call, bool is_own) {
        const auto [known, is_new] = expansion_by_call_.try_emplace({call, routine}, expansions_.size());
        if (!is_new) return known->second;
        for (std::size_t outer = call.first; outer > 0; outer = expansions_[outer].callers.front().first) {
            spend(1);
            if (expansions_[outer].routine != routine || expansions_[outer].is_own != is_own) continue;
            expansions_[outer].callers.push_back(call);
            return known->second = outer;
        }
        expansions_.push_back({routine, {call}, is_own});
        return known->second;
    }

    /// Of a jump, the target comes first.
    std::vector<Place> successors(Place place) {
        const auto [expansion, at] = place;
        const Instruction& one = code_.instructions[at];
        const Place next{expansion, at + 1};
        if (one.op == Op::jump) return {{expansion, one.index}};
        if (one.op == Op::loop_again) return {{expansion, one.index}, {expansion, one.c}};
        if (is_jump(one.op)) return {{expansion, one.index}, next};
        const auto is_own = [&] { return expansions_[place.first].is_own && acts_on_self(place.second); };
        if (is_ending_op(one.op) && is_own()) return {end};
        std::vector<Place> found;
        if (one.op == Op::return_value) {
            for (const Place& call : expansions_[expansion].callers) found.emplace_back(call.first, call.second + 1);
            return expansion == 0 ? std::vector{end} : found;
        }
        if (one.op != Op::call && one.op != Op::call_member) return {next};
        for (const Index routine : callees_of(one, is_own())) {
            const bool is_expanded = routine != no_index && matters_.first_in(code_.routines[routine]);
            found.push_back(is_expanded ? Place{expansion_of(routine, place, is_own()), code_.routines[routine].start}
                                        : next);
        }
        return found;
    }

    /// Makes all expansions, since a return must know its recursive callers.
    void discover(Place begin) {
        std::set<Place> seen{end};
        for (std::vector<Place> ahead{begin}; !ahead.empty();) {
            const Place place = ahead.back();
            ahead.pop_back();
            if (!seen.insert(place).second) continue;
            spend(10);
            const Op op = code_.instructions[place.second].op;
            if (op == Op::call || op == Op::call_member) ahead.emplace_back(place.first, place.second + 1);
            for (const Place& next : successors(place)) {
                if (next == end) own_endings_.insert(place.second);
                ahead.push_back(next);
            }
        }
    }

    std::size_t phase_of(Place wait) {
        if (wait == end) return PhaseGraph::ended;
        const auto [known, is_new] = phases_.try_emplace(wait, graph_.phases.size());
        if (!is_new) return known->second;
        waits_.push_back(wait);
        spend(1);
        PhaseGraph::Phase& phase = graph_.phases.emplace_back(PhaseGraph::Phase{wait.second});
        graph_.routines.insert(expansions_.front().routine);
        for (std::size_t inner = wait.first; inner > 0; inner = expansions_[inner].callers.front().first) {
            phase.calls.push_back(expansions_[inner].callers.front().second);
            graph_.routines.insert(expansions_[inner].routine);
        }
        return known->second;
    }

    [[nodiscard]] bool is_branch(Index at) const {
        return is_any_of(code_.instructions[at].op, Op::loop_test, Op::next_iteration) ||
               std::binary_search(code_.branches.begin(), code_.branches.end(), at);
    }

    void add_transitions(std::size_t from, Place begin, bool is_time_out) {
        const auto is_phase = [&](Place place) {
            return place == end || code_.instructions[place.second].has(Effects::waits);
        };
        std::map<Place, Passed> reached{{begin, {}}};
        for (std::set<Place> ahead{begin}; !ahead.empty();) {
            const Place place = ahead.extract(ahead.begin()).value();
            if (is_phase(place)) continue;
            const Passed before = reached[place];
            const std::vector<Place> next = successors(place);
            for (std::size_t i = 0; i < next.size(); ++i) {
                spend(1 + ((before.branches.size() + before.sends.size()) / 8));
                Passed passed = before;
                if (code_.instructions[place.second].op == Op::send) passed.sends[place.second] = true;
                if (is_branch(place.second)) passed.branches.emplace(place.second, i == 0);
                const auto [known, is_new] = reached.try_emplace(next[i], passed);
                if (is_new || known->second.merge(passed)) ahead.insert(next[i]);
            }
        }
        for (auto& [place, passed] : reached) {
            if (!is_phase(place)) continue;
            const std::size_t to = phase_of(place);
            graph_.transitions.push_back({from, to, is_time_out, std::move(passed.branches), std::move(passed.sends)});
        }
    }

    void find_control_by_others() {
        const bool claims = std::ranges::any_of(waits_, [&](Place wait) {
            const Op op = code_.instructions[wait.second].op;
            return is_claim(op) || op == Op::claim_all;
        });
        for (Index at = 0; at < code_.instructions.size(); ++at) {
            const Instruction& one = code_.instructions[at];
            if (one.op == Op::preempt && claims) graph_.may_be_held = true;
            const bool holds = one.op == Op::interrupt || one.op == Op::cancel;
            if ((!holds && !is_ending_op(one.op)) || one.builtin->owner != TypeId::element ||
                !code_.is_a(kind_, one.index))
                continue;
            if (holds) {
                graph_.may_be_held = true;
            } else if (!own_endings_.contains(at) &&
                       !(acts_on_self(at) && code_.routine_at(at).kind == Routine::Kind::process)) {
                graph_.may_be_ended = true;
            }
        }
    }

    const Code& code_;
    Index kind_;
    InstructionSearch matters_;
    std::vector<Expansion> expansions_;
    std::map<std::pair<Place, Index>, std::size_t> expansion_by_call_;
    std::set<Index> own_endings_;
    std::vector<Place> waits_;
    std::map<Place, std::size_t> phases_;
    std::size_t work_ = 0;
    PhaseGraph graph_;
};

}  // namespace

bool has_time_out(const Code& code, const Instruction& wait) {
    if (is_advance(wait.op)) return code.conditions[wait.index].limited;
    const bool has_options = wait.op == Op::await_resume || (wait.builtin != nullptr && wait.builtin->accepts_time_out);
    return has_options && (wait.index & WaitOptions::time_out) != 0;
}

PhaseGraph find_phases(const Code& code, Index kind) { return PhaseFinder{code, kind}.find(); }

}  // namespace hawser::language
