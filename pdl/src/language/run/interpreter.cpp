// The loop over the instructions; jumps, calls and waits.
#include "language/run/interpreter.hpp"
#include <algorithm>
#include <cmath>
#include <functional>

namespace hawser::language {

namespace {

constexpr std::size_t deepest_calls = 100'000;
constexpr std::size_t most_registers = 4'000'000;

}  // namespace

Interpreter::Interpreter(World& world, Object& self, Index routine)
    : world_(world), code_(world.code), instructions_(code_.instructions.data()), file_(code_.source.file().c_str()),
      actor_(*self.element), current_(instructions_ + code_.routines[routine].start), next_(current_),
      stack_(code_.routines[routine].frame_size), frame_(stack_.data()),
      frame_size_(code_.routines[routine].frame_size) {
    frame_[0] = self.as_element();
}

void Interpreter::run_at_once(World& world, Index routine) {
    Interpreter interpreter{world, world.main(), routine};
    if (interpreter.go() != Pause::ended || interpreter.current_->op != Op::give_back) {
        interpreter.fail("a first value in the Definition Section cannot wait or Finish; do this in Main");
    }
}

Value Interpreter::run_for(World& world, Index routine, std::span<const Value> operands, std::string_view subject) {
    Interpreter interpreter{world, world.main(), routine};
    interpreter.subject_ = subject;
    const Routine& code = world.code.routines[routine];
    std::copy_n(operands.begin(), code.arguments.size() + 1, interpreter.frame_);
    try {
        interpreter.spend(code.end - code.start);
    } catch (const InputError& error) {
        interpreter.fail(error.what());
    }
    if (interpreter.go() != Pause::ended) interpreter.fail("this cannot wait, since it runs outside any process");
    return interpreter.current_->op == Op::give_back ? interpreter.operand(Side::b) : Value{};
}

std::optional<double> Interpreter::plot(World& world, Index routine, Time time) {
    const World::Work of_model = world.exchange_work({});
    std::optional<double> value;
    try {
        Interpreter interpreter{world, world.main(), routine};
        Readings readings;
        readings.span = {time, time};
        interpreter.readings_ = &readings;
        interpreter.go();
        value = interpreter.number(Side::b);
    } catch (const ModelError&) {
        value.reset();
    }
    world.exchange_work(of_model);
    return value;
}

void Interpreter::await(Index condition, std::string_view subject) {
    current_ = instructions_ + code_.conditions[condition].end;
    subject_ = subject;
}

bool Interpreter::wait_is_over(Readings& readings) {
    const Time now = world_.kernel.now;
    return compute_condition(readings, {awaited().polled ? std::nextafter(now, 0) : now, now});
}

// The instructions of a condition write to its temporaries only, so running them again disturbs nothing.
bool Interpreter::compute_condition(Readings& readings, Range span) {
    struct Restore {
        Interpreter& interpreter;
        const Instruction* wait;
        ~Restore() {
            while (interpreter.calls_.size() > depth) interpreter.leave_frame();
            interpreter.readings_ = nullptr;
            interpreter.current_ = wait;
        }
        std::size_t depth = interpreter.calls_.size();
    };
    const Restore restore{*this, current_};
    readings.things.clear();
    readings.courses.clear();
    readings.span = span;
    readings.alarm = forever;
    readings.bends = false;
    readings_ = &readings;
    const Instruction* start = instructions_ + awaited().start;
    try {
        return perform(start, SIZE_MAX) == Pause::ended;
    } catch (const InputError& error) {
        fail(error.what());
    }
}

bool Interpreter::waits_for_others() const {
    if (current_->op == Op::line_up) return operands().front().kind() == Value::Kind::none;
    return current_->op == Op::passivate || (!awaited().limited && !awaited().on_clock_alone);
}

std::string Interpreter::describe_wait() const {
    if (current_->op == Op::passivate) return "Resume";
    if (current_->op == Op::line_up) return code_.source.quote(written().whole);
    return fmt::format("{} to become {}", quote(Side::b), current_->op == Op::advance_until ? "true" : "false");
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
    const Variable& declared = code_.classes[owner.kind].attributes[owner.members[current_->index].slot];
    require_fit(operand(Side::c), declared.type, declared.name);
    held = operand(Side::c);
    owner.changed();
}

void Interpreter::set_global() {
    const Variable& declared = code_.globals[current_->index];
    require_fit(operand(Side::b), declared.type, declared.name);
    World::Global& global = world_.globals[current_->index];
    global.value = operand(Side::b);
    global.signal.changed();
}

// While a condition is computed again, `ended` says that its wait is over.
[[gnu::always_inline]] inline Pause Interpreter::advance() {
    const Value& given = operand(Side::b);
    if (current_->op == Op::advance && given.kind() != Value::Kind::truth && readings_ == nullptr) {
        const double delay = number(Side::b);
        if (delay < 0) [[unlikely]]
            fail_delay(delay);
        sleep(delay, false);
        return Pause::waiting;
    }
    if (holds() == (current_->op == Op::advance_until)) {
        if (readings_ != nullptr) return Pause::ended;
        if (current_->a != 0) result() = Value::truth(true);
        return Pause::none;
    }
    if (!awaited().pure) {
        fail(
            fmt::format("the condition of a wait may only look at the model, but {} draws, reads, waits or changes "
                        "something; keep the result in a variable first",
                        quote(Side::b)));
    }
    return current_->a != 0 ? Pause::clause : Pause::condition;
}

[[gnu::always_inline]] inline bool Interpreter::has_rounds_left() {
    if (is_moving(operand(Side::b))) [[unlikely]]
        operand(Side::b) = Value::number(whole_part(operand(Side::b), {-forever, forever}));
    return number(Side::b) >= 1;
}

// Texts, the clock and mistakes are left to `arithmetic`.
template <class Operation>
[[gnu::always_inline]] inline void Interpreter::compute(Operation operation) {
    if (operand(Side::b).is_still_number() && operand(Side::c).is_still_number()) [[likely]] {
        if (const double outcome = operation(operand(Side::b).number(), operand(Side::c).number());
            std::isfinite(outcome)) [[likely]] {
            result() = Value::number(outcome);
            return;
        }
    }
    result() = arithmetic();
}

Pause Interpreter::perform(const Instruction*& from, std::size_t count) {
    const Instruction* next = from;
    for (; count > 0; --count) {
        const Instruction& step = *(current_ = next++);
        switch (step.op) {
            case Op::constant: result() = world_.constants[step.index]; break;
            case Op::move: result() = operand(Side::b); break;
            case Op::get_global:
                noted(world_.globals[step.index].signal);
                result() = world_.globals[step.index].value;
                break;
            case Op::set_global: set_global(); break;
            case Op::get_attribute: result() = attribute(element(Side::b)); break;
            case Op::set_attribute: set_attribute(); break;
            case Op::now: result() = readings_ != nullptr ? time_since(0) : Value::number(world_.kernel.now); break;
            case Op::add: compute(std::plus{}); break;
            case Op::subtract: compute(std::minus{}); break;
            case Op::multiply: compute(std::multiplies{}); break;
            case Op::divide: compute(std::divides{}); break;

            case Op::whole_divide:
            case Op::modulo:
            case Op::power: result() = arithmetic(); break;
            case Op::less:
            case Op::less_equal: result() = Value::truth(compare()); break;
            case Op::equal: result() = Value::truth(same()); break;
            case Op::unequal: result() = Value::truth(!same()); break;
            case Op::negation: result() = Value::truth(!holds()); break;
            case Op::jump: next = jump_to(step.index); break;
            case Op::jump_if: next = holds() ? jump_to(step.index) : next; break;
            case Op::jump_unless: next = holds() ? next : jump_to(step.index); break;
            case Op::jump_if_given: next = world_.is_given(step.c) ? jump_to(step.index) : next; break;
            case Op::loop_test: next = has_rounds_left() ? next : jump_to(step.index); break;
            case Op::loop_again: {
                const bool counts = operand(Side::b).kind() == Value::Kind::number;
                if (counts) operand(Side::b) = Value::number(operand(Side::b).number() - 1);
                next = jump_to(counts ? step.index : step.c);
                break;
            }
            case Op::walk_on: next = walk_on() ? next : jump_to(step.index); break;
            case Op::find_sorted: next = find_sorted() ? instructions_ + step.index : next; break;
            case Op::call: next = call(step.index); break;
            case Op::call_member: next = call_member(); break;
            case Op::give_back:
                if (calls_.empty()) return Pause::ended;
                next = give_back();
                break;
            case Op::length: result() = Value::number(static_cast<double>(set(Side::b).size())); break;
            case Op::is_empty: result() = Value::truth(set(Side::b).empty()); break;
            case Op::is_not_empty: result() = Value::truth(!set(Side::b).empty()); break;
            case Op::first: {
                const ModelSet& asked = set(Side::b);
                result() = reference_to(asked.empty() ? nullptr : &asked.first());
                break;
            }
            case Op::enter: enter(); break;
            case Op::leave: leave(); break;
            case Op::create: create(); break;
            case Op::sample_family: result() = Value::number(sample_family()); break;
            case Op::advance:
            case Op::advance_while:
            case Op::advance_until:
                if (const Pause pause = advance(); pause != Pause::none) return pause;
                break;
            case Op::destroy:
                if (destroy() == Pause::ended) return Pause::ended;
                break;
            default:
                if (const Pause pause = perform_rare(); pause != Pause::none) return pause;
        }
    }
    from = next;
    return Pause::none;
}

Pause Interpreter::perform_rare() {
    const Index index = current_->index;
    switch (current_->op) {
        case Op::check: require_fit(operand(Side::b), code_.checks[index], "this place"); break;
        case Op::latest: result() = latest(); break;
        case Op::join: result() = join(); break;
        case Op::function: result() = apply_function(); break;
        case Op::is_a: result() = Value::truth(code_.is_a(element(Side::b).kind, index)); break;
        case Op::has_member:
            result() = Value::truth(operand(Side::b).kind() == Value::Kind::element &&
                                    element(Side::b).members[index].exists());
            break;
        case Op::query: result() = query(); break;
        case Op::contains: result() = Value::truth(contains()); break;
        case Op::is_in: result() = Value::truth(set(Side::c).contains(*element(Side::b).element)); break;
        case Op::open_walk: open_walk(); break;
        case Op::distribution: result() = distribution(); break;
        case Op::passivate: detail::Control::passivate(actor_, site()); return Pause::waiting;
        case Op::create_set:
        case Op::renew_set:
        case Op::lease: make_set(); break;
        case Op::start:
        case Op::interrupt:
        case Op::resume:
        case Op::proceed:
        case Op::cancel: control(); break;
        case Op::finish: return finish(element(Side::b));
        case Op::clear: set(Side::b).clear(site()); break;
        case Op::sample: result() = sample(); break;
        case Op::read: result() = read(); break;
        case Op::can_read: result() = Value::truth(world_.data_file(index).has_more()); break;
        case Op::write: write(); break;
        case Op::report: report(); break;
        case Op::reset_statistics:
            spend(world_.object_count());
            world_.sim.reset_statistics();
            break;
        case Op::ask:
        case Op::ask_average: result() = ask(); break;
        case Op::mark:
            if (world_.kernel.tracer != nullptr && readings_ == nullptr && !world_.has_worked_long())
                world_.kernel.trace(subject(), Action::line, {}, site());
            break;
        case Op::tell: tell(); break;
        case Op::make: result() = make(); break;
        case Op::get_item: result() = get_item(); break;
        case Op::set_item: set_item(); break;
        case Op::line_up: return Pause::clause;
        case Op::holding: result() = holding(); break;
        case Op::release: release(); break;
        case Op::schedule: schedule(); break;
        case Op::unschedule: spend(world_.agenda.cancel(index, operands())); break;
        case Op::send: send(); break;
        case Op::connect: connect(); break;
        case Op::adapt: operand(Side::c) = result() = world_.components.adapt(index, site()).as_element(); break;
        case Op::build: world_.components.build(element(Side::b)); break;
        case Op::intrude: world_.components.require_own_change(element(Side::b)); break;
        case Op::write_to: write_to(); break;

        case Op::rekey: world_.sorted_sets.note_change(*element(Side::b).element, index); break;
        default: result() = ask_set();
    }
    return Pause::none;
}

const Instruction* Interpreter::call(Index routine) {
    const Routine& callee = code_.routines[routine];
    const std::size_t count = current_->c;
    if (count != callee.arguments.size() + 1) {
        fail(fmt::format("{} takes {} arguments, but is given {}", callee.name, callee.arguments.size(), count - 1));
    }
    for (std::size_t i = 1; i < count; ++i) {
        require_fit(operands()[i], callee.arguments[i - 1].type, callee.arguments[i - 1].name);
    }
    const auto base = static_cast<std::size_t>(frame_ - stack_.data());
    const std::size_t needed = base + frame_size_ + callee.frame_size;
    if (calls_.size() >= deepest_calls || needed > most_registers) {
        fail(fmt::format("endless recursion: {} is called {} deep; let it Return before it calls itself again",
                         callee.name, calls_.size()));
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

const Instruction* Interpreter::give_back() {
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
