// Awaits one of the engine's clauses for a PDL process, with or without a time-out.
#pragma once

#include <hawser/pdl/clauses/combine.hpp>
#include "language/run/instruction_context.hpp"

namespace hawser::language {

/// Awaits a clause at the model's line, rather than at this file's.
template <class Clause>
class AtSite : detail::Pinned {
public:
    AtSite(Clause& clause, Site site) : awaiter_(clause), site_(site) {}

    [[nodiscard]] bool await_ready() { return awaiter_.await_ready(site_); }
    template <class Promise>
    void await_suspend(std::coroutine_handle<Promise> frame) {
        awaiter_.await_suspend(frame, site_);
    }
    auto await_resume() { return awaiter_.await_resume(); }

private:
    detail::Awaiter<Clause> awaiter_;
    Site site_;
};

/// The time-out of a wait of the registry, or null.
[[nodiscard]] inline const Value* time_out_of(const Context& ctx) {
    return (ctx.instruction().index & WaitOptions::time_out) != 0 ? &ctx.result() : nullptr;
}

/// Gives nothing if the time has run out.
template <class Clause>
Task<detail::Maybe<detail::ResultOf<Clause>>> await_clause(const Context& ctx, Clause clause, const Value* time_out) {
    if (time_out != nullptr) {
        const Time time = ctx.listed_number(*time_out);
        if (time < 0) ctx.fail("a time-out cannot be {}; give a time of 0 or more", format_number(time));
        auto limited = within(time, std::move(clause));
        AtSite wait{limited, ctx.site()};
        co_return co_await wait;
    }
    try {
        AtSite wait{clause, ctx.site()};
        if constexpr (std::is_void_v<detail::ResultOf<Clause>>) {
            co_await wait;
            co_return true;
        } else {
            co_return co_await wait;
        }
    } catch (const WaitEnded&) {
        ctx.fail(
            "it was resumed or lost a claim while it waited here, and has nothing to go on with; write "
            "If Within(Forever, {})",
            ctx.quote());
    }
}

}  // namespace hawser::language
