// Checks which routines and conditions may change the model, wait or send.
#include <algorithm>
#include "language/compile/instruction_search.hpp"
#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

namespace {

bool is_polled(const Instruction& one) {
    return one.has(Effects::polled | Effects::continuous | Effects::statistic | Effects::total) ||
           (one.has(Effects::reads_clock) && !is_any_of(one.op, Op::now, Op::time_of_week, Op::time_in));
}

bool changes_unassigned(const Instruction& one) {
    return is_polled(one) || one.has(Effects::reads_clock) || is_any_of(one.op, Op::status, Op::latest);
}

std::string_view side_effect_of(const Instruction& one) {
    if (one.has(Effects::waits)) return "waits";
    if (one.has(Effects::output)) return "writes";
    if (one.op == Op::read) return "reads a file";
    if (one.has(Effects::draws)) return "draws";
    return one.has(Effects::changes) ? "changes something" : "calls a method that draws, waits or changes something";
}

class EffectChecks {
public:
    explicit EffectChecks(Compilation& shared) : shared_(shared), code_(shared.code) {}

    void check_purity() {
        const auto reads_state = [this](const Instruction& one) {
            if (one.op == Op::get_global) return code_.globals[one.index].role != Variable::Role::parameter;
            if (one.builtin != nullptr) return !is_any_of(one.op, Op::now, Op::time_of_week, Op::function);
            return is_any_of(one.op, Op::get_attribute, Op::is_a, Op::has_member) || one.has(side_effects);
        };
        const InstructionSearch unassigned{code_, changes_unassigned};
        const InstructionSearch polled{code_, is_polled};
        const InstructionSearch clock{code_, Effects::reads_clock};
        const InstructionSearch state{code_, reads_state};
        for (const PureRange& range : shared_.pure_ranges) {
            if (range.condition != no_index && unassigned.first_in(range.start, range.end)) {
                Condition& condition = code_.conditions[range.condition];
                condition.changes_unassigned = true;
                condition.polled = polled.first_in(range.start, range.end).has_value();
                condition.reads_clock = clock.first_in(range.start, range.end).has_value();
                condition.on_clock_alone = !state.first_in(range.start, range.end);
            }
            const auto culprit = effects_.first_in(range.start, range.end);
            if (!culprit) continue;
            if (range.condition != no_index) code_.conditions[range.condition].pure = false;
            if (range.what.empty()) continue;
            const Span span = code_.spans[*culprit].whole;
            if (std::ranges::count(code_.rules, range.condition, &RuleCode::condition) > 0) {
                shared_.diagnostics.add(
                    span, fmt::format("the rule {} is asked many times, so it may only look at the model, but this {}; "
                                      "let a process do that, and keep the result in a variable or an attribute",
                                      range.what, side_effect_of(code_.instructions[*culprit])));
                continue;
            }
            shared_.diagnostics.add(span, fmt::format("{} may only look at the model, but {} draws, reads, waits or "
                                                      "changes something; keep the result in a variable first",
                                                      range.what, code_.source.quote(span)));
        }
    }

    void mark_what_rules_read() {
        const auto reads_state = [this](const Instruction& one) {
            if (one.op == Op::get_global) return code_.globals[one.index].role != Variable::Role::parameter;
            if (one.builtin == nullptr) return one.op == Op::get_attribute || one.op == Op::call_member;
            const bool is_fixed_datum = code_.registry[one.builtin->owner].constructor &&
                                        one.builtin->effects == Effects::none &&
                                        !is_builtin_object(one.builtin->result);
            return !is_fixed_datum && !is_any_of(one.op, Op::now, Op::time_of_week, Op::function);
        };
        const InstructionSearch state{code_, reads_state};
        const InstructionSearch clock{code_, Effects::reads_clock};
        for (RuleCode& rule : code_.rules) {
            rule.reads_state = state.first_in(code_.routines[rule.method]).has_value();
            rule.reads_clock = clock.first_in(code_.routines[rule.method]).has_value();
        }
    }

    void check_events() {
        for (Index routine = 0; routine < code_.routines.size(); ++routine) {
            if (!code_.routines[routine].is_event_or_activity()) continue;
            forbid(waits_, routine, "takes no time, so it cannot wait; Schedule an Event for what comes later");
        }
    }

    void check_adapted() {
        for (const Instruction& adapting : code_.instructions) {
            if (adapting.op != Op::adapt || code_.classes[adapting.index].process == no_index) continue;
            const Routine& process = code_.routines[code_.classes[adapting.index].process];
            for (Index at = process.start; at < process.end; ++at) {
                if (code_.instructions[at].op != Op::enter || code_.instructions[at].b != 0) continue;
                shared_.diagnostics.add(code_.spans[at].whole,
                                        "an adapted element cannot be in a set; Send a message, "
                                        "or make it with Create and Start");
            }
        }
    }

    void check_devs(Index kind) {
        using enum DevsFunction;
        const Class& model = code_.classes[kind];
        for (const DevsFunction function : {internal, external, confluent, structure}) {
            forbid(waits_, model.function(function), "takes no time, so it cannot wait; let TimeAdvance give the time");
            forbid(sending_, model.function(function),
                   "cannot send; keep the message in the state, and send it in Output");
        }
        forbid(effects_, model.function(time_advance),
               "may change nothing, so it cannot draw, wait or assign; do that in a transition, and keep the result in "
               "an attribute");
        forbid(changes_, model.function(output),
               "may only send, and change nothing; do this in Internal. Make a message beforehand, the first as in "
               "Next: Job = Job.Create");
        if (is_created(kind)) require_functions(model);
    }

private:
    void forbid(const InstructionSearch& search, Index routine, std::string_view rule) {
        if (routine == no_index) return;
        if (const auto culprit = search.first_in(code_.routines[routine]))
            shared_.diagnostics.add(code_.spans[*culprit].whole,
                                    fmt::format("{} {}", code_.routines[routine].name, rule));
    }

    [[nodiscard]] bool is_created(Index kind) const {
        return std::ranges::any_of(code_.instructions,
                                   [&](const Instruction& one) { return one.op == Op::create && one.index == kind; });
    }

    void require_functions(const Class& model) {
        const auto require = [&](DevsFunction function, bool is_needed, std::string_view purpose) {
            if (!is_needed || model.function(function) != no_index) return;
            const std::string_view name = devs_function_names.at(static_cast<std::size_t>(function));
            shared_.diagnostics.add(model.span,
                                    fmt::format("{0} has no {1}; write {0}.{1}, which {2}", model.name, name, purpose));
        };
        const auto has = [&](TypeId port) {
            return std::ranges::any_of(model.attributes, [&](const Variable& one) { return one.type.id == port; });
        };
        const bool is_atomic = model.form == Class::Form::atomic;
        require(DevsFunction::structure, !is_atomic, "creates its components and connects their ports");
        require(DevsFunction::time_advance, is_atomic, "returns how long the present state lasts, or Forever");
        require(DevsFunction::external, is_atomic && has(TypeId::input), "takes the messages from its Inputs");
        require(DevsFunction::output, is_atomic && has(TypeId::output), "sends on its Outputs");
    }

    Compilation& shared_;
    Code& code_;
    const InstructionSearch effects_{code_, side_effects};
    const InstructionSearch changes_{code_, Effects::changes | Effects::draws | Effects::waits};
    const InstructionSearch waits_{code_, Effects::waits};
    const InstructionSearch sending_{code_, [](const Instruction& one) { return one.op == Op::send; }};
};

}  // namespace

void check_effects(Compilation& shared) {
    // A mistake in a heading would show again here, as a function that is missing.
    const bool is_sound = shared.diagnostics.count() == 0;
    EffectChecks checks{shared};
    checks.check_purity();
    checks.mark_what_rules_read();
    checks.check_events();
    checks.check_adapted();
    for (Index kind = 0; is_sound && kind < shared.code.classes.size(); ++kind) {
        if (shared.code.classes[kind].form != Class::Form::element) checks.check_devs(kind);
    }
}

}  // namespace hawser::language
