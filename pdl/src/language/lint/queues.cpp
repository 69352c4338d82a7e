// Queues, resources and levels that are not used as the modeller expects.

#include <algorithm>
#include <hawser/engine/base/time.hpp>
#include "language/lint/linter.hpp"

namespace hawser::language {

namespace {

/// The set that is empty when this wait is over; or, if `is_empty` is false, the set that is not empty then.
const Expr* set_after(const Linter& linter, const Statement& wait, bool is_empty) {
    if (!linter.is_advance(wait) || wait.value->operands.empty()) return nullptr;
    const Expr& given = wait.value->operands.front();
    const bool until = given.is(Operator::until);
    const Expr& test = until || given.is(Operator::while_true) ? given.operands.front() : given;
    if (test.is(Operator::greater) && test.operands[0].owner && linter.is(test.operands[0], Op::length) &&
        test.operands[1].form == Expr::Form::number && test.operands[1].number == 0) {
        return until != is_empty ? test.operands[0].owner.get() : nullptr;
    }
    return test.owner && linter.is(test, until == is_empty ? Op::is_empty : Op::is_not_empty) ? test.owner.get()
                                                                                              : nullptr;
}

bool takes_first(const Linter& linter, const Statement& statement, const Expr& set) {
    bool found = false;
    if (!statement.value) return false;
    for_each_part(*statement.value, [&](const Expr& part) {
        found = found || (part.name.key == "first" && part.owner && linter.quote(*part.owner) == linter.quote(set));
    });
    return found;
}

void check_serving(const Linter& linter, const std::vector<Statement>& block) {
    const bool can_leave = linter.has(Op::leave) || linter.has(Op::clear) || linter.has(Op::destroy);
    for (std::size_t i = 0; i + 1 < block.size(); ++i) {
        if (const Expr* const set = set_after(linter, block[i], true);
            set != nullptr && takes_first(linter, block[i + 1], *set)) {
            linter.warn(block[i].span,
                        "{0} is empty when this wait is over, so it has no First; write "
                        "Advance(while {0}.IsEmpty)",
                        linter.quote(*set));
        }
        const Expr* const time = linter.is_advance(block[i]) && !block[i].value->operands.empty()
                                     ? block[i].value->operands.data()
                                     : nullptr;
        if (time != nullptr && time->owner && linter.is(*time, Op::length) &&
            takes_first(linter, block[i + 1], *time->owner)) {
            linter.warn(time->span, "{0} is a number, so this waits for that much time; write Advance(until {0} > 0)",
                        linter.quote(*time));
        }
        const Expr* const set = set_after(linter, block[i], false);
        if (set != nullptr && !can_leave && takes_first(linter, block[i + 1], *set)) {
            linter.warn(
                block[i + 1].span,
                fmt::format("nothing ever leaves {0}, so First stays the same; let it Leave({0})", linter.quote(*set)));
        }
    }
}

void check_claims(const Linter& linter, const RoutineText& routine, const std::vector<Statement>& block) {
    for (std::size_t i = 0; i < block.size(); ++i) {
        if (block[i].kind != Statement::Kind::call) continue;
        const Expr& call = *block[i].value;
        const Expr* const wait = linter.is(call, Op::within) ? &call.operands.back() : nullptr;
        if (wait != nullptr && !wait->operands.empty() && wait->form == Expr::Form::name && !linter.is_advance(*wait) &&
            !linter.is(*wait, Op::receive) && !linter.is(*wait, Op::transfer) && !linter.is(*wait, Op::move_to) &&
            !linter.calls(routine.body, Op::holds)) {
            linter.warn(call.span, "the process goes on as if it were served, also after a time-out; write If " +
                                       linter.quote(call));
        }
        const Expr* const next =
            i + 1 < block.size() && block[i + 1].kind == Statement::Kind::call ? &*block[i + 1].value : nullptr;
        if (next != nullptr && linter.is(call, Op::claim) && linter.is(*next, Op::release) &&
            linter.quote(call.operands.front()) == linter.quote(next->operands.front()) &&
            linter.assignments("capacity").empty() &&
            std::ranges::count_if(linter.code.instructions, is_claim, &Instruction::op) == 1) {
            linter.warn(next->span, "this claim lasts no time; put an Advance between Claim and Release");
        }
    }
}

void check_single_service(const Linter& linter, const RoutineText& process) {
    const std::vector<Statement>& body = process.body;
    const Expr* const set = body.size() > 1 ? set_after(linter, body[0], false) : nullptr;
    if (set != nullptr && takes_first(linter, body[1], *set) && std::ranges::none_of(body, is_loop) &&
        !linter.has_many(process.owner.key))
        linter.warn(process.name.span,
                    "this process serves one element, and ends; to serve them all, put its lines in a Loop");
}

void check_late_keys(const Linter& linter, const std::vector<Statement>& block) {
    for (std::size_t i = 0; i + 1 < block.size(); ++i) {
        const Statement& next = block[i + 1];
        if (block[i].kind != Statement::Kind::call || next.kind != Statement::Kind::assign) continue;
        const Expr& call = *block[i].value;
        const std::string& key = next.target->name.key;
        const bool is_sorted_on_it =
            call.operands.size() == 2 && call.operands[1].name.key == "sortedon" && mentions(call.operands[1], key);
        if (is_sorted_on_it && linter.assignments(key).size() == 1) {
            linter.warn(next.span,
                        "SortedOn has placed it already, by the value that {} had then; swap these two lines",
                        next.target->name.text);
        }
    }
}

/// The calls in which the model names each variable, by its key.
struct Uses {
    struct Use {
        const Expr* call;  ///< The variable is the owner or the first argument of this call.
        const RoutineText* routine;
    };
    std::map<std::string, std::vector<Use>> in_calls;
    std::map<std::string, std::size_t> mentions;

    explicit Uses(const ModelText& model) {
        for (const RoutineText& routine : model.routines) {
            for_each_expression(routine.body, [&](const Expr& expr) {
                ++mentions[expr.name.key];
                const Expr* const named =
                    expr.owner ? expr.owner.get() : (expr.operands.empty() ? nullptr : expr.operands.data());
                if (expr.form == Expr::Form::name && named != nullptr && named->is_word())
                    in_calls[named->name.key].push_back({&expr, &routine});
            });
        }
    }

    /// Empty if the variable is also used in some other way, since its object may then go by another name.
    std::span<const Use> of(const Declaration& declared) {
        const std::vector<Use>& uses = in_calls[declared.name.key];
        return uses.size() == mentions[declared.name.key] ? std::span{uses} : std::span<const Use>{};
    }
};

void check_level(const Linter& linter, const Declaration& level, std::span<const Uses::Use> uses) {
    const auto gets = [&](const Uses::Use& use) {
        const bool is_source = use.call->name.key == "from" && linter.has(Op::transfer);
        return is_source || linter.is(*use.call, Op::get) ||
               linter.code.registry.is(TypeId::any, use.call->name.key, Op::take);
    };
    const auto changes = [&](const std::string& key) {
        const Builtin* const member = linter.code.registry.find(TypeId::any, key);
        return member != nullptr && has_any(member->effects, Effects::changes);
    };
    const auto may_fill = [&](const Uses::Use& use) {
        return !gets(use) && (!use.call->owner || changes(use.call->name.key));
    };
    if (!level.type.arguments && std::ranges::any_of(uses, gets) && std::ranges::none_of(uses, may_fill)) {
        linter.warn(level.name.span,
                    "{0} begins empty, and nothing fills it; write {0}: Level(capacity, amount), or "
                    "Put something in",
                    level.name.text);
    }
}

void check_preemption(const Linter& linter, std::span<const Uses::Use> uses) {
    if (linter.has(Op::set_priority) || linter.has(Op::claim_all)) return;
    double least_urgent = -forever;
    std::vector<const Expr*> preemptions;
    for (const auto& [call, routine] : uses) {
        const bool preempts = linter.is(*call, Op::preempt);
        if (!preempts && !linter.is(*call, Op::claim)) continue;
        if (call->operands.size() > 2 && call->operands[2].form != Expr::Form::number) return;
        least_urgent = std::max(least_urgent, call->operands.size() > 2 ? call->operands[2].number : 0);
        if (preempts) preemptions.push_back(call);
    }
    const auto can_take = [&](const Expr* call) { return call->operands[2].number < least_urgent; };
    if (preemptions.empty() || std::ranges::any_of(preemptions, can_take)) return;
    linter.warn(preemptions.front()->span,
                "this takes only claims with a higher number as their priority, and there "
                "are none; give it {}",
                least_urgent - 1);
}

void check_own_resource(const Linter& linter, const ClassText& kind, const Declaration& resource,
                        std::span<const Uses::Use> uses) {
    const auto is_own = [&](const Uses::Use& use) {
        return use.routine->kind == RoutineText::Kind::process && std::ranges::none_of(use.routine->body, is_loop) &&
               use.routine->owner.key == kind.name.key &&
               (linter.is(*use.call, Op::claim) || linter.is(*use.call, Op::release));
    };
    if (uses.empty() || !linter.assignments(resource.name.key).empty() || !linter.has_many(kind.name.key) ||
        (resource.value && resource.value->form == Expr::Form::name &&
         !linter.is_parameter(resource.value->name.key)) ||
        !std::ranges::all_of(uses, is_own)) {
        return;
    }
    linter.warn(resource.name.span,
                "each {} has a {} of its own, so none ever waits for it; to share one, do not indent this line",
                kind.name.text, resource.name.text);
}

}  // namespace

void check_queues(const Linter& linter) {
    for (const RoutineText& routine : linter.model.routines) {
        for_each_block(routine, [&](const std::vector<Statement>& block) {
            check_serving(linter, block);
            check_late_keys(linter, block);
            check_claims(linter, routine, block);
        });
        if (routine.kind == RoutineText::Kind::process) check_single_service(linter, routine);
    }
    if (!linter.has(Op::make)) return;
    Uses uses{linter.model};
    for (const Declaration& global : linter.model.globals) {
        if (global.type.name.key == "level") check_level(linter, global, uses.of(global));
        if (global.type.name.key == "resource") check_preemption(linter, uses.of(global));
    }
    for (const ClassText& kind : linter.model.classes) {
        for (const Declaration& attribute : kind.attributes) {
            if (attribute.type.name.key == "resource") check_own_resource(linter, kind, attribute, uses.of(attribute));
        }
    }
}

}  // namespace hawser::language
