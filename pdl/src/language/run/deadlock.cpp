// A class is stuck if all its processes wait, and only processes of stuck classes could end one of those waits or start
// another element of the class. The analysis goes by names, and a class counts as not stuck if in doubt. So a server
// whose customers have stopped coming is not stuck. The stuck classes that lie on a cycle wait for each other.
#include "language/run/deadlock.hpp"
#include <fmt/ranges.h>
#include <algorithm>
#include <hawser/pdl/resources/resource.hpp>
#include <set>
#include "language/compile/instruction_search.hpp"
#include "language/run/interpreter.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

namespace {

/// What a process reads or writes. Variables and sets go by their names, and all else by phrases with a space.
using Keys = std::set<std::string>;
const char* const any_set = "some set";
const char* const any_level = "some level";
const char* const any_message = "some message";

const Resource* awaited_resource(const Interpreter& waiting) {
    return is_claim(waiting.instruction().op)
               ? dynamic_cast<const Resource*>(&waiting.operand(Side::b).as<BuiltinObject>().watched())
               : nullptr;
}

class DeadlockAnalysis {
public:
    DeadlockAnalysis(const Code& code, std::span<Object* const> elements) : code_(code) {
        for (const Object* const element : elements) enter(*element);
        std::erase_if(stuck_, [](const auto& entry) { return !entry.second.is_stuck; });
        if (stuck_.empty()) return;
        for (auto& [kind, waiters] : stuck_) gather_writes(code.routines[code.classes[kind].process], waiters.writes);
        gather_outside();
        // A flow changes levels by itself.
        if (std::ranges::count(code.instructions, Op::transfer, &Instruction::op) > 0)
            outside_.insert({any_set, any_level});
        while (free_one()) {
        }
    }

    [[nodiscard]] bool is_stuck(Index kind) const { return stuck_.contains(kind); }

    void warn(detail::WarningCollector& collector) const {
        constexpr std::size_t most_named = 6;
        std::vector<std::string> names;
        std::vector<std::string> lines;
        bool is_only_claims = true;  // Resources report such a deadlock themselves.
        for (const auto& [kind, waiters] : stuck_) {
            if (!is_on_cycle(kind)) continue;
            names.push_back(code_.classes[kind].name);
            for (const Object* const element : waiters.elements) {
                const Interpreter& own = *element->interpreter;
                is_only_claims = is_only_claims && awaited_resource(own) != nullptr;
                if (lines.size() < most_named)
                    lines.push_back(Waiter{element->element->name(), own.describe_wait(), own.site()}.text());
            }
        }
        if (is_only_claims) return;
        collector.warn(
            fmt::format("the processes of {} wait for each other, so none goes on; let one do its part before it "
                        "waits{}{}",
                        fmt::join(names, " and "), detail::WarningCollector::instance,
                        fmt::join(lines, detail::WarningCollector::instance)));
    }

private:
    struct Waiters {
        bool is_stuck = true;
        std::vector<const Object*> elements;
        Keys reads;
        Keys writes;
        Keys may_share;  ///< Keys that a process may both wait for and write, and still wait for another process.
        std::set<Index> holders;
    };

    /// Visits the instructions of the range, and of all routines that it may call.
    template <class Visit>
    void visit_reach(Index start, Index end, const Visit& visit) const {
        std::vector<std::pair<Index, Index>> ranges{{start, end}};
        std::set<Index> seen;
        const auto follow = [&](Index routine) {
            if (routine != no_index && seen.insert(routine).second)
                ranges.emplace_back(code_.routines[routine].start, code_.routines[routine].end);
        };
        for (std::size_t next = 0; next < ranges.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
            for (Index at = ranges[next].first; at < ranges[next].second; ++at) {
                const Instruction& one = code_.instructions[at];
                if (one.op == Op::call) follow(one.index);
                for (Index kind = 0; one.op == Op::call_member && kind < code_.classes.size(); ++kind)
                    follow(code_.classes[kind].members[one.index].routine);
                visit(one, code_.spans[at]);
            }
        }
    }

    /// The name of a set or built-in object, if no other name can stand for it here.
    [[nodiscard]] std::string home_of(Span span) const {
        const std::string written = code_.source.quote(span);
        const std::string key = key_of(written.substr(written.rfind('.') + 1));
        bool is_home = false;
        for (const AllocationSite& origin : code_.origins) {
            if (key_of(origin.name) != key) continue;
            if (origin.reassigned) return any_set;
            is_home = true;
        }
        return is_home ? key : any_set;
    }

    [[nodiscard]] std::string variable_of(const Instruction& one) const {
        const bool is_global = one.op == Op::get_global || one.op == Op::set_global;
        return key_of(is_global ? code_.globals[one.index].name : code_.member_names[one.index]);
    }

    void add_classes(Keys& keys, std::string_view what, Index known) const {
        for (Index kind = 0; kind < code_.classes.size(); ++kind) {
            if (code_.is_a(kind, known)) keys.insert(fmt::format("{} {}", what, kind));
        }
    }

    void gather_writes(Index start, Index end, Keys& keys, bool is_setting_up = false) const {
        visit_reach(start, end, [&](const Instruction& one, const OperandSpans& written) {
            const Op op = one.op;
            if (!is_setting_up && (op == Op::set_global || op == Op::set_attribute)) keys.insert(variable_of(one));
            if (!is_setting_up && op == Op::start) add_classes(keys, "start", one.index);
            if (op == Op::resume) add_classes(keys, "resume", one.index);
            if (op == Op::enter || op == Op::leave) keys.insert(home_of(written.c));
            if (op == Op::clear || op == Op::set_item || (one.builtin != nullptr && one.builtin->update))
                keys.insert(home_of(written.b));
            if (is_any_of(op, Op::put, Op::get)) keys.insert(home_of(written.b));
            if (op == Op::destroy || op == Op::release) keys.insert(any_set);
            // A C++ function may change anything that a built-in object holds.
            if (op == Op::builtin && one.has(Effects::changes | Effects::waits) &&
                one.builtin->owner != TypeId::nothing && !one.builtin->update)
                keys.insert(any_set);
            if (op == Op::send) keys.insert(any_message);
        });
    }
    void gather_writes(const Routine& routine, Keys& keys) const { gather_writes(routine.start, routine.end, keys); }

    // What Main assigns before its first wait can no longer end a wait.
    void gather_main() {
        const Routine& main = code_.routines[code_.classes[main_class].process];
        const InstructionSearch waits{code_, Effects::waits};
        Index set_up = waits.first_in(main).value_or(main.end);
        for (Index at = set_up; at < main.end; ++at) {
            const Instruction& one = code_.instructions[at];
            if (one.op == Op::jump || one.op == Op::loop_again) set_up = std::min(set_up, one.index);
        }
        gather_writes(main.start, set_up, outside_, true);
        gather_writes(set_up, main.end, outside_);
    }

    void gather_outside() {
        if (!stuck_.contains(main_class)) gather_main();
        for (Index kind = main_class + 1; kind < code_.classes.size(); ++kind) {
            const Index process = code_.classes[kind].process;
            if (process != no_index && !stuck_.contains(kind)) gather_writes(code_.routines[process], outside_);
        }
        for (const Routine& routine : code_.routines) {
            const bool is_devs = code_.classes[routine.owner].form != Class::Form::element;
            if (routine.is_event_or_activity() || is_devs) gather_writes(routine, outside_);
        }
    }

    void enter(const Object& element) {
        const Status status = element.element->status();
        if (status == Status::finished || status == Status::created) return;
        const Index kind = element.kind;
        Waiters& waiters = stuck_[kind];
        waiters.is_stuck = waiters.is_stuck && (status == Status::waiting || status == Status::passive) &&
                           element.interpreter != nullptr;
        if (!waiters.is_stuck) return;
        const Index at = element.interpreter->position();

        waiters.elements.push_back(&element);
        if (const Resource* const resource = awaited_resource(*element.interpreter)) add_holders(*resource, waiters);
        if (!positions_.emplace(kind, at).second) return;
        waiters.reads.insert({fmt::format("start {}", kind), fmt::format("resume {}", kind)});
        waiters.may_share.insert(fmt::format("resume {}", kind));
        gather_reads(at, waiters);
    }

    void add_holders(const Resource& resource, Waiters& waiters) {
        if (waiters.elements.size() > 1 && &resource == last_resource_) return;
        last_resource_ = &resource;
        for (const Resource::Claimant& holder : resource.holders()) {
            const auto* const own = dynamic_cast<const ModelPart*>(holder.element);
            waiters.holders.insert(own != nullptr ? own->object.kind : root_class);
        }
    }

    void gather_reads(Index at, Waiters& waiters) const {
        const Instruction& wait = code_.instructions[at];
        if (wait.op == Op::passivate) return;
        if (!is_advance(wait.op)) {
            const bool receives = wait.op == Op::receive;
            if (!wait.builtin->accepts_time_out || (wait.index & WaitOptions::time_out) != 0 ||
                is_any_of(wait.op, Op::transfer, Op::claim_all, Op::move_to))
                waiters.is_stuck = false;
            if (is_any_of(wait.op, Op::put, Op::get)) waiters.reads.insert(any_level);
            if (receives) waiters.may_share.insert(any_message);
            if (receives || is_any_of(wait.op, Op::put, Op::get))
                waiters.reads.insert(receives ? any_message : home_of(code_.spans[at].b));
            return;
        }
        const Condition& condition = code_.conditions[wait.index];
        if (condition.changes_unassigned || condition.limited) waiters.is_stuck = false;
        visit_reach(condition.start, condition.end, [&](const Instruction& one, const OperandSpans& written) {
            const Op op = one.op;
            if (op == Op::get_global || op == Op::get_attribute || op == Op::call_member)
                waiters.reads.insert(variable_of(one));
            if (op == Op::get_attribute && one.b != 0) waiters.may_share.insert(variable_of(one));
            const bool of_c =
                op == Op::contains || op == Op::is_in || (op == Op::holds && one.builtin->owner == TypeId::element);
            const bool of_b = is_any_of(op, Op::length, Op::is_empty, Op::is_not_empty, Op::first, Op::last,
                                        Op::begin_iteration, Op::get_item, Op::holds) ||
                              (one.builtin != nullptr && is_builtin_object(one.builtin->owner));
            if (of_b || of_c) waiters.reads.insert({home_of(of_c ? written.c : written.b), "a set"});
            if (op == Op::query) waiters.is_stuck = false;
        });
    }

    [[nodiscard]] bool may_go_on(const Waiters& waiters) const {
        const auto is_outside = [&](Index kind) { return !stuck_.contains(kind); };
        const auto is_written = [&](const std::string& key) { return outside_.contains(key); };
        return waiters.reads.contains(any_set) || (waiters.reads.contains("a set") && outside_.contains(any_set)) ||
               std::ranges::any_of(waiters.reads, is_written) || std::ranges::any_of(waiters.holders, is_outside);
    }

    bool free_one() {
        const auto free = std::ranges::find_if(stuck_, [this](const auto& entry) { return may_go_on(entry.second); });
        if (free == stuck_.end()) return false;
        outside_.merge(free->second.writes);
        stuck_.erase(free);
        return true;
    }

    [[nodiscard]] bool waits_for(Index kind, Index other_kind) const {
        const Waiters& own = stuck_.at(kind);
        const Waiters& other = stuck_.at(other_kind);
        if (kind == other_kind && own.elements.size() < 2) return false;
        return own.holders.contains(other_kind) || std::ranges::any_of(own.reads, [&](const std::string& key) {
                   return other.writes.contains(key) && (!other.reads.contains(key) || own.may_share.contains(key));
               });
    }

    [[nodiscard]] bool is_on_cycle(Index start) const {
        std::vector<Index> reached{start};
        for (std::size_t next = 0; next < reached.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
            for (const auto& [kind, waiters] : stuck_) {
                if (!waits_for(reached[next], kind)) continue;
                if (kind == start) return true;
                if (std::ranges::count(reached, kind) == 0) reached.push_back(kind);
            }
        }
        return false;
    }

    const Code& code_;
    std::map<Index, Waiters> stuck_;               // By class.
    std::set<std::pair<Index, Index>> positions_;  // The classes and waits whose reads are known.
    const Resource* last_resource_ = nullptr;
    Keys outside_;
};

}  // namespace

bool main_waits_for_ever(const Code& code, std::span<Object* const> elements) {
    // A routine that refers to Main may end its wait.
    const auto names_main = [](const Instruction& one) { return one.op == Op::latest && one.index == main_class; };
    return std::ranges::none_of(code.instructions, names_main) && DeadlockAnalysis{code, elements}.is_stuck(main_class);
}

void warn_of_deadlocks(const Code& code, std::span<Object* const> elements, detail::WarningCollector& collector) {
    DeadlockAnalysis{code, elements}.warn(collector);
}

}  // namespace hawser::language
