#include "language/run/interpreter.hpp"
#include <algorithm>
#include <cmath>
#include <functional>
#include "language/syntax/lexer.hpp"

namespace hawser::language {

Interpreter::Interpreter(World& its_world, Object& self, Index routine)
    : Context(its_world, self, routine), next_(current_), stack_(code.routines[routine].frame_size),
      frame_size_(code.routines[routine].frame_size) {
    frame_ = stack_.data();
    frame_[0] = self.as_element();
}

void Interpreter::run_at_once(World& world, Index routine) {
    Interpreter interpreter{world, world.main(), routine};
    if (interpreter.go() != Suspension::ended || interpreter.current_->op != Op::return_value) {
        interpreter.fail("a first value in the Definition Section cannot wait or Finish; do this in Main");
    }
}

Value Interpreter::run_for(World& world, Index routine, std::span<const Value> operands, std::string_view subject) {
    Interpreter interpreter{world, world.main(), routine};
    interpreter.subject_ = subject;
    const Routine& called = world.code.routines[routine];
    std::copy_n(operands.begin(), called.arguments.size() + 1, interpreter.frame_);
    try {
        interpreter.spend(called.end - called.start);
    } catch (const InputError& error) {
        interpreter.fail(error.what());
    }
    if (interpreter.go() != Suspension::ended) interpreter.fail("this cannot wait, since it runs outside any process");
    return interpreter.current_->op == Op::return_value ? interpreter.operand(Side::b) : Value{};
}

std::optional<double> Interpreter::plot(World& world, Index routine, Time time) {
    const Watchdog::Work of_model = world.watchdog.exchange_work({});
    std::optional<double> value;
    try {
        Interpreter interpreter{world, world.main(), routine};
        Evaluation evaluation;
        evaluation.span = {time, time};
        interpreter.evaluation_ = &evaluation;
        interpreter.go();
        value = interpreter.number(Side::b);
    } catch (const ModelError&) {
        value.reset();
    }
    world.watchdog.exchange_work(of_model);
    return value;
}

void Interpreter::await(Index condition, std::string_view subject) {
    current_ = instructions_ + code.conditions[condition].end;
    subject_ = subject;
}

bool Interpreter::wait_is_over(Evaluation& evaluation) {
    const Time now = world.kernel.now;
    return evaluate_condition(evaluation, {awaited().changes_unassigned ? std::nextafter(now, 0) : now, now});
}

// The instructions of a condition write to its temporaries only, so running them again disturbs nothing.
bool Interpreter::evaluate_condition(Evaluation& evaluation, Interval span) {
    struct Restore {
        Interpreter& interpreter;
        const Instruction* wait;
        ~Restore() {
            while (interpreter.calls_.size() > depth) interpreter.leave_frame();
            interpreter.evaluation_ = nullptr;
            interpreter.current_ = wait;
        }
        std::size_t depth = interpreter.calls_.size();
    };
    const Restore restore{*this, current_};
    evaluation.reads.clear();
    evaluation.dependences.clear();
    evaluation.span = span;
    evaluation.alarm = evaluation.steady_until = forever;
    evaluation.is_nonlinear = evaluation.rounds_alarm = evaluation.reads_ramp = false;
    evaluation_ = &evaluation;
    const Instruction* start = instructions_ + awaited().start;
    try {
        return perform(start, SIZE_MAX) == Suspension::ended;
    } catch (const InputError& error) {
        fail(error.what());
    }
}

bool Interpreter::waits_for_others() const {
    if (is_advance(current_->op)) return !awaited().limited && !awaited().on_clock_alone;
    return current_->op == Op::passivate || (current_->builtin->accepts_time_out && current_->op != Op::move_to &&
                                             (current_->index & WaitOptions::time_out) == 0);
}

std::string Interpreter::describe_wait() const {
    if (current_->op == Op::passivate) return "Resume";
    if (!is_advance(current_->op)) return quote();
    return fmt::format("{} to become {}", quote(Side::b), current_->op == Op::advance_until ? "true" : "false");
}

[[gnu::always_inline]] inline const Builtin& Interpreter::builtin_to_call() const {
    const Builtin& named = *current_->builtin;
    if (!is_builtin_object(named.owner)) return named;
    const Value& owner = operand(Side::b);
    if (owner.kind() != Value::Kind::builtin || owner.as<BuiltinObject>().type != named.owner)
        return member_of_actual_type();
    if (evaluation_ != nullptr) evaluation_->add_read(owner.as<BuiltinObject>().watched());
    return named;
}

const Builtin& Interpreter::member_of_actual_type() const {
    const Builtin& named = *current_->builtin;
    const Value& owner = operand(Side::b);
    const TypeId type = code.registry[named.owner].constructor ? code.classes[element(Side::b).kind].builtin
                                                               : object(owner, Side::b).type;
    if (code.registry.is_a(type, named.owner)) return named;
    // The compiler has checked the call by the first entry of this name, so the right one must be like it.
    const Builtin* const own = type != TypeId::element ? code.registry.find(type, key_of(named.name)) : nullptr;
    if (own != nullptr && own->parameters == named.parameters && own->result == named.result &&
        !own->wait == !named.wait && has_any(own->effects, side_effects) == has_any(named.effects, side_effects))
        return *own;
    fail("{} is {}, so {} {}", quote(Side::b), describe(owner), quote(),
         named.result == TypeId::nothing ? "cannot be done" : "has no value");
}

Process Interpreter::wait_in_builtin() {
    detail::Control::set_site(actor, site());
    const Builtin& builtin = builtin_to_call();
    return builtin.accepts_time_out ? builtin.wait(*this) : wait_in_cpp(builtin);
}

// A program's own function keeps references to the elements that it was given, so nobody may destroy those meanwhile.
Process Interpreter::wait_in_cpp(const Builtin& builtin) {
    struct Use {
        std::vector<Value> elements;
        ~Use() {
            for (const Value& element : elements) --element.object().users;
        }
    } use;
    for (std::size_t i = 0; i < count_positional(*this); ++i) {
        const Value& given = argument(i);
        if (given.kind() == Value::Kind::element && is_alive(given) && given.object().element != &actor)
            ++use.elements.emplace_back(given).object().users;
    }
    try {
        co_await builtin.wait(*this);
    } catch (...) {
        rethrow_at_line();
    }
}

void Interpreter::rethrow_at_line() const try { throw; } catch (const InputError& error) {
    fail(error.what());
} catch (const ModelError& error) {
    if (error.diagnostics || !is_library_call()) throw;
    fail(error.what());
} catch (const std::logic_error& error) {
    if (!is_library_call()) throw;
    fail(error.what());
}

void Interpreter::fail_no_member(const Object& owner) const {
    fail("{} is {}, which has no {} {}", quote(Side::b), owner.element->name(),
         current_->op == Op::call_member ? "method" : "attribute", code.member_names[current_->index]);
}

[[gnu::always_inline]] inline const Instruction* Interpreter::jump_to(Index target) {
    const Instruction* const next = instructions_ + target;
    if (next <= current_) spend(static_cast<std::size_t>(current_ - next) + 1);
    return next;
}

[[gnu::always_inline]] inline Value& Interpreter::attribute(Object& owner) const {
    const Index slot = owner.members[current_->index].slot;
    if (slot == no_index) [[unlikely]]
        fail_no_member(owner);
    return owner.attributes[slot];
}

[[gnu::always_inline]] inline void Interpreter::set_attribute() {
    Object& owner = element(Side::b);
    Value& held = attribute(owner);
    const Variable& declared = code.classes[owner.kind].attributes[owner.members[current_->index].slot];
    require_fit(operand(Side::c), declared.type, declared.name);
    held = operand(Side::c);
    owner.changed();
}

void Interpreter::set_global() {
    const Variable& declared = code.globals[current_->index];
    require_fit(operand(Side::b), declared.type, declared.name);
    World::Global& global = world.globals[current_->index];
    global.value = operand(Side::b);
    global.signal.changed();
}

// While a condition is computed again, `ended` means that the wait is over.
[[gnu::always_inline]] inline Suspension Interpreter::advance() {
    const Value& given = operand(Side::b);
    if (current_->op == Op::advance && given.kind() != Value::Kind::boolean && evaluation_ == nullptr) {
        const double delay = number(Side::b);
        if (delay < 0) [[unlikely]]
            fail(
                "{} is {}, but a wait cannot be negative; use Max(0, ...), or a distribution such as "
                "TruncatedNormal",
                quote(Side::b), format_number(delay));
        kernel_.sleep_until(detail::Control::core(actor), kernel_.time_after(delay, "advance", site()), {}, site());
        return Suspension::waiting;
    }
    if (holds() == (current_->op == Op::advance_until)) {
        if (evaluation_ != nullptr) return Suspension::ended;
        if (current_->a != 0) result() = Value::boolean(true);
        return Suspension::none;
    }
    if (!awaited().pure) {
        fail(
            "the condition of a wait may only look at the model, but {} draws, reads, waits or changes "
            "something; keep the result in a variable first",
            quote(Side::b));
    }
    return current_->a != 0 ? Suspension::limited_condition : Suspension::condition;
}

[[gnu::always_inline]] inline bool Interpreter::has_rounds_left() {
    if (depends_on_clock(operand(Side::b))) [[unlikely]]
        operand(Side::b) = Value::number(evaluation_->whole_part(operand(Side::b), {-forever, forever}));
    return number(Side::b) >= 1;
}

// Texts, the clock and mistakes are left to `arithmetic`.
template <class Operation>
[[gnu::always_inline]] inline void Interpreter::compute(Operation operation) {
    if (operand(Side::b).is_constant_number() && operand(Side::c).is_constant_number()) [[likely]] {
        if (const double outcome = operation(operand(Side::b).number(), operand(Side::c).number());
            std::isfinite(outcome)) [[likely]] {
            result() = Value::number(outcome);
            return;
        }
    }
    result() = arithmetic(*this);
}

Suspension Interpreter::perform(const Instruction*& from, std::size_t count) {
    const Instruction* next = from;
    for (; count > 0; --count) {
        const Instruction& step = *(current_ = next++);
        switch (step.op) {
            case Op::constant: result() = world.constants[step.index]; break;
            case Op::move: result() = operand(Side::b); break;
            case Op::get_global:
                watch(world.globals[step.index].signal);
                result() = world.globals[step.index].value;
                break;
            case Op::set_global: set_global(); break;
            case Op::get_attribute: result() = attribute(element(Side::b)); break;
            case Op::set_attribute: set_attribute(); break;
            case Op::now:
                result() = evaluation_ != nullptr ? evaluation_->time_since(0) : Value::number(world.kernel.now);
                break;
            case Op::add: compute(std::plus{}); break;
            case Op::subtract: compute(std::minus{}); break;
            case Op::multiply: compute(std::multiplies{}); break;
            case Op::divide: compute(std::divides{}); break;

            case Op::whole_divide:
            case Op::modulo:
            case Op::power: result() = arithmetic(*this); break;
            case Op::less:
            case Op::less_equal: result() = Value::boolean(is_less(*this)); break;
            case Op::equal: result() = Value::boolean(is_equal(*this)); break;
            case Op::unequal: result() = Value::boolean(!is_equal(*this)); break;
            case Op::negation: result() = Value::boolean(!holds()); break;
            case Op::jump: next = jump_to(step.index); break;
            case Op::jump_if: next = holds() ? jump_to(step.index) : next; break;
            case Op::jump_unless: next = holds() ? next : jump_to(step.index); break;
            case Op::jump_if_given: next = world.is_given(step.c) ? jump_to(step.index) : next; break;
            case Op::loop_test: next = has_rounds_left() ? next : jump_to(step.index); break;
            case Op::loop_again: {
                const bool counts = operand(Side::b).kind() == Value::Kind::number;
                if (counts) operand(Side::b) = Value::number(operand(Side::b).number() - 1);
                next = jump_to(counts ? step.index : step.c);
                break;
            }
            case Op::next_iteration:
                step.builtin->run(*this);
                if (result().kind() == Value::Kind::none) next = jump_to(step.index);
                break;
            case Op::call: next = call(step.index); break;
            case Op::call_member: next = call_member(); break;
            case Op::return_value:
                if (calls_.empty()) return Suspension::ended;
                next = return_value();
                break;
            case Op::length: result() = Value::number(static_cast<double>(set(Side::b).size())); break;
            case Op::is_empty: result() = Value::boolean(set(Side::b).empty()); break;
            case Op::is_not_empty: result() = Value::boolean(!set(Side::b).empty()); break;
            case Op::advance:
            case Op::advance_while:
            case Op::advance_until:
                if (const Suspension suspension = advance(); suspension != Suspension::none) return suspension;
                break;
            case Op::destroy:
            case Op::finish:
                step.builtin->run(*this);
                if (result().number() != 0) return Suspension::ended;
                break;
            case Op::check: require_fit(operand(Side::b), code.checks[step.index], "this place"); break;
            case Op::join: result() = join(*this); break;
            case Op::is_a: result() = Value::boolean(code.is_a(element(Side::b).kind, step.index)); break;
            case Op::has_member:
                result() = Value::boolean(operand(Side::b).kind() == Value::Kind::element &&
                                          element(Side::b).members[step.index].exists());
                break;
            case Op::passivate: detail::Control::passivate(actor, site()); return Suspension::waiting;
            case Op::trace_line: trace_line(); break;
            default:
                if (step.builtin->wait) return Suspension::builtin;
                if (step.builtin->update) spend(cost_of_updating);
                builtin_to_call().run(*this);
        }
    }
    from = next;
    return Suspension::none;
}

void Interpreter::trace_line() const {
    if (world.kernel.tracer != nullptr && evaluation_ == nullptr && !world.watchdog.has_worked_long())
        world.kernel.trace(subject(), Action::line, {}, site());
}

const Instruction* Interpreter::call(Index routine) {
    constexpr std::size_t deepest_calls = 100'000;
    constexpr std::size_t most_registers = 4'000'000;
    const Routine& callee = code.routines[routine];
    const std::size_t count = current_->c;
    if (count != callee.arguments.size() + 1) {
        fail("{} takes {} arguments, but is given {}", callee.name, callee.arguments.size(), count - 1);
    }
    require_arguments(callee);
    const auto base = static_cast<std::size_t>(frame_ - stack_.data());
    const std::size_t needed = base + frame_size_ + callee.frame_size;
    if (calls_.size() >= deepest_calls || needed > most_registers) {
        fail("endless recursion: {} is called {} deep; let it Return before it calls itself again", callee.name,
             calls_.size());
    }
    spend(callee.end - callee.start);
    if (stack_.size() < needed) stack_.resize(needed);
    calls_.push_back({current_, base, frame_size_});
    frame_ = stack_.data() + base + frame_size_;
    frame_size_ = callee.frame_size;
    std::copy_n(stack_.data() + base + current_->b, count, frame_);
    return instructions_ + callee.start;
}

const Instruction* Interpreter::call_member() {
    Object& owner = element(Side::b);
    const Member& member = owner.members[current_->index];
    if (member.routine != no_index) return call(member.routine);
    if (current_->c > 1) fail_no_member(owner);
    result() = attribute(owner);
    return current_ + 1;
}

const Instruction* Interpreter::return_value() {
    Value given = operand(Side::b);
    leave_frame();
    result() = std::move(given);
    return current_ + 1;
}

void Interpreter::leave_frame() {
    std::fill_n(frame_, frame_size_, Value{});
    const Call& caller = calls_.back();
    current_ = caller.from;
    frame_ = stack_.data() + caller.base;
    frame_size_ = caller.frame_size;
    calls_.pop_back();
}

}  // namespace hawser::language
