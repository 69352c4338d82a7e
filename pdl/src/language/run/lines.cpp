// The waits that are the engine's clauses: for a resource, a level or a message, and those with a time-out.

#include <hawser/pdl/clauses/combine.hpp>
#include "language/run/vigil.hpp"

namespace hawser::language {

namespace {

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

/// A vigil stays where it is, and the part of a larger wait must move.
struct Watching : detail::ClauseBase {
    explicit Watching(Vigil& own) : vigil(&own) {}

    [[nodiscard]] bool over() const { return is_cut_short || vigil->is_over_now(); }
    /// By `Resume` or a lost claim. The time has not run out.
    void abandoned() { is_cut_short = true; }
    void begin(detail::Wait& wait) const {
        vigil->prepare();
        vigil->begin(wait);
    }
    void end() const { vigil->end(); }
    void complete() const {}
    [[nodiscard]] std::string describe(detail::Wording wording) const { return vigil->describe(wording); }

    Vigil* vigil;
    bool is_cut_short = false;
};

}  // namespace

Time Interpreter::time_out(const Value& limit) const {
    const Time time = listed_number(limit);
    if (time < 0) fail(fmt::format("a time-out cannot be {}; give a time of 0 or more", format_number(time)));
    return time;
}

double Interpreter::quantity_in(const Value& value) const {
    const double quantity = listed_number(value);
    if (quantity >= 0 && quantity != forever) return quantity;
    fail(fmt::format("a quantity cannot be {}; give a finite one of 0 or more", format_number(quantity)));
}

template <class Clause>
Task<detail::Maybe<detail::ResultOf<Clause>>> Interpreter::served(Clause clause, const Value& limit) {
    if (limit.kind() != Value::Kind::none) {
        auto limited = within(time_out(limit), std::move(clause));
        AtSite wait{limited, site()};
        co_return co_await wait;
    }
    try {
        AtSite wait{clause, site()};
        if constexpr (std::is_void_v<detail::ResultOf<Clause>>) {
            co_await wait;
            co_return true;
        } else {
            co_return co_await wait;
        }
    } catch (const WaitEnded&) {
        fail(
            fmt::format("it was resumed or lost a claim while it waited here, and has nothing to go on with; write "
                        "If Within(Forever, {})",
                        code_.source.quote(written().whole)));
    }
}

Process Interpreter::stand_in_line(Vigil& vigil) {
    detail::Control::set_site(actor_, site());
    const std::span<const Value> given = current_->op == Op::line_up ? operands() : std::span{&operand(Side::c), 1};
    const auto word = static_cast<Word>(current_->index);
    bool is_served = false;
    if (current_->op != Op::line_up) {
        is_served = co_await served(Watching{vigil}, given[0]);
    } else if (word == Word::resumption) {
        is_served = co_await served(detail::Resumed{{}}, given[0]);
    } else if (word == Word::receive) {
        auto& port = static_cast<PortThing&>(thing(given[1], written().b, Sort::input));
        if (!port.inbox)
            fail("this is an Input of a DEVS model, which takes its messages in External; Connect it instead");
        std::optional<Value> message = co_await served(receive(*port.inbox), given[0]);
        result() = std::move(message).value_or(Value{});
        co_return;
    } else if (word == Word::put || word == Word::get) {
        auto& tank = static_cast<LevelThing&>(thing(given[1], written().b, Sort::level));
        const double amount = quantity_in(given[2]);
        if (amount > tank.highest_capacity * (1 + 1e-12)) {
            fail(fmt::format(
                "{} can never be served by {}, whose capacity is {}; split the amount, or raise the capacity",
                format_number(amount), tank.name, format_number(tank.highest_capacity)));
        }
        const Priority priority = given.size() > 3 ? priority_in(given[3]) : Priority{};
        const detail::Flow flow = word == Word::put ? detail::Flow::in : detail::Flow::out;
        is_served = co_await served(detail::Transfer{tank.level, flow, amount, priority}, given[0]);
    } else {
        Resource& resource = static_cast<ResourceThing&>(thing(given[1], written().b, Sort::resource)).resource;
        const Request request{given.size() > 2 ? quantity_in(given[2]) : 1,
                              given.size() > 3 ? priority_in(given[3]).value : 0, word == Word::preempt,
                              given.size() > 4 ? IfPreempted::abort : IfPreempted::pause};
        std::optional<Claim> claim = co_await served(resource.claim(request), given[0]);
        is_served = claim.has_value();
        if (claim) world_.hold(world_.object_of(actor_), {given[1], std::move(*claim)});
    }
    result() = Value::truth(is_served);
}

const Resource* Interpreter::awaited_resource() const {
    const bool claims = current_->op == Op::line_up && static_cast<Word>(current_->index) <= Word::preempt;
    return claims ? &operands()[1].as<ResourceThing>().resource : nullptr;
}

}  // namespace hawser::language
