// The life of elements, and the control of their processes.

#include "language/run/interpreter.hpp"

namespace hawser::language {

namespace {

constexpr std::size_t cost_of_control = 50;

}  // namespace

void Interpreter::create() {
    spend(cost_of_creating);
    const Index kind = current_->index;
    if (code_.classes[kind].form != Class::Form::element) [[unlikely]] {
        operand(Side::c) = result() = world_.components.create(kind).as_element();
        return;
    }
    // The engine would trace the birth without a line.
    if (world_.kernel.tracer == nullptr) [[likely]] {
        operand(Side::c) = result() = world_.create(kind).as_element();
        return;
    }
    Object* born = nullptr;
    {
        const Untraced untraced{world_.kernel};
        born = &world_.create(kind);
    }
    detail::Control::trace(*born->element, Action::create, {.by = subject()}, site());
    operand(Side::c) = result() = born->as_element();
}

Pause Interpreter::destroy() {
    if (operand(Side::b).kind() == Value::Kind::set) {
        world_.destroy_set(set(Side::b).object.as_set());
        return Pause::none;
    }
    Object& object = element(Side::b);
    if (object.kind == main_class) return finish(object);
    if (code_.classes[object.kind].form != Class::Form::element) [[unlikely]]
        fail("a DEVS model lasts to the end of the run; let its TimeAdvance give Forever");
    const bool is_own = object.element == &actor_;
    object.element->destroy(site());
    return is_own ? Pause::ended : Pause::none;
}

Pause Interpreter::finish(Object& object) {
    if (object.kind == main_class) {
        if (world_.would_end_too_soon()) {
            world_.doubt(written().whole,
                         "Finish ends the run before anything has happened; put an Advance before it, "
                         "such as Advance(1000), or leave it out");
        }
        world_.finished = true;
        world_.sim.stop();
    }
    const bool is_own = object.element == &actor_;
    // On oneself, finish() throws. Simply ending is quicker, but the trace would miss the line.
    if (!is_own || (world_.kernel.tracer != nullptr && actor_.status() == Status::current)) {
        object.element->finish(site());
    }
    return is_own ? Pause::ended : Pause::none;
}

void Interpreter::control() {
    const Object& object = element(Side::b);
    SimElement& target = *object.element;
    const Op op = current_->op;
    if (op == Op::cancel) {
        target.cancel(site());
        return;
    }
    const Time time = number(Side::c);
    if (time < world_.kernel.now) {
        fail(fmt::format("the time {} lies in the past; this takes a time on the clock, such as Now + {}",
                         format_number(time), quote(Side::c)));
    }
    if (op == Op::start && object.kind != root_class && code_.classes[object.kind].process == no_index) {
        fail(fmt::format("{} has no process to start; write {}.Process in the Process Section", target.name(),
                         code_.classes[object.kind].name));
    }
    spend(cost_of_control);
    switch (op) {
        case Op::start:
            target.start(time, {}, site());
            world_.note_start(object.kind);
            break;
        case Op::interrupt: target.interrupt(time, site()); break;
        case Op::resume: target.resume(time, {}, site()); break;
        default: target.proceed(time, site());
    }
}

Value Interpreter::latest() {
    const Index kind = current_->index;
    if (current_->c == 0 && world_.is_one_of_many(kind) && !world_.has_doubt(written().whole)) {
        world_.doubt(written().whole,
                     fmt::format("{0} means the newest {0}, but there are several; keep the one that is meant in an "
                                 "attribute, as My{0}: {0}, or take it from a set",
                                 code_.classes[kind].name));
    }
    return world_.latest[kind];
}

Value Interpreter::query() const {
    const auto asked = static_cast<Query>(current_->index);
    if (asked == Query::exists) {
        const Value& value = operand(Side::b);
        const bool exists = value.is_reference() && is_alive(value);
        if (exists) noted(value.object());
        return Value::truth(exists);
    }
    const Object& object = element(Side::b);
    const Status status = object.element->status();
    switch (asked) {
        case Query::name: return Value::text(object.element->name());
        case Query::serial: return Value::number(static_cast<double>(object.serial));
        case Query::is_scheduled: return Value::truth(status == Status::scheduled);
        case Query::is_waiting: return Value::truth(status == Status::waiting);
        case Query::is_passive: return Value::truth(status == Status::passive);
        case Query::is_interrupted: return Value::truth(status == Status::interrupted);
        default: return Value::truth(status == Status::finished);
    }
}

}  // namespace hawser::language
