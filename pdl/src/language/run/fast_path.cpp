// The interpreter's fast path. It knows the usual case of the commonest instructions, and hands all else to `perform`
// before it has changed anything. So errors, traces and the clock in conditions are handled in one place only.
//
// The code is threaded: each handler ends by calling the next, which an optimising compiler turns into a jump. The
// processor predicts those far better than the one jump of a switch. Chains are short, so no build runs out of stack.
// A handler that makes any other call must save registers, so rare work is left to handlers of its own.
#include <cmath>
#include <functional>
#include <hawser/engine/detail/random/sampler.hpp>
#include "language/run/interpreter.hpp"

namespace hawser::language {

class FastPath {
public:
    static QuickForm form_of(const Code& code, const Instruction& one, FusedInstruction::Use use);

    static const FusedInstruction* unusual(Interpreter& in, const FusedInstruction& fused) {
        in.stop_ = Interpreter::Stop::unusual;
        in.stopped_at_ = &fused;
        return nullptr;
    }

    /// False if Self is gone, and its attributes with it.
    static bool take_frame(Interpreter& in) {
        Value& self = *in.frame_;
        if (self.kind() != Kind::element || !is_alive(self)) return false;
        set_base(in, Base::frame, &self);
        set_base(in, Base::own_attributes, self.object().attributes.data());
        return true;
    }
    static void set_base(Interpreter& in, FusedInstruction::Base base, Value* first) {
        in.bases_[static_cast<std::size_t>(base)] = reinterpret_cast<std::byte*>(first);
    }

private:
    using Base = FusedInstruction::Base;
    using Fused = FusedInstruction;
    using Kind = Value::Kind;
    using Use = FusedInstruction::Use;

    static Value& at(const Interpreter& in, Fused::Address address) {
        return *reinterpret_cast<Value*>(in.bases_[static_cast<std::size_t>(address.base)] + address.offset);
    }
    static bool lives(const Value& value, Kind kind) { return value.kind() == kind && is_alive(value); }
    static const Fused* go_on(Interpreter& in, const Fused& fused) { return fused.then(in, *fused.next); }

    // The uses of a result.

    template <Use use>
    static Value& place_for(const Interpreter& in, const Fused& fused) {
        constexpr Base base =
            use == Use::global ? Base::globals : (use == Use::frame ? Base::frame : Base::own_attributes);
        return at(in, {fused.a, base});
    }
    /// Whether `give` is sure to take a number of 0 or more.
    template <Use use>
    static bool takes_numbers(const Interpreter& in, const Fused& fused) {
        if constexpr (use == Use::delay) return in.kernel_.tracer == nullptr;
        return (use == Use::frame || fused.admits_numbers) && !place_for<use>(in, fused).has_payload();
    }
    template <Use use>
    [[gnu::always_inline]] static const Fused* give(Interpreter& in, const Fused& fused, Value::Bits result) {
        if constexpr (use == Use::test) {
            if (result.kind() > Kind::none)
                return result.kind() == Kind::element ? test(in, fused, true) : unusual(in, fused);
            return test(in, fused, result.kind() != Kind::none && result.data.number != 0);
        } else if constexpr (use == Use::delay) {
            const bool is_time = result.is_constant_number() && result.data.number >= 0;
            return is_time && takes_numbers<use>(in, fused) ? sleep(in, fused, result.data.number) : unusual(in, fused);
        } else {
            Value& place = place_for<use>(in, fused);
            if (place.has_payload() || !fits<use>(fused, result)) [[unlikely]]
                return unusual(in, fused);
            place.overwrite(result);
            if constexpr (use == Use::frame) return go_on(in, fused);
            return announce(in, fused, use == Use::global ? *fused.signal : in.frame_->object());
        }
    }
    template <Use use>
    static bool fits(const Fused& fused, Value::Bits result) {
        if constexpr (use == Use::frame) return result.kind() < Kind::text;
        if (result.kind() <= Kind::boolean) return fused.admits_numbers;
        return result.kind() == Kind::element && result.data.object->kind == fused.admitted_class;
    }
    static const Fused* announce(Interpreter& in, const Fused& fused, const Signal& signal) {
        if (signal.has_watchers()) [[unlikely]]
            return announce_to_watchers(in, fused, signal);
        signal.changed();
        return go_on(in, fused);
    }
    [[gnu::noinline]] static const Fused* announce_to_watchers(Interpreter& in, const Fused& fused,
                                                               const Signal& signal) {
        signal.changed();
        return go_on(in, fused);
    }
    static const Fused* test(Interpreter& in, const Fused& fused, bool holds) {
        if (holds == fused.goes_on_if) return go_on(in, fused);
        if (fused.target != nullptr) return jump(in, fused);
        in.current_ = fused.last;
        in.stop_ = Interpreter::Stop::condition;
        return nullptr;
    }
    static const Fused* jump(Interpreter& in, const Fused& fused) {
        if (in.world.watchdog.exceeds_budget(fused.work)) [[unlikely]]
            return check_and_jump(in, fused);
        return fused.target;
    }
    [[gnu::noinline]] static const Fused* check_and_jump(Interpreter& in, const Fused& fused) {
        in.current_ = fused.last;
        in.spend(0);
        return fused.target;
    }
    static const Fused* sleep(Interpreter& in, const Fused& fused, Time delay) {
        detail::Kernel& kernel = in.kernel_;
        const Time until = kernel.now + delay;
        in.current_ = fused.last;
        if (!kernel.sleep_until(detail::Control::core(in.actor), until, {}, fused.last->site(), in.may_skip_)) {
            in.now_.overwrite(Value::number(until).bits());
            return go_on(in, fused);
        }
        in.stop_ = Interpreter::Stop::delay;
        in.stopped_at_ = fused.next;
        return nullptr;
    }

    // The handlers.

    template <Use use>
    [[gnu::flatten]] static const Fused* move(Interpreter& in, const Fused& fused) {
        return give<use>(in, fused, at(in, fused.b).bits());
    }
    template <Use use>
    [[gnu::flatten]] static const Fused* negate(Interpreter& in, const Fused& fused) {
        const Value& given = at(in, fused.b);
        return given.is_numeric() ? give<use>(in, fused, Value::boolean(given.number() == 0).bits())
                                  : unusual(in, fused);
    }
    template <Use use, class Operation>
    [[gnu::flatten]] static const Fused* compute(Interpreter& in, const Fused& fused) {
        const Value& left = at(in, fused.b);
        const Value& right = at(in, fused.c);
        if (!left.is_constant_number() || !right.is_constant_number()) [[unlikely]]
            return unusual(in, fused);
        const auto outcome = Operation{}(left.number(), right.number());
        if constexpr (std::is_same_v<decltype(outcome), const bool>) {
            return use == Use::test ? test(in, fused, outcome) : give<use>(in, fused, Value::boolean(outcome).bits());
        } else {
            return std::isfinite(outcome) ? give<use>(in, fused, Value::number(outcome).bits()) : unusual(in, fused);
        }
    }

    /// Null unless `b` is an element with the attribute `index`.
    static Value* attribute_for(const Interpreter& in, const Fused& fused) {
        const Value& owner = at(in, fused.b);
        const Index slot = lives(owner, Kind::element) ? owner.object().members[fused.index].slot : no_index;
        if (slot == no_index) [[unlikely]]
            return nullptr;
        Value* const attribute = &owner.object().attributes[slot];
        detail::assume(attribute != nullptr);
        return attribute;
    }
    template <Use use>
    [[gnu::flatten]] static const Fused* get_attribute(Interpreter& in, const Fused& fused) {
        const Value* const attribute = attribute_for(in, fused);
        return attribute != nullptr ? give<use>(in, fused, attribute->bits()) : unusual(in, fused);
    }
    [[gnu::flatten]] static const Fused* set_attribute(Interpreter& in, const Fused& fused) {
        Value* const attribute = attribute_for(in, fused);
        if (attribute == nullptr) return unusual(in, fused);
        const Object& owner = at(in, fused.b).object();
        const Value& given = at(in, fused.c);
        if ((!attribute->is_numeric() || !given.is_numeric()) &&
            (attribute->has_payload() ||
             !admits_quickly(owner.declared[attribute - owner.attributes.data()].type, given)))
            return unusual(in, fused);
        attribute->overwrite(given.bits());
        return announce(in, fused, owner);
    }

    template <Use use, Op op>
    [[gnu::flatten]] static const Fused* ask_set(Interpreter& in, const Fused& fused) {
        const Value& asked = at(in, fused.b);
        if (!lives(asked, Kind::set)) return unusual(in, fused);
        const ModelSet& set = *asked.object().set;
        if constexpr (op == Op::length) {
            return give<use>(in, fused, Value::number(static_cast<double>(set.size())).bits());
        } else if constexpr (op == Op::first) {
            Object* const first = set.empty() ? nullptr : in.world.objects.of_plain(set.first());
            return first != nullptr ? give<use>(in, fused, first->as_element().bits()) : unusual(in, fused);
        } else {
            const bool holds = set.empty() == (op == Op::is_empty);
            return use == Use::test ? test(in, fused, holds) : give<use>(in, fused, Value::boolean(holds).bits());
        }
    }
    template <bool enters>
    [[gnu::flatten]] static const Fused* move_element(Interpreter& in, const Fused& fused) {
        if (!lives(at(in, fused.b), Kind::element) || !lives(at(in, fused.c), Kind::set)) return unusual(in, fused);
        const Object& moving = at(in, fused.b).object();
        ModelSet& set = *at(in, fused.c).object().set;
        if (set.contains(*moving.element) == enters || (enters && moving.kind != set.holds && set.holds != root_class))
            return unusual(in, fused);
        const Site site = fused.last->site();
        enters ? set.add(*moving.element, tail, site) : set.remove(*moving.element, site);
        return go_on(in, fused);
    }

    [[gnu::flatten]] static const Fused* create(Interpreter& in, const Fused& fused) {
        Value& latest = at(in, {fused.c.offset, Base::frame});
        Value& result = place_for<Use::frame>(in, fused);
        if (in.world.kernel.tracer != nullptr || latest.has_payload() || result.has_payload())
            return unusual(in, fused);
        const bool is_due_for_check = in.world.watchdog.exceeds_budget(cost_of_creating);
        Object* const created = is_due_for_check ? nullptr : in.world.objects.create_quickly(fused.index);
        if (created == nullptr) [[unlikely]]
            return create_anew(in, fused);
        const Value::Bits element = created->as_element().bits();
        latest.overwrite(element);
        result.overwrite(element);
        return go_on(in, fused);
    }
    [[gnu::noinline]] static const Fused* create_anew(Interpreter& in, const Fused& fused) {
        in.current_ = fused.last;
        in.spend(0);
        at(in, fused.c) = place_for<Use::frame>(in, fused) =
            in.world.objects.create(fused.index, in.world.sim, nullptr).as_element();
        return go_on(in, fused);
    }
    [[gnu::flatten]] static const Fused* destroy(Interpreter& in, const Fused& fused) {
        if (!lives(at(in, fused.b), Kind::element)) return unusual(in, fused);
        Object& going = at(in, fused.b).object();
        if (going.users > 0 || &going == &in.frame_->object()) return unusual(in, fused);
        return in.world.objects.destroy_quickly(going) ? go_on(in, fused) : destroy_in_full(in, fused, going);
    }
    [[gnu::noinline]] static const Fused* destroy_in_full(Interpreter& in, const Fused& fused, const Object& going) {
        if (going.element == &in.actor || going.kind == main_class || !in.code.classes[going.kind].is_plain())
            return unusual(in, fused);
        in.current_ = fused.last;
        going.element->destroy(in.site());
        return go_on(in, fused);
    }

    template <Use use>
    [[gnu::flatten]] static const Fused* sample_exponential(Interpreter& in, const Fused& fused) {
        std::optional<Stream>& stream = in.world.draws[fused.index].stream;
        const Value& mean = at(in, fused.b);
        if (!stream || !mean.is_numeric() ||
            !(mean.number() >= 0 && mean.number() <= std::numeric_limits<double>::max()) ||
            !takes_numbers<use>(in, fused))
            return unusual(in, fused);
        if (detail::Sampler::state_of(*stream).exponentials_left == 0) [[unlikely]]
            return draw_exponentials(in, fused);
        const double drawn = stream->exponential(mean.number());
        return use == Use::delay ? sleep(in, fused, drawn) : give<use>(in, fused, Value::number(drawn).bits());
    }
    [[gnu::noinline]] static const Fused* draw_exponentials(Interpreter& in, const Fused& fused) {
        detail::Sampler::state_of(in.world.draws[fused.index].stream.value()).draw_exponentials();
        return &fused;
    }
    static const Fused* sample(Interpreter& in, const Fused& fused) {
        std::optional<Stream>& stream = in.world.draws[fused.index].stream;
        const Value& given = at(in, fused.b);
        if (!stream || given.kind() != Kind::distribution) return unusual(in, fused);
        in.current_ = fused.last;
        const double drawn = given.as<DistributionValue>().distribution.sample(*stream, in.world.kernel.now);
        place_for<Use::frame>(in, fused) = Value::number(drawn);
        return go_on(in, fused);
    }
    static const Fused* update(Interpreter& in, const Fused& fused) {
        const Value& owner = at(in, fused.b);
        const Builtin& builtin = *fused.last->builtin;
        if (owner.kind() != Kind::builtin || !at(in, fused.c).is_constant_number() ||
            owner.as<BuiltinObject>().type != builtin.owner)
            return unusual(in, fused);
        in.current_ = fused.last;
        in.spend(cost_of_updating);
        builtin.update(owner.as<BuiltinObject>(), at(in, fused.c).number());
        return go_on(in, fused);
    }

    static const Fused* loop_test(Interpreter& in, const Fused& fused) {
        const Value& left = at(in, fused.b);
        return left.is_numeric() && left.number() >= 1 ? go_on(in, fused) : unusual(in, fused);
    }
    [[gnu::flatten]] static const Fused* loop_again(Interpreter& in, const Fused& fused) {
        Value& left = at(in, {fused.b.offset, Base::frame});
        if (!left.is_constant_number() || !(left.number() >= 2)) return unusual(in, fused);
        left.overwrite(Value::number(left.number() - 1).bits());
        if (in.world.watchdog.exceeds_budget(fused.work)) [[unlikely]]
            return check_and_jump(in, fused);
        return fused.target + 1;  // Past the loop_test, which would pass.
    }

    template <Use use>
    static QuickForm with_result(const Code& code, const Instruction& one);
};

template <FusedInstruction::Use use>
QuickForm FastPath::with_result(const Code& code, const Instruction& one) {
    const auto pure = [](Fused::Action action, int loads) { return QuickForm{action, loads, true, true}; };
    if (one.op == Op::move) return pure(move<use>, 1);
    if constexpr (use != Use::test) {
        if (one.op == Op::sample_family && code.draws[one.index].family->name == "exponential")
            return {sample_exponential<use>, 1, true};
    }
    if constexpr (use != Use::test && use != Use::delay) {
        if (one.op == Op::add) return pure(compute<use, std::plus<>>, 2);
        if (one.op == Op::subtract) return pure(compute<use, std::minus<>>, 2);
        if (one.op == Op::multiply) return pure(compute<use, std::multiplies<>>, 2);
        if (one.op == Op::divide) return pure(compute<use, std::divides<>>, 2);
        if (one.op == Op::get_attribute) return pure(get_attribute<use>, 1);
        if (one.op == Op::first) return pure(ask_set<use, Op::first>, 1);
    }
    if constexpr (use == Use::frame || use == Use::test) {
        if (one.op == Op::less) return pure(compute<use, std::less<>>, 2);
        if (one.op == Op::less_equal) return pure(compute<use, std::less_equal<>>, 2);
        if (one.op == Op::equal) return pure(compute<use, std::equal_to<>>, 2);
        if (one.op == Op::unequal) return pure(compute<use, std::not_equal_to<>>, 2);
        if (one.op == Op::negation) return pure(negate<use>, 1);
        if (one.op == Op::is_empty) return pure(ask_set<use, Op::is_empty>, 1);
        if (one.op == Op::is_not_empty) return pure(ask_set<use, Op::is_not_empty>, 1);
    }
    return {};
}

QuickForm FastPath::form_of(const Code& code, const Instruction& one, Use use) {
    if (use == Use::global) return with_result<Use::global>(code, one);
    if (use == Use::own_attribute) return with_result<Use::own_attribute>(code, one);
    if (use == Use::test) return with_result<Use::test>(code, one);
    if (use == Use::delay) return with_result<Use::delay>(code, one);
    const auto only_if = [](bool is_usual, QuickForm form) { return is_usual ? form : QuickForm{}; };
    switch (one.op) {
        case Op::set_attribute: return {set_attribute, 2};
        case Op::jump: return {jump};
        case Op::loop_test: return {loop_test};
        case Op::loop_again: return {loop_again};
        case Op::length: return {ask_set<Use::frame, Op::length>, 1, true, true};
        case Op::enter:
            return only_if(static_cast<SetPosition>(one.index) == SetPosition::tail, {move_element<true>, 2});
        case Op::leave: return {move_element<false>, 2};
        case Op::create: return only_if(code.classes[one.index].is_plain(), {create, 0, true});
        case Op::destroy: return {destroy, 1};
        case Op::sample: return {sample, 1, true};
        default:
            return one.builtin != nullptr && one.builtin->update ? QuickForm{update, 2}
                                                                 : with_result<Use::frame>(code, one);
    }
}

QuickForm quick_form(const Code& code, const Instruction& one, FusedInstruction::Use use) {
    return FastPath::form_of(code, one, use);
}

const FusedInstruction* leave_to_interpreter(Interpreter& interpreter, const FusedInstruction& fused) {
    return FastPath::unusual(interpreter, fused);
}

Suspension Interpreter::go_slowly() {
    if (bases_.back() == nullptr) {
        may_skip_ = world.kernel.current == &detail::Control::core(actor) && subject_.empty();
        FastPath::set_base(*this, FusedInstruction::Base::constants, world.constants.data());
        FastPath::set_base(*this, FusedInstruction::Base::globals, &world.globals.front().value);
        FastPath::set_base(*this, FusedInstruction::Base::clock, &now_);
    }
    const Instruction* next = stop_ == Stop::delay ? current_ + 1 : next_;
    Suspension suspension =
        evaluation_ != nullptr || world.fused_code.empty() ? perform(next, SIZE_MAX) : Suspension::none;
    while (suspension == Suspension::none) {
        if (stop_ <= Stop::delay) {
            stop_ = Stop::none;
            if (FastPath::take_frame(*this))
                run_chains(&world.fused_code[static_cast<std::size_t>(next - instructions_)]);
            if (stop_ == Stop::delay) return Suspension::waiting;
        }
        const Stop stop = std::exchange(stop_, Stop::none);
        if (stop == Stop::unusual) next = stopped_at_->first;
        const std::size_t count = stop == Stop::unusual ? static_cast<std::size_t>(stopped_at_->last - next) + 1 : 1;
        suspension = stop == Stop::condition ? Suspension::condition : perform(next, count);
    }
    next_ = current_ + 1;
    return suspension;
}

}  // namespace hawser::language
