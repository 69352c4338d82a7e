// The interpreter's fast path. It knows the usual case of the commonest instructions, and hands all else to `perform`
// before it has changed anything. So errors, traces and the clock in conditions are handled in one place only.
//
// The code is threaded: each handler ends by calling the next, which an optimising compiler turns into a jump. The
// processor predicts those far better than the one jump of a switch. Chains are short, so no build runs out of stack.
#include <cmath>
#include <functional>
#include <hawser/engine/detail/random/sampler.hpp>
#include "language/run/interpreter.hpp"

namespace hawser::language {

class FastPath {
public:
    explicit FastPath(Interpreter& interpreter)
        : interpreter_(interpreter), world_(interpreter.world),
          may_skip_(world_.kernel.current == &detail::Control::core(interpreter.actor) &&
                    interpreter.subject_.empty()) {
        set_base(FusedInstruction::Base::constants, world_.constants.data());
        set_base(FusedInstruction::Base::globals, &world_.globals.front().value);
    }

    [[gnu::always_inline]] Suspension run(const Instruction* next) {
        const FusedInstruction* const fused_code = world_.fused_code.data();
        while (true) {
            const FusedInstruction* fused = fused_code + (next - interpreter_.instructions_);
            if (fused->op != FusedInstruction::general && take_frame()) {
                ChainEnd end{fused, ChainEnd::Why::goes_on};
                while (end.why == ChainEnd::Why::goes_on) end = end.at->own(*this, *end.at);
                if (end.why == ChainEnd::Why::waits) return Suspension::waiting;
                fused = end.at;
                next = fused->first;
            }
            if (const Suspension suspension = interpreter_.perform(next, fused->length); suspension != Suspension::none)
                return suspension;
        }
    }

    static QuickForm form_of(const Code& code, const Instruction& one);

private:
    using Kind = Value::Kind;

    /// False if Self is gone, and its attributes with it.
    bool take_frame() {
        Value& self = *interpreter_.frame_;
        if (self.kind() != Kind::element || !is_alive(self)) return false;
        set_base(FusedInstruction::Base::frame, &self);
        set_base(FusedInstruction::Base::own_attributes, self.object().attributes.data());
        return true;
    }
    void set_base(FusedInstruction::Base base, Value* first) {
        bases_[static_cast<std::size_t>(base)] = reinterpret_cast<std::byte*>(first);
    }
    [[nodiscard]] Value& at(FusedInstruction::Address address) const {
        return *reinterpret_cast<Value*>(bases_[static_cast<std::size_t>(address.base)] + address.offset);
    }
    [[nodiscard]] Object* living(FusedInstruction::Address address, Kind kind) const {
        const Value& value = at(address);
        return value.kind() == kind && is_alive(value) ? &value.object() : nullptr;
    }
    [[nodiscard]] Site site_of(const FusedInstruction& fused) const {
        interpreter_.current_ = fused.last;
        return interpreter_.site();
    }
    /// Releasing a payload is a call, for which every handler would have to save registers.
    [[nodiscard]] bool give(const FusedInstruction& fused, const Value& value) const {
        Value& result = at({fused.a, FusedInstruction::Base::frame});
        if (result.has_payload() || value.has_payload()) return false;
        result = value;
        return true;
    }

    template <bool (FastPath::*attempt)(const FusedInstruction&) const>
    [[gnu::flatten]] static ChainEnd step(FastPath& path, const FusedInstruction& fused) {
        if (!(path.*attempt)(fused)) [[unlikely]]
            return {&fused, ChainEnd::Why::is_unusual};
        return fused.then(path, *fused.next);
    }

    // Each of these gives false if it is not the usual case.

    [[nodiscard]] bool move(const FusedInstruction& fused) const { return give(fused, at(fused.b)); }
    [[nodiscard]] bool now(const FusedInstruction& fused) const {
        return give(fused, Value::number(world_.kernel.now));
    }
    [[nodiscard]] bool negate(const FusedInstruction& fused) const {
        return at(fused.b).is_numeric() && give(fused, Value::boolean(at(fused.b).number() == 0));
    }
    template <bool wanted>
    [[nodiscard]] bool is(const FusedInstruction& fused) const {
        return at(fused.b).is_numeric() && (at(fused.b).number() != 0) == wanted;
    }
    [[nodiscard]] bool has_rounds_left(const FusedInstruction& fused) const {
        return at(fused.b).is_numeric() && at(fused.b).number() >= 1;
    }

    template <class Operation>
    [[nodiscard]] bool compute(const FusedInstruction& fused) const {
        const Value& left = at(fused.b);
        const Value& right = at(fused.c);
        if (!left.is_constant_number() || !right.is_constant_number()) return false;
        const auto outcome = Operation{}(left.number(), right.number());
        if constexpr (std::is_same_v<decltype(outcome), const bool>) {
            return give(fused, Value::boolean(outcome));
        } else {
            return std::isfinite(outcome) && give(fused, Value::number(outcome));
        }
    }

    [[nodiscard]] bool get_attribute(const FusedInstruction& fused) const {
        const Object* const owner = living(fused.b, Kind::element);
        const Index slot = owner != nullptr ? owner->members[fused.index].slot : no_index;
        return slot != no_index && give(fused, owner->attributes[slot]);
    }
    [[nodiscard]] bool set_attribute(const FusedInstruction& fused) const {
        Object* const owner = living(fused.b, Kind::element);
        const Index slot = owner != nullptr ? owner->members[fused.index].slot : no_index;
        return slot != no_index && assign(owner->attributes[slot], owner->declared[slot].type, at(fused.c), *owner);
    }
    [[nodiscard]] bool set_global(const FusedInstruction& fused) const {
        World::Global& global = world_.globals[fused.index];
        return assign(global.value, world_.code.globals[fused.index].type, at(fused.b), global.signal);
    }
    [[nodiscard]] static bool assign(Value& place, Type type, const Value& value, const Signal& signal) {
        if (!admits_quickly(type, value)) return false;
        place = value;
        signal.changed();
        return true;
    }

    template <Op op>
    [[nodiscard]] bool ask_set(const FusedInstruction& fused) const {
        const Object* const asked = living(fused.b, Kind::set);
        if (asked == nullptr) return false;
        const ModelSet& set = *asked->set;
        if (op == Op::length) return give(fused, Value::number(static_cast<double>(set.size())));
        if (op != Op::first) return give(fused, Value::boolean(set.empty() == (op == Op::is_empty)));
        Object* const first = set.empty() ? nullptr : world_.objects.of_plain(set.first());
        return first != nullptr && give(fused, first->as_element());
    }

    template <bool enters>
    [[nodiscard]] bool move_element(const FusedInstruction& fused) const {
        const Object* const moving = living(fused.b, Kind::element);
        const Object* const place = living(fused.c, Kind::set);
        if (moving == nullptr || place == nullptr) return false;
        ModelSet& set = *place->set;
        if (set.contains(*moving->element) == enters ||
            (enters && moving->kind != set.holds && set.holds != root_class))
            return false;
        enters ? set.add(*moving->element, tail, site_of(fused)) : set.remove(*moving->element, site_of(fused));
        return true;
    }

    [[nodiscard]] bool create(const FusedInstruction& fused) const {
        if (world_.kernel.tracer != nullptr || !world_.objects.is_plain(fused.index)) return false;
        interpreter_.current_ = fused.last;
        interpreter_.spend(cost_of_creating);
        Object& created = world_.objects.create_plain(fused.index, world_.sim);
        at(fused.c) = created.as_element();
        at({fused.a, FusedInstruction::Base::frame}) = created.as_element();
        return true;
    }
    [[nodiscard]] bool destroy(const FusedInstruction& fused) const {
        const Object* const going = living(fused.b, Kind::element);
        if (going == nullptr || going->users > 0 || going == &interpreter_.frame_->object() ||
            going->element == &interpreter_.actor || going->kind == main_class || !world_.objects.is_plain(going->kind))
            return false;
        going->element->destroy(site_of(fused));
        return true;
    }
    [[nodiscard]] bool sample_exponential(const FusedInstruction& fused) const {
        std::optional<Stream>& stream = world_.draws[fused.index].stream;
        if (!stream || !at(fused.b).is_numeric()) return false;
        interpreter_.current_ = fused.last;
        at({fused.a, FusedInstruction::Base::frame}) = Value::number(stream->exponential(at(fused.b).number()));
        return true;
    }
    [[nodiscard]] bool sample(const FusedInstruction& fused) const {
        std::optional<Stream>& stream = world_.draws[fused.index].stream;
        if (!stream || at(fused.b).kind() != Kind::distribution) return false;
        interpreter_.current_ = fused.last;
        const double drawn = at(fused.b).as<DistributionValue>().distribution.sample(*stream, world_.kernel.now);
        at({fused.a, FusedInstruction::Base::frame}) = Value::number(drawn);
        return true;
    }
    [[nodiscard]] bool update(const FusedInstruction& fused) const {
        if (at(fused.b).kind() != Kind::builtin || !at(fused.c).is_constant_number()) return false;
        const Builtin& builtin = *fused.last->builtin;
        if (at(fused.b).as<BuiltinObject>().type != builtin.owner) return false;
        interpreter_.current_ = fused.last;
        interpreter_.spend(cost_of_updating);
        builtin.update(at(fused.b).as<BuiltinObject>(), at(fused.c).number());
        return true;
    }

    // These handlers may end a chain.

    [[gnu::flatten]] static ChainEnd advance(FastPath& path, const FusedInstruction& fused) {
        const Value& delay = path.at(fused.b);
        if (!delay.is_constant_number() || !(delay.number() >= 0)) [[unlikely]]
            return {&fused, ChainEnd::Why::is_unusual};
        // Without a call to the trace, this handler has fewer registers to save.
        if (detail::Control::kernel(path.interpreter_.actor).tracer != nullptr) [[unlikely]]
            return {&fused, ChainEnd::Why::is_unusual};
        path.interpreter_.current_ = fused.last;
        if (path.interpreter_.sleep(delay.number(), path.may_skip_)) return {&fused, ChainEnd::Why::waits};
        return fused.then(path, *fused.next);
    }
    static ChainEnd jump(FastPath& path, const FusedInstruction& fused) {
        path.interpreter_.current_ = fused.last;
        path.interpreter_.spend(fused.index);
        return {fused.target, ChainEnd::Why::goes_on};
    }
    template <bool wanted>
    static ChainEnd jump_if(FastPath& path, const FusedInstruction& fused) {
        return path.is<wanted>(fused) ? jump(path, fused) : step<&FastPath::is<!wanted>>(path, fused);
    }
    static ChainEnd loop_again(FastPath& path, const FusedInstruction& fused) {
        Value& left = path.at(fused.b);
        if (!left.is_constant_number() || !(left.number() >= 2)) return {&fused, ChainEnd::Why::is_unusual};
        left = Value::number(left.number() - 1);
        return {jump(path, fused).at + 1, ChainEnd::Why::goes_on};  // Past the loop_test, which would pass.
    }

    std::array<std::byte*, 4> bases_;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    Interpreter& interpreter_;
    World& world_;
    bool may_skip_;
};

QuickForm FastPath::form_of(const Code& code, const Instruction& one) {
    const auto only_if = [](bool is_usual, QuickForm form) { return is_usual ? form : QuickForm{}; };
    switch (one.op) {
        case Op::move: return {step<&FastPath::move>, 1};
        case Op::now: return {step<&FastPath::now>, 0};
        case Op::get_attribute: return {step<&FastPath::get_attribute>, 1};
        case Op::set_attribute: return {step<&FastPath::set_attribute>, 2};
        case Op::set_global: return {step<&FastPath::set_global>, 1};
        case Op::add: return {step<&FastPath::compute<std::plus<>>>, 2};
        case Op::subtract: return {step<&FastPath::compute<std::minus<>>>, 2};
        case Op::multiply: return {step<&FastPath::compute<std::multiplies<>>>, 2};
        case Op::divide: return {step<&FastPath::compute<std::divides<>>>, 2};
        case Op::less: return {step<&FastPath::compute<std::less<>>>, 2};
        case Op::less_equal: return {step<&FastPath::compute<std::less_equal<>>>, 2};
        case Op::equal: return {step<&FastPath::compute<std::equal_to<>>>, 2};
        case Op::unequal: return {step<&FastPath::compute<std::not_equal_to<>>>, 2};
        case Op::negation: return {step<&FastPath::negate>, 1};
        case Op::jump: return {jump, 0};
        case Op::jump_if: return {jump_if<true>, 1};
        case Op::jump_unless: return {jump_if<false>, 1};
        case Op::loop_test: return {step<&FastPath::has_rounds_left>, 0};
        case Op::loop_again: return {loop_again, 0};
        case Op::length: return {step<&FastPath::ask_set<Op::length>>, 1};
        case Op::is_empty: return {step<&FastPath::ask_set<Op::is_empty>>, 1};
        case Op::is_not_empty: return {step<&FastPath::ask_set<Op::is_not_empty>>, 1};
        case Op::first: return {step<&FastPath::ask_set<Op::first>>, 1};
        case Op::enter:
            return only_if(static_cast<SetPosition>(one.index) == SetPosition::tail,
                           {step<&FastPath::move_element<true>>, 2});
        case Op::leave: return {step<&FastPath::move_element<false>>, 2};
        case Op::create: return {step<&FastPath::create>, 0};
        case Op::destroy: return {step<&FastPath::destroy>, 1};
        case Op::sample_family:
            return only_if(code.draws[one.index].family->name == "exponential",
                           {step<&FastPath::sample_exponential>, 1});
        case Op::sample: return {step<&FastPath::sample>, 1};
        case Op::advance: return {advance, 1};
        case Op::advance_while: return only_if(one.a == 0, {step<&FastPath::is<false>>, 1});
        case Op::advance_until: return only_if(one.a == 0, {step<&FastPath::is<true>>, 1});
        default: return only_if(one.builtin != nullptr && one.builtin->update, {step<&FastPath::update>, 2});
    }
}

QuickForm quick_form(const Code& code, const Instruction& one) { return FastPath::form_of(code, one); }

Suspension Interpreter::go() try {
    const Suspension suspension = evaluation_ == nullptr ? FastPath{*this}.run(next_) : perform(next_, SIZE_MAX);
    next_ = current_ + 1;
    return suspension;
} catch (...) {
    rethrow_at_line();
}

}  // namespace hawser::language
