// The instructions on sets.

#include <algorithm>
#include "language/run/interpreter.hpp"

namespace hawser::language {

namespace {

using Kind = Value::Kind;

/// The position of a loop over a set.
struct Walk final : Payload {
    explicit Walk(ModelSet& through) : set(through.object.as_set()), at(through.begin()) {}
    Value set;
    ModelSet::iterator at;
    bool begun = false;
};

/// Destroys a routine's own set when the routine ends, in whichever way.
struct Lease final : Payload {
    Lease(World& its_world, Value leased) : world(its_world), set(std::move(leased)) {}
    ~Lease() override { world.destroy_set(set); }
    World& world;
    Value set;
};

double figure_of(const ModelSet& set, SetFigure figure) {
    switch (figure) {
        case SetFigure::mean_length: return set.mean_length();
        case SetFigure::max_length: return static_cast<double>(set.max_length());
        case SetFigure::min_length: return static_cast<double>(set.min_length());
        case SetFigure::mean_time: return set.mean_time();
        case SetFigure::max_time: return set.max_time();
        case SetFigure::min_time: return set.min_time();
        case SetFigure::completed: break;
    }
    return static_cast<double>(set.completed());
}

}  // namespace

[[gnu::always_inline]] inline SimElement& Interpreter::member(Side of_element, Side of_set) const {
    SimElement& asked = *element(of_element).element;
    if (const ModelSet& in = set(of_set); !in.contains(asked)) [[unlikely]] {
        fail(fmt::format(
            "{} is not in {}; test IsIn({}) first, or if another server took it too, Leave before the Advance",
            asked.name(), in.watched_name(), quote(of_set)));
    }
    return asked;
}

void Interpreter::leave() {
    SimElement& leaving = member(Side::b, Side::c);
    operand(Side::c).object().set->remove(leaving, site());
}

void Interpreter::enter() {
    const Object& object = element(Side::b);
    SimElement& entering = *object.element;
    ModelSet& into = set(Side::c);
    if (object.kind != into.holds && !code_.is_a(object.kind, into.holds)) [[unlikely]] {
        fail(fmt::format("{} cannot enter {}, which is {}", entering.name(), into.watched_name(),
                         code_.describe({Sort::set, into.holds})));
    }
    if (into.contains(entering)) [[unlikely]] {
        fail(fmt::format("{} is already in {}; to move it, let it Leave first", entering.name(), into.watched_name()));
    }
    if (static_cast<Place>(current_->index) == Place::tail) [[likely]] {
        into.add(entering, tail, site());
    } else {
        enter_next_to(entering, into);
    }
}

void Interpreter::enter_next_to(SimElement& entering, ModelSet& into) {
    const auto place = static_cast<Place>(current_->index);
    const Value& other = frame_[current_->a];
    if (place == Place::head || (place == Place::sorted && other.kind() == Kind::none)) {
        into.add(entering, head, site());
    } else if (other.kind() != Kind::element || !is_alive(other) || !into.contains(*other.object().element)) {
        fail(fmt::format("After and Before need an element of {}, but {} is {}", into.watched_name(),
                         code_.source.quote(written().whole), in_words(other)));
    } else if (place == Place::before) {
        into.add(entering, before(*other.object().element), site());
    } else {
        into.add(entering, after(*other.object().element), site());
    }
}

// What is empty or destroyed is in no set.
bool Interpreter::contains() const {
    const ModelSet& asked = set(Side::c);
    const Value& value = operand(Side::b);
    if (value.kind() == Kind::none || (value.kind() == Kind::element && !is_alive(value))) return false;
    return asked.contains(*living(Side::b, Kind::element).element);
}

Value Interpreter::ask_set() const {
    const Op op = current_->op;
    if (op == Op::set_figure) return Value::number(figure_of(set(Side::b), static_cast<SetFigure>(current_->index)));
    if (op == Op::last) return reference_to(set(Side::b).empty() ? nullptr : &set(Side::b).last());
    // Of A.Successor(B) the compiler may not know which is the set.
    const bool turned = operand(Side::b).kind() == Kind::set;
    const SimElement& asked = turned ? member(Side::c, Side::b) : member(Side::b, Side::c);
    ModelSet& in = set(turned ? Side::b : Side::c);
    if (op <= Op::predecessor && current_->index == 0) count_step(in);
    switch (op) {
        case Op::successor: return reference_to(in.successor(asked));
        case Op::predecessor: return reference_to(in.predecessor(asked));
        case Op::set_time: return Value::number(asked.set_time(in));
        default: return readings_ != nullptr ? time_since(asked.set_time(in)) : Value::number(asked.time_in(in));
    }
}

void Interpreter::make_set() {
    constexpr std::size_t cost = 200;
    spend(cost);
    const Value& old = operand(Side::b);
    const bool renews = current_->op == Op::renew_set && old.kind() == Kind::set && is_alive(old);
    if (current_->op == Op::lease) {
        result() = Value::holding(Kind::hidden, std::make_unique<Lease>(world_, old));
    } else if (!renews || !old.object().set->is_unused()) {
        result() = world_.create_set(renews ? old.object().set->origin : current_->index).as_set();
    }
}

void Interpreter::open_walk() { result() = Value::holding(Kind::hidden, std::make_unique<Walk>(set(Side::b))); }

bool Interpreter::walk_on() {
    Walk& walk = operand(Side::b).as<Walk>();
    if (std::exchange(walk.begun, true)) ++walk.at;
    if (is_alive(walk.set)) count_step(*walk.set.object().set);
    result() = reference_to(walk.at.operator->());
    return result().kind() != Kind::none;
}

// Long walks for each element that comes, with a comparison on the way, are an order kept by hand.
void Interpreter::count_step(ModelSet& walked) const {
    constexpr std::uint64_t steps_between_looks = 1 << 22;
    constexpr std::uint64_t long_walk = 200;
    if (++walked.steps % steps_between_looks != 0) return;
    const std::uint64_t entered = walked.entries() - std::min(walked.entries(), walked.entries_at_last_look);
    walked.entries_at_last_look = walked.entries();
    if (walked.size() < long_walk || entered > steps_between_looks / long_walk) return;
    const Routine& routine = code_.routine_at(position());
    const auto orders = [](const Instruction& one) { return one.op == Op::less || one.op == Op::less_equal; };
    if (std::none_of(instructions_ + routine.start, instructions_ + routine.end, orders)) return;
    world_.sorting_hint = fmt::format(
        "{0} is long, and walking through it again and again makes the run slow; to keep it in order, write "
        "Enter({0}, SortedOn(Attribute)), and take {0}.First",
        code_.origins[walked.origin].name);
    world_.doubt(written().whole, world_.sorting_hint);
}

bool Interpreter::find_sorted() {
    const auto member = static_cast<Index>(result().number());
    const std::optional<Value> place = world_.sorted_sets.admit(element(Side::b), set(Side::c), member);
    if (place) result() = *place;
    return place.has_value();
}

}  // namespace hawser::language
