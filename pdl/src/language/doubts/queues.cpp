// Queues, resources and levels that are not used as their writer thinks.

#include <algorithm>
#include <hawser/engine/base/time.hpp>
#include "language/doubts/survey.hpp"

namespace hawser::language {

namespace {

/// The set that is empty when this wait is over, or with `is_empty` false the one that is not.
const Expr* set_after(const Survey& survey, const Statement& wait, bool is_empty) {
    if (!survey.is_advance(wait) || wait.value->operands.empty()) return nullptr;
    const Expr& given = wait.value->operands.front();
    const bool until = given.is(Operator::until);
    const Expr& test = until || given.is(Operator::as_long_as) ? given.operands.front() : given;
    if (test.is(Operator::greater) && test.operands[0].owner && survey.is_built_in(test.operands[0], "length") &&
        test.operands[1].form == Expr::Form::number && test.operands[1].number == 0) {
        return until != is_empty ? test.operands[0].owner.get() : nullptr;
    }
    return test.owner && survey.is_built_in(test, until == is_empty ? "isempty" : "isnotempty") ? test.owner.get()
                                                                                                : nullptr;
}

bool takes_first(const Survey& survey, const Statement& statement, const Expr& set) {
    bool found = false;
    if (!statement.value) return false;
    for_each_part(*statement.value, [&](const Expr& part) {
        found = found || (part.name.key == "first" && part.owner && survey.quote(*part.owner) == survey.quote(set));
    });
    return found;
}

void doubt_serving(const Survey& survey, const std::vector<Statement>& block) {
    const bool can_leave = survey.has(Op::leave) || survey.has(Op::clear) || survey.has(Op::destroy);
    for (std::size_t i = 0; i + 1 < block.size(); ++i) {
        if (const Expr* const set = set_after(survey, block[i], true);
            set != nullptr && takes_first(survey, block[i + 1], *set)) {
            survey.doubt(block[i].span, fmt::format("{0} is empty when this wait is over, so it has no First; write "
                                                    "Advance(while {0}.IsEmpty)",
                                                    survey.quote(*set)));
        }
        const Expr* const time = survey.is_advance(block[i]) && !block[i].value->operands.empty()
                                     ? block[i].value->operands.data()
                                     : nullptr;
        if (time != nullptr && time->owner && survey.is_built_in(*time, "length") &&
            takes_first(survey, block[i + 1], *time->owner)) {
            survey.doubt(time->span,
                         fmt::format("{0} is a number, so this waits for that much time; write Advance(until {0} > 0)",
                                     survey.quote(*time)));
        }
        const Expr* const set = set_after(survey, block[i], false);
        if (set != nullptr && !can_leave && takes_first(survey, block[i + 1], *set)) {
            survey.doubt(
                block[i + 1].span,
                fmt::format("nothing ever leaves {0}, so First stays the same; let it Leave({0})", survey.quote(*set)));
        }
    }
}

bool is_claim(const Instruction& one) { return one.op == Op::line_up && static_cast<Word>(one.index) <= Word::preempt; }

void doubt_claims(const Survey& survey, const RoutineText& routine, const std::vector<Statement>& block) {
    for (std::size_t i = 0; i < block.size(); ++i) {
        if (block[i].kind != Statement::Kind::call) continue;
        const Expr& call = *block[i].value;
        const Expr* const wait = survey.is_built_in(call, "within") ? &call.operands.back() : nullptr;
        if (wait != nullptr && !wait->operands.empty() && wait->form == Expr::Form::name && !survey.is_advance(*wait) &&
            wait->name.key != "receive" && !mentions(routine.body, "holds")) {
            survey.doubt(call.span, "the process goes on as if it were served, also after a time-out; write If " +
                                        survey.quote(call));
        }
        const Expr* const next =
            i + 1 < block.size() && block[i + 1].kind == Statement::Kind::call ? &*block[i + 1].value : nullptr;
        if (next != nullptr && survey.is_built_in(call, "claim") && survey.is_built_in(*next, "release") &&
            survey.quote(call.operands.front()) == survey.quote(next->operands.front()) &&
            survey.assignments("capacity").empty() && std::ranges::count_if(survey.code.instructions, is_claim) == 1) {
            survey.doubt(next->span, "this claim lasts no time; put an Advance between Claim and Release");
        }
    }
}

void doubt_single_service(const Survey& survey, const RoutineText& process) {
    const std::vector<Statement>& body = process.body;
    const Expr* const set = body.size() > 1 ? set_after(survey, body[0], false) : nullptr;
    if (set != nullptr && takes_first(survey, body[1], *set) && std::ranges::none_of(body, is_loop) &&
        !survey.has_many(process.owner.key))
        survey.doubt(process.name.span,
                     "this process serves one element, and ends; to serve them all, put its lines in a Loop");
}

void doubt_late_keys(const Survey& survey, const std::vector<Statement>& block) {
    for (std::size_t i = 0; i + 1 < block.size(); ++i) {
        const Statement& next = block[i + 1];
        if (block[i].kind != Statement::Kind::call || next.kind != Statement::Kind::assign) continue;
        const Expr& call = *block[i].value;
        const std::string& key = next.target->name.key;
        const bool is_sorted_on_it =
            call.operands.size() == 2 && call.operands[1].name.key == "sortedon" && mentions(call.operands[1], key);
        if (is_sorted_on_it && survey.assignments(key).size() == 1) {
            survey.doubt(
                next.span,
                fmt::format("SortedOn has placed it already, by the value that {} had then; swap these two lines",
                            next.target->name.text));
        }
    }
}

/// Where the model names things, by their keys.
struct Uses {
    struct Use {
        const Expr* call;  ///< That has it as its owner or its first argument.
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

    /// None if it is also named in some other way, and so may go by another name.
    std::span<const Use> of(const Declaration& declared) {
        const std::vector<Use>& uses = in_calls[declared.name.key];
        return uses.size() == mentions[declared.name.key] ? std::span{uses} : std::span<const Use>{};
    }
};

void doubt_level(const Survey& survey, const Declaration& level, std::span<const Uses::Use> uses) {
    const auto gets = [&](const Uses::Use& use) {
        return survey.is_built_in(*use.call, "get") || use.call->name.key == "take";
    };
    const auto may_fill = [&](const Uses::Use& use) {
        return !gets(use) && (!use.call->owner || use.call->name.key == "add");
    };
    if (!level.type.arguments && std::ranges::any_of(uses, gets) && std::ranges::none_of(uses, may_fill)) {
        survey.doubt(level.name.span,
                     fmt::format("{0} begins empty, and nothing fills it; write {0}: Level(capacity, amount), or "
                                 "Put something in",
                                 level.name.text));
    }
}

void doubt_preemption(const Survey& survey, std::span<const Uses::Use> uses) {
    double least_urgent = -forever;
    std::vector<const Expr*> preemptions;
    for (const auto& [call, routine] : uses) {
        const bool preempts = survey.is_built_in(*call, "preempt");
        if (!preempts && !survey.is_built_in(*call, "claim")) continue;
        if (call->operands.size() > 2 && call->operands[2].form != Expr::Form::number) return;
        least_urgent = std::max(least_urgent, call->operands.size() > 2 ? call->operands[2].number : 0);
        if (preempts) preemptions.push_back(call);
    }
    const auto can_take = [&](const Expr* call) { return call->operands[2].number < least_urgent; };
    if (preemptions.empty() || std::ranges::any_of(preemptions, can_take)) return;
    survey.doubt(preemptions.front()->span,
                 fmt::format("this takes only claims with a higher number as their priority, and there "
                             "are none; give it {}",
                             least_urgent - 1));
}

void doubt_own_resource(const Survey& survey, const ClassText& kind, const Declaration& resource,
                        std::span<const Uses::Use> uses) {
    const auto is_own = [&](const Uses::Use& use) {
        return use.routine->kind == RoutineText::Kind::process && std::ranges::none_of(use.routine->body, is_loop) &&
               use.routine->owner.key == kind.name.key &&
               (survey.is_built_in(*use.call, "claim") || survey.is_built_in(*use.call, "release"));
    };
    if (uses.empty() || !survey.assignments(resource.name.key).empty() || !survey.has_many(kind.name.key) ||
        (resource.value && resource.value->form == Expr::Form::name &&
         !survey.is_parameter(resource.value->name.key)) ||
        !std::ranges::all_of(uses, is_own)) {
        return;
    }
    survey.doubt(
        resource.name.span,
        fmt::format("each {} has a {} of its own, so none ever waits for it; to share one, do not indent this line",
                    kind.name.text, resource.name.text));
}

}  // namespace

void doubt_queues(const Survey& survey) {
    for (const RoutineText& routine : survey.model.routines) {
        for_each_block(routine, [&](const std::vector<Statement>& block) {
            doubt_serving(survey, block);
            doubt_late_keys(survey, block);
            doubt_claims(survey, routine, block);
        });
        if (routine.kind == RoutineText::Kind::process) doubt_single_service(survey, routine);
    }
    if (!survey.has(Op::make)) return;
    Uses uses{survey.model};
    for (const Declaration& global : survey.model.globals) {
        if (global.type.name.key == "level") doubt_level(survey, global, uses.of(global));
        if (global.type.name.key == "resource") doubt_preemption(survey, uses.of(global));
    }
    for (const ClassText& kind : survey.model.classes) {
        for (const Declaration& attribute : kind.attributes) {
            if (attribute.type.name.key == "resource") doubt_own_resource(survey, kind, attribute, uses.of(attribute));
        }
    }
}

}  // namespace hawser::language
