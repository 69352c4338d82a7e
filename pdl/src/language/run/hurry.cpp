// The quick way through the instructions. It knows the usual case of the commonest, and hands all else to `perform`
// before it has changed anything. So errors, traces and the clock in conditions have one home.
//
// Each stride ends by calling the next, which an optimising compiler makes a jump of its own. The processor foresees
// those far better than the one jump of a switch. Chains are short, so other builds do not run out of stack.
#include <cmath>
#include <functional>
#include "language/run/interpreter.hpp"

namespace hawser::language {

class Hurry {
public:
    explicit Hurry(Interpreter& interpreter)
        : interpreter_(interpreter), world_(interpreter.world_),
          may_skip_(world_.kernel.current == &detail::Control::core(interpreter.actor_) &&
                    interpreter.subject_.empty()) {
        set_base(Stride::Base::constants, world_.constants.data());
        set_base(Stride::Base::globals, &world_.globals.front().value);
    }

    [[gnu::always_inline]] Pause run(const Instruction* next) {
        const Stride* const strides = world_.strides.data();
        while (true) {
            const Stride* stride = strides + (next - interpreter_.instructions_);
            if (stride->op != Stride::general && take_frame()) {
                Halt halt{stride, Halt::Why::goes_on};
                while (halt.why == Halt::Why::goes_on) halt = halt.at->own(*this, *halt.at);
                if (halt.why == Halt::Why::waits) return Pause::waiting;
                stride = halt.at;
                next = interpreter_.instructions_ + (stride - strides);
            }
            if (const Pause pause = interpreter_.perform(next, stride->length); pause != Pause::none) return pause;
        }
    }

    static Stride::Action action_of(Op op);

private:
    using Kind = Value::Kind;

    /// False if Self is gone, and its attributes with it.
    bool take_frame() {
        Value& self = *interpreter_.frame_;
        if (self.kind() != Kind::element || !is_alive(self)) return false;
        set_base(Stride::Base::frame, &self);
        set_base(Stride::Base::own_attributes, self.object().attributes.data());
        return true;
    }
    void set_base(Stride::Base base, Value* first) {
        bases_[static_cast<std::size_t>(base)] = reinterpret_cast<std::byte*>(first);
    }
    [[nodiscard]] Value& at(Stride::Address address) const {
        return *reinterpret_cast<Value*>(bases_[static_cast<std::size_t>(address.base)] + address.offset);
    }
    [[nodiscard]] Object* living(Stride::Address address, Kind kind) const {
        const Value& value = at(address);
        return value.kind() == kind && is_alive(value) ? &value.object() : nullptr;
    }
    [[nodiscard]] Site site_of(const Stride& stride) const {
        interpreter_.current_ = stride.last;
        return interpreter_.site();
    }
    /// Letting go of a payload is a call, for which every stride would have to save registers.
    [[nodiscard]] bool give(const Stride& stride, const Value& value) const {
        Value& result = at({stride.a, Stride::Base::frame});
        if (result.has_payload() || value.has_payload()) return false;
        result = value;
        return true;
    }

    template <bool (Hurry::*attempt)(const Stride&) const>
    [[gnu::flatten]] static Halt step(Hurry& hurry, const Stride& stride) {
        if (!(hurry.*attempt)(stride)) [[unlikely]]
            return {&stride, Halt::Why::is_unusual};
        return stride.then(hurry, *stride.next);
    }

    // Each of these gives false if it is not the usual case.

    [[nodiscard]] bool move(const Stride& stride) const { return give(stride, at(stride.b)); }
    [[nodiscard]] bool now(const Stride& stride) const { return give(stride, Value::number(world_.kernel.now)); }
    [[nodiscard]] bool negate(const Stride& stride) const {
        return at(stride.b).is_numeric() && give(stride, Value::truth(at(stride.b).number() == 0));
    }
    template <bool wanted>
    [[nodiscard]] bool is(const Stride& stride) const {
        return at(stride.b).is_numeric() && (at(stride.b).number() != 0) == wanted;
    }
    [[nodiscard]] bool has_rounds_left(const Stride& stride) const {
        return at(stride.b).is_numeric() && at(stride.b).number() >= 1;
    }

    template <class Operation>
    [[nodiscard]] bool compute(const Stride& stride) const {
        const Value& left = at(stride.b);
        const Value& right = at(stride.c);
        if (!left.is_still_number() || !right.is_still_number()) return false;
        const auto outcome = Operation{}(left.number(), right.number());
        if constexpr (std::is_same_v<decltype(outcome), const bool>) {
            return give(stride, Value::truth(outcome));
        } else {
            return std::isfinite(outcome) && give(stride, Value::number(outcome));
        }
    }

    [[nodiscard]] bool get_attribute(const Stride& stride) const {
        const Object* const owner = living(stride.b, Kind::element);
        const Index slot = owner != nullptr ? owner->members[stride.index].slot : no_index;
        return slot != no_index && give(stride, owner->attributes[slot]);
    }
    [[nodiscard]] bool set_attribute(const Stride& stride) const {
        Object* const owner = living(stride.b, Kind::element);
        const Index slot = owner != nullptr ? owner->members[stride.index].slot : no_index;
        return slot != no_index && assign(owner->attributes[slot], owner->declared[slot].type, at(stride.c), *owner);
    }
    [[nodiscard]] bool set_global(const Stride& stride) const {
        World::Global& global = world_.globals[stride.index];
        return assign(global.value, world_.code.globals[stride.index].type, at(stride.b), global.signal);
    }
    [[nodiscard]] static bool assign(Value& place, Type type, const Value& value, const Signal& signal) {
        if (!World::plainly_admits(type, value)) return false;
        place = value;
        signal.changed();
        return true;
    }

    template <Op op>
    [[nodiscard]] bool ask_set(const Stride& stride) const {
        const Object* const asked = living(stride.b, Kind::set);
        if (asked == nullptr) return false;
        const ModelSet& set = *asked->set;
        if (op == Op::length) return give(stride, Value::number(static_cast<double>(set.size())));
        if (op != Op::first) return give(stride, Value::truth(set.empty() == (op == Op::is_empty)));
        Object* const first = set.empty() ? nullptr : world_.plain_object_of(set.first());
        return first != nullptr && give(stride, first->as_element());
    }

    template <bool enters>
    [[nodiscard]] bool move_element(const Stride& stride) const {
        const Object* const moving = living(stride.b, Kind::element);
        const Object* const place = living(stride.c, Kind::set);
        if (moving == nullptr || place == nullptr) return false;
        ModelSet& set = *place->set;
        if (set.contains(*moving->element) == enters ||
            (enters && moving->kind != set.holds && set.holds != root_class))
            return false;
        enters ? set.add(*moving->element, tail, site_of(stride)) : set.remove(*moving->element, site_of(stride));
        return true;
    }

    [[nodiscard]] bool create(const Stride& stride) const {
        if (world_.kernel.tracer != nullptr || !world_.is_element_class(stride.index)) return false;
        interpreter_.current_ = stride.last;
        interpreter_.spend(Interpreter::cost_of_creating);
        Object& born = world_.create(stride.index);
        at(stride.c) = born.as_element();
        at({stride.a, Stride::Base::frame}) = born.as_element();
        return true;
    }
    [[nodiscard]] bool destroy(const Stride& stride) const {
        const Object* const going = living(stride.b, Kind::element);
        if (going == nullptr || going == &interpreter_.frame_->object() || going->element == &interpreter_.actor_ ||
            going->kind == main_class || !world_.is_element_class(going->kind))
            return false;
        going->element->destroy(site_of(stride));
        return true;
    }
    [[nodiscard]] bool sample_exponential(const Stride& stride) const {
        std::optional<Stream>& stream = world_.draws[stride.index].stream;
        if (!stream || !at(stride.b).is_numeric()) return false;
        interpreter_.current_ = stride.last;
        at({stride.a, Stride::Base::frame}) = Value::number(stream->exponential(at(stride.b).number()));
        return true;
    }
    [[nodiscard]] bool sample(const Stride& stride) const {
        std::optional<Stream>& stream = world_.draws[stride.index].stream;
        if (!stream || at(stride.b).kind() != Kind::distribution) return false;
        interpreter_.current_ = stride.last;
        const double drawn = at(stride.b).as<Chance>().distribution.sample(*stream, world_.kernel.now);
        at({stride.a, Stride::Base::frame}) = Value::number(drawn);
        return true;
    }
    [[nodiscard]] bool tell(const Stride& stride) const {
        if (at(stride.b).kind() != Kind::thing || !at(stride.c).is_still_number()) return false;
        interpreter_.current_ = stride.last;
        interpreter_.spend(Interpreter::cost_of_telling);
        return at(stride.b).as<Thing>().tell(static_cast<Word>(stride.index), at(stride.c).number());
    }

    // These end a chain, or may.

    [[gnu::flatten]] static Halt advance(Hurry& hurry, const Stride& stride) {
        const Value& delay = hurry.at(stride.b);
        if (!delay.is_still_number() || !(delay.number() >= 0)) [[unlikely]]
            return {&stride, Halt::Why::is_unusual};
        hurry.interpreter_.current_ = stride.last;
        if (hurry.interpreter_.sleep(delay.number(), hurry.may_skip_)) return {&stride, Halt::Why::waits};
        return stride.then(hurry, *stride.next);
    }
    static Halt jump(Hurry& hurry, const Stride& stride) {
        hurry.interpreter_.current_ = stride.last;
        hurry.interpreter_.spend(stride.index);
        return {stride.target, Halt::Why::goes_on};
    }
    template <bool wanted>
    static Halt jump_if(Hurry& hurry, const Stride& stride) {
        return hurry.is<wanted>(stride) ? jump(hurry, stride) : step<&Hurry::is<!wanted>>(hurry, stride);
    }
    static Halt loop_again(Hurry& hurry, const Stride& stride) {
        Value& left = hurry.at(stride.b);
        if (!left.is_still_number() || !(left.number() >= 2)) return {&stride, Halt::Why::is_unusual};
        left = Value::number(left.number() - 1);
        return {jump(hurry, stride).at + 1, Halt::Why::goes_on};  // Past the loop_test, which would pass.
    }

    std::array<std::byte*, 4> bases_;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    Interpreter& interpreter_;
    World& world_;
    bool may_skip_;
};

Stride::Action Hurry::action_of(Op op) {
    switch (op) {
        case Op::move: return step<&Hurry::move>;
        case Op::now: return step<&Hurry::now>;
        case Op::get_attribute: return step<&Hurry::get_attribute>;
        case Op::set_attribute: return step<&Hurry::set_attribute>;
        case Op::set_global: return step<&Hurry::set_global>;
        case Op::add: return step<&Hurry::compute<std::plus<>>>;
        case Op::subtract: return step<&Hurry::compute<std::minus<>>>;
        case Op::multiply: return step<&Hurry::compute<std::multiplies<>>>;
        case Op::divide: return step<&Hurry::compute<std::divides<>>>;
        case Op::less: return step<&Hurry::compute<std::less<>>>;
        case Op::less_equal: return step<&Hurry::compute<std::less_equal<>>>;
        case Op::equal: return step<&Hurry::compute<std::equal_to<>>>;
        case Op::unequal: return step<&Hurry::compute<std::not_equal_to<>>>;
        case Op::negation: return step<&Hurry::negate>;
        case Op::jump: return jump;
        case Op::jump_if: return jump_if<true>;
        case Op::jump_unless: return jump_if<false>;
        case Op::loop_test: return step<&Hurry::has_rounds_left>;
        case Op::loop_again: return loop_again;
        case Op::length: return step<&Hurry::ask_set<Op::length>>;
        case Op::is_empty: return step<&Hurry::ask_set<Op::is_empty>>;
        case Op::is_not_empty: return step<&Hurry::ask_set<Op::is_not_empty>>;
        case Op::first: return step<&Hurry::ask_set<Op::first>>;
        case Op::enter: return step<&Hurry::move_element<true>>;
        case Op::leave: return step<&Hurry::move_element<false>>;
        case Op::create: return step<&Hurry::create>;
        case Op::destroy: return step<&Hurry::destroy>;
        case Op::sample_family: return step<&Hurry::sample_exponential>;
        case Op::sample: return step<&Hurry::sample>;
        case Op::tell: return step<&Hurry::tell>;
        case Op::advance: return advance;
        case Op::advance_while: return step<&Hurry::is<false>>;
        case Op::advance_until: return step<&Hurry::is<true>>;
        default: return [](Hurry& /*hurry*/, const Stride& stride) { return Halt{&stride, Halt::Why::is_unusual}; };
    }
}

Stride::Action action_of(Op op) { return Hurry::action_of(op); }

// What the engine or the world refuses gets the time, the element and the line here.
Pause Interpreter::go() try {
    const Pause pause = readings_ == nullptr ? Hurry{*this}.run(next_) : perform(next_, SIZE_MAX);
    next_ = current_ + 1;
    return pause;
} catch (const InputError& error) {
    fail(error.what());
}

}  // namespace hawser::language
