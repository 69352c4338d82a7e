// The quick loop. It knows the usual case of the commonest instructions, and hands all else to `perform`, before it has
// changed anything. So errors, traces and the clock in conditions have one home.
#include <cmath>
#include <functional>
#include "language/run/interpreter.hpp"

namespace hawser::language {

namespace {

using Kind = Value::Kind;

class Operands {
public:
    explicit Operands(World& world) {
        set_base(Stride::Base::constants, world.constants.data());
        set_base(Stride::Base::globals, &world.globals.front().value);
    }

    /// False if Self is gone, and its attributes with it.
    [[nodiscard]] bool enter(Value* frame) {
        if (frame->kind() != Kind::element || !is_alive(*frame)) return false;
        set_base(Stride::Base::frame, frame);
        set_base(Stride::Base::own_attributes, frame->object().attributes.data());
        return true;
    }

    Value& operator[](Stride::Address at) const {
        return *reinterpret_cast<Value*>(bases_[static_cast<std::size_t>(at.base)] + at.offset);
    }
    [[nodiscard]] Value& result(const Stride& stride) const { return (*this)[{stride.a, Stride::Base::frame}]; }
    [[nodiscard]] Object* living(Stride::Address at, Kind kind) const {
        const Value& value = (*this)[at];
        return value.kind() == kind && is_alive(value) ? &value.object() : nullptr;
    }

private:
    void set_base(Stride::Base base, Value* first) {
        bases_[static_cast<std::size_t>(base)] = reinterpret_cast<std::byte*>(first);
    }

    std::array<std::byte*, 4> bases_;  // NOLINT(cppcoreguidelines-pro-type-member-init)
};

// Each of these gives false if it is not the usual case.

template <class Operation>
[[gnu::always_inline]] inline bool compute(const Operands& values, const Stride& stride, Operation operation) {
    const Value& left = values[stride.b];
    const Value& right = values[stride.c];
    if (!left.is_still_number() || !right.is_still_number()) [[unlikely]]
        return false;
    const auto outcome = operation(left.number(), right.number());
    if constexpr (std::is_same_v<decltype(outcome), const bool>) {
        values.result(stride) = Value::truth(outcome);
    } else {
        if (!std::isfinite(outcome)) [[unlikely]]
            return false;
        values.result(stride) = Value::number(outcome);
    }
    return true;
}

template <class Answer>
[[gnu::always_inline]] inline bool ask_of_set(const Operands& values, const Stride& stride, Answer answer) {
    const Object* const asked = values.living(stride.b, Kind::set);
    if (asked == nullptr) [[unlikely]]
        return false;
    values.result(stride) = answer(*asked->set);
    return true;
}

[[gnu::always_inline]] inline bool get_attribute(const Operands& values, const Stride& stride) {
    const Object* const owner = values.living(stride.b, Kind::element);
    if (owner == nullptr || owner->members[stride.index].slot == no_index) [[unlikely]]
        return false;
    values.result(stride) = owner->attributes[owner->members[stride.index].slot];
    return true;
}

[[gnu::always_inline]] inline bool set_attribute(const Operands& values, const Stride& stride) {
    Object* const owner = values.living(stride.b, Kind::element);
    if (owner == nullptr) [[unlikely]]
        return false;
    const Member& member = owner->members[stride.index];
    if (member.slot == no_index || !World::plainly_admits(owner->declared[member.slot].type, values[stride.c])) [[unlikely]]
        return false;
    owner->attributes[member.slot] = values[stride.c];
    owner->changed();
    return true;
}

[[gnu::always_inline]] inline bool set_global(World& world, const Value& value, Index index) {
    if (!World::plainly_admits(world.code.globals[index].type, value)) [[unlikely]]
        return false;
    world.globals[index].value = value;
    world.globals[index].signal.changed();
    return true;
}

[[gnu::always_inline]] inline bool move_element(const Operands& values, const Stride& stride, Site site, bool enters) {
    const Object* const moving = values.living(stride.b, Kind::element);
    const Object* const place = values.living(stride.c, Kind::set);
    if (moving == nullptr || place == nullptr) [[unlikely]]
        return false;
    ModelSet& set = *place->set;
    if (set.contains(*moving->element) == enters || (enters && moving->kind != set.holds && set.holds != root_class))
        [[unlikely]]
        return false;
    enters ? set.add(*moving->element, tail, site) : set.remove(*moving->element, site);
    return true;
}

}  // namespace

// NOLINTNEXTLINE(readability-function-cognitive-complexity): one flat switch.
[[gnu::always_inline]] inline Pause Interpreter::hurry(const Instruction* next) {
    World& world = world_;
    const Stride* const strides = world.strides.data();
    const bool may_skip = world.kernel.current == &detail::Control::core(actor_) && subject_.empty();
    Operands values{world};
    if (!values.enter(frame_)) return perform(next, SIZE_MAX);

    const Stride* stride = strides + (next - instructions_);
    const auto site_of_stride = [&] {
        current_ = stride->last;
        return site();
    };
    const auto jump = [&] {
        current_ = stride->last;
        spend(stride->index);
        stride = stride->target;
    };
    while (true) {
        bool done = true;
        switch (stride->op) {
            case Op::move: values.result(*stride) = values[stride->b]; break;
            case Op::now: values.result(*stride) = Value::number(world.kernel.now); break;
            case Op::get_attribute: done = get_attribute(values, *stride); break;
            case Op::set_attribute: done = language::set_attribute(values, *stride); break;
            case Op::set_global: done = language::set_global(world, values[stride->b], stride->index); break;
            case Op::add: done = language::compute(values, *stride, std::plus{}); break;
            case Op::subtract: done = language::compute(values, *stride, std::minus{}); break;
            case Op::multiply: done = language::compute(values, *stride, std::multiplies{}); break;
            case Op::divide: done = language::compute(values, *stride, std::divides{}); break;
            case Op::less: done = language::compute(values, *stride, std::less{}); break;
            case Op::less_equal: done = language::compute(values, *stride, std::less_equal{}); break;
            case Op::equal: done = language::compute(values, *stride, std::equal_to{}); break;
            case Op::unequal: done = language::compute(values, *stride, std::not_equal_to{}); break;
            case Op::negation:
                done = values[stride->b].is_numeric();
                if (done) values.result(*stride) = Value::truth(values[stride->b].number() == 0);
                break;
            case Op::jump: jump(); continue;
            case Op::jump_if:
            case Op::jump_unless:
                done = values[stride->b].is_numeric();
                if (!done || (values[stride->b].number() != 0) != (stride->op == Op::jump_if)) break;
                jump();
                continue;
            case Op::loop_test: done = values[stride->b].is_numeric() && values[stride->b].number() >= 1; break;
            case Op::loop_again: {
                Value& left = values[stride->b];
                done = left.is_still_number() && left.number() >= 2;
                if (!done) break;
                left = Value::number(left.number() - 1);
                jump();
                ++stride;  // Past the loop_test, which would pass.
                continue;
            }
            case Op::length:
                done = ask_of_set(values, *stride,
                                  [](const ModelSet& set) { return Value::number(static_cast<double>(set.size())); });
                break;
            case Op::is_empty:
                done = ask_of_set(values, *stride, [](const ModelSet& set) { return Value::truth(set.empty()); });
                break;
            case Op::is_not_empty:
                done = ask_of_set(values, *stride, [](const ModelSet& set) { return Value::truth(!set.empty()); });
                break;
            case Op::first:
                current_ = stride->last;
                done = ask_of_set(values, *stride, [&](const ModelSet& set) {
                    return set.empty() ? Value{} : world.object_of(set.first()).as_element();
                });
                break;
            case Op::enter: done = move_element(values, *stride, site_of_stride(), true); break;
            case Op::leave: done = move_element(values, *stride, site_of_stride(), false); break;
            case Op::create: {
                done = world.kernel.tracer == nullptr && world.is_element_class(stride->index);
                if (!done) break;
                current_ = stride->last;
                spend(cost_of_creating);
                Object& born = world.create(stride->index);
                values[stride->c] = born.as_element();
                values.result(*stride) = born.as_element();
                break;
            }
            case Op::destroy: {
                const Object* const going = values.living(stride->b, Kind::element);
                done = going != nullptr && going != &frame_->object() && going->element != &actor_ &&
                       going->kind != main_class && world.is_element_class(going->kind);
                if (done) going->element->destroy(site_of_stride());
                break;
            }
            case Op::sample_family: {
                std::optional<Stream>& stream = world.draws[stride->index].stream;
                done = stream && values[stride->b].is_numeric();
                current_ = stride->last;
                if (done) values.result(*stride) = Value::number(stream->exponential(values[stride->b].number()));
                break;
            }
            case Op::advance: {
                const Value& delay = values[stride->b];
                done = delay.is_still_number() && delay.number() >= 0;
                current_ = stride->last;
                if (done && sleep(delay.number(), may_skip)) return Pause::waiting;
                break;
            }
            case Op::advance_while: done = values[stride->b].is_numeric() && values[stride->b].number() == 0; break;
            case Op::advance_until: done = values[stride->b].is_numeric() && values[stride->b].number() != 0; break;
            default: done = false;
        }
        if (done) [[likely]] {
            stride = stride->next;
            continue;
        }
        next = instructions_ + (stride - strides);
        if (const Pause pause = perform(next, stride->length); pause != Pause::none) return pause;
        if (!values.enter(frame_)) return perform(next, SIZE_MAX);
        stride = strides + (next - instructions_);
    }
}

// What the engine or the world refuses gets the time, the element and the line here.
Pause Interpreter::go() try {
    const Pause pause = readings_ == nullptr ? hurry(next_) : perform(next_, SIZE_MAX);
    next_ = current_ + 1;
    return pause;
} catch (const InputError& error) {
    fail(error.what());
}

}  // namespace hawser::language
