// Sets and queues: membership, loops over them, and their statistics.
#include <algorithm>
#include "language/builtins/builtins.hpp"

namespace hawser::language {

namespace {

/// The position of a loop over a set.
struct SetIterator final : Payload {
    explicit SetIterator(ModelSet& through) : set(through.object.as_set()), at(through.begin()) {}
    Value set;
    ModelSet::iterator at;
    bool begun = false;
};

/// Destroys a routine's own set when the routine ends, in whichever way.
struct ScopedSet final : Payload {
    ScopedSet(World& its_world, Value own) : world(its_world), set(std::move(own)) {}
    ~ScopedSet() override { world.objects.destroy_set(set); }
    World& world;
    Value set;
};

/// Of many waiting conditions, each watches only its element's place, so that the others' moves do not concern it.
[[gnu::always_inline]] inline ModelSet& set_asked_for(const Context& ctx, Side side, const SimElement& element) {
    ModelSet& set = *ctx.living(ctx.operand(side), side, Value::Kind::set).set;
    if (const Evaluation* const evaluation = ctx.evaluation()) [[unlikely]]
        ctx.watch(evaluation->is_one_of_many ? set.place_of(element) : set);
    return set;
}

[[gnu::always_inline]] inline SimElement& member_of_set(const Context& ctx, Side of_element, Side of_set) {
    SimElement& asked = *ctx.element(of_element).element;
    if (const ModelSet& in = set_asked_for(ctx, of_set, asked); !in.contains(asked)) [[unlikely]] {
        ctx.fail("{} is not in {}; test IsIn({}) first, or if another server took it too, Leave before the Advance",
                 asked.name(), in.watched_name(), ctx.quote(of_set));
    }
    return asked;
}

void leave_set(Context& ctx) {
    SimElement& leaving = member_of_set(ctx, Side::b, Side::c);
    ctx.operand(Side::c).object().set->remove(leaving, ctx.site());
}

void enter_next_to(Context& ctx, SimElement& entering, ModelSet& into) {
    const auto place = static_cast<SetPosition>(ctx.instruction().index);
    const Value& other = ctx.result();
    if (place == SetPosition::head || (place == SetPosition::sorted && other.kind() == Value::Kind::none)) {
        into.add(entering, head, ctx.site());
    } else if (other.kind() != Value::Kind::element || !is_alive(other) || !into.contains(*other.object().element)) {
        ctx.fail("After and Before need an element of {}, but {} is {}", into.watched_name(), ctx.quote(),
                 describe(other));
    } else if (place == SetPosition::before) {
        into.add(entering, before(*other.object().element), ctx.site());
    } else {
        into.add(entering, after(*other.object().element), ctx.site());
    }
}

void enter_set(Context& ctx) {
    const Object& object = ctx.element(Side::b);
    SimElement& entering = *object.element;
    ModelSet& into = ctx.set(Side::c);
    if (object.kind != into.holds && !ctx.code.is_a(object.kind, into.holds)) [[unlikely]] {
        ctx.fail("{} cannot enter {}, which is {}", entering.name(), into.watched_name(),
                 ctx.code.describe({TypeId::set, into.holds}));
    }
    if (into.contains(entering)) [[unlikely]] {
        ctx.fail("{} is already in {}; to move it, let it Leave first", entering.name(), into.watched_name());
    }
    if (static_cast<SetPosition>(ctx.instruction().index) == SetPosition::tail) [[likely]] {
        into.add(entering, tail, ctx.site());
    } else {
        enter_next_to(ctx, entering, into);
    }
}

// None and a destroyed element are in no set.
bool set_contains(Context& ctx) {
    const Value& value = ctx.operand(Side::b);
    if (value.kind() == Value::Kind::element && is_alive(value))
        return set_asked_for(ctx, Side::c, *value.object().element).contains(*value.object().element);
    static_cast<void>(ctx.set(Side::c));
    if (value.kind() != Value::Kind::element && value.kind() != Value::Kind::none)
        ctx.fail_operand(value, Side::b, "an element");
    return false;
}

// A model that walks a long set for each new element, and compares on the way, keeps an order by hand.
void count_step(Context& ctx, ModelSet& walked) {
    constexpr std::uint64_t steps_between_looks = 1 << 22;
    constexpr std::uint64_t long_walk = 200;
    if (++walked.steps % steps_between_looks != 0) return;
    const std::uint64_t entered = walked.entries() - std::min(walked.entries(), walked.entries_at_last_look);
    walked.entries_at_last_look = walked.entries();
    if (walked.size() < long_walk || entered > steps_between_looks / long_walk) return;
    const Routine& routine = ctx.code.routine_at(ctx.position());
    const auto orders = [](const Instruction& one) { return one.op == Op::less || one.op == Op::less_equal; };
    if (std::none_of(ctx.code.instructions.begin() + routine.start, ctx.code.instructions.begin() + routine.end,
                     orders))
        return;
    ctx.world.watchdog.sorting_hint = fmt::format(
        "{0} is long, and walking through it again and again makes the run slow; to keep it in order, write "
        "Enter({0}, SortedOn(Attribute)), and take {0}.First",
        ctx.code.origins[walked.origin].name);
    ctx.warn(ctx.world.watchdog.sorting_hint);
}

void make_set(Context& ctx) {
    constexpr std::size_t cost = 200;
    ctx.spend(cost);
    const Value& old = ctx.operand(Side::b);
    const bool renews = ctx.instruction().op == Op::renew_set && old.kind() == Value::Kind::set && is_alive(old);
    if (ctx.instruction().op == Op::scope_set) {
        ctx.result() = Value::holding(Value::Kind::hidden, std::make_unique<ScopedSet>(ctx.world, old));
    } else if (!renews || !old.object().set->is_unused()) {
        ctx.result() =
            ctx.world.objects.create_set(renews ? old.object().set->origin : ctx.instruction().index).as_set();
    }
}

void begin_iteration(Context& ctx) {
    ctx.result() = Value::holding(Value::Kind::hidden, std::make_unique<SetIterator>(ctx.set(Side::b)));
}

void next_iteration(Context& ctx) {
    SetIterator& walk = ctx.operand(Side::b).as<SetIterator>();
    if (std::exchange(walk.begun, true)) ++walk.at;
    if (is_alive(walk.set)) count_step(ctx, *walk.set.object().set);
    ctx.result() = ctx.reference_to(walk.at.operator->());
}

SimElement* find_sorted(const Context& ctx) {
    return ctx.set(Side::c).start_of_walk(ctx.element(Side::b), ctx.instruction().index);
}

void neighbour(Context& ctx) {
    // In A.Successor(B), the compiler may not know which operand is the set.
    const bool is_swapped = ctx.operand(Side::b).kind() == Value::Kind::set;
    const SimElement& asked = is_swapped ? member_of_set(ctx, Side::c, Side::b) : member_of_set(ctx, Side::b, Side::c);
    ModelSet& in = ctx.set(is_swapped ? Side::b : Side::c);
    if (ctx.instruction().index == 0) count_step(ctx, in);
    ctx.result() =
        ctx.reference_to(ctx.instruction().op == Op::successor ? in.successor(asked) : in.predecessor(asked));
}

Time time_of_entry(const Context& ctx) {
    const SimElement& asked = member_of_set(ctx, Side::b, Side::c);
    return asked.set_time(*ctx.operand(Side::c).object().set);
}

Value time_in_set(const Context& ctx) {
    const Time entered = time_of_entry(ctx);
    return ctx.evaluation() != nullptr ? ctx.evaluation()->time_since(entered)
                                       : Value::number(ctx.world.kernel.now - entered);
}

bool is_in_set(const Context& ctx) {
    static_cast<void>(ctx.living(ctx.operand(Side::c), Side::c, Value::Kind::set));
    const SimElement& asked = *ctx.element(Side::b).element;
    return set_asked_for(ctx, Side::c, asked).contains(asked);
}
void clear_set(Context& ctx) { ctx.set(Side::b).clear(ctx.site()); }
void note_new_key(Context& ctx) {
    for (ModelSet* const set : ctx.world.objects.sorted_sets)
        set->note_new_key(ctx.element(Side::b), ctx.instruction().index);
}

bool is_not_empty(const ModelSet& set) { return !set.empty(); }
SimElement* last_of(ModelSet& set) { return set.empty() ? nullptr : &set.last(); }

// For `Line.First = Self`, only the place of Self matters.
SimElement* first_in_set(const Context& ctx) {
    const Instruction& next = ctx.code.instructions[ctx.position() + 1];
    const Register own = ctx.instruction().a;
    const bool asks_for_self = ctx.evaluation() != nullptr && is_any_of(next.op, Op::equal, Op::unequal) &&
                               ((next.b == own && next.c == 0) || (next.b == 0 && next.c == own)) &&
                               is_alive(ctx.self());
    const ModelSet& set = asks_for_self ? set_asked_for(ctx, Side::b, *ctx.self().object().element) : ctx.set(Side::b);
    return set.empty() ? nullptr : &set.first();
}

}  // namespace

void add_sets(Registry& registry) {
    using enum TypeId;
    constexpr Effects pure = Effects::none;
    constexpr Effects changes = Effects::changes;
    const auto with_set = [](TypeId result) { return Signature{result, {set}, 0, "{0}(JobQ)"}; };
    const auto with_element = [](TypeId result) { return Signature{result, {element}, 0, "{0}(MyJob)"}; };
    registry.add(element, "Enter", {nothing, {set, any}, 1, "{0}(JobQ) or {0}(JobQ, Head)"}, changes, Op::enter,
                 enter_set);
    registry.add(set, "Add", {nothing, {element, any}, 1, "{0}(MyJob) or {0}(MyJob, Head)"}, changes, Op::enter,
                 enter_set);
    registry.add(element, "Leave", with_set(nothing), changes, Op::leave, leave_set);
    registry.add(set, "Remove", with_element(nothing), changes, Op::leave, leave_set);
    registry.add(set, "Clear", {}, changes, Op::clear, clear_set);
    registry.add(element, "IsIn", with_set(boolean), pure, Op::is_in, giving(is_in_set));
    registry.add(set, "Contains", with_element(boolean), pure, Op::contains, giving(set_contains));
    for (const auto& [name, op] : {std::pair{"Successor", Op::successor}, {"Predecessor", Op::predecessor}}) {
        registry.add(element, name, with_set(element), pure, op, neighbour);
        registry.add(set, name, with_element(element), pure, op, neighbour);
    }
    registry.add(element, "SetTime", with_set(number), pure, Op::builtin, giving(time_of_entry));
    registry.add(element, "TimeIn", with_set(number), Effects::reads_clock, Op::time_in, giving(time_in_set));

    const auto property = [&](const char* name, TypeId result, auto get, Effects effects, Op op = Op::builtin) {
        registry.add(set, name, {result}, effects, op,
                     giving([get](const Context& ctx) { return std::invoke(get, ctx.set(Side::b)); }));
    };
    property("Length", number, &ModelSet::size, pure, Op::length);
    registry.add(set, "First", {element}, pure, Op::first, giving(first_in_set));
    property("Last", element, last_of, pure, Op::last);
    property("IsEmpty", boolean, &ModelSet::empty, pure, Op::is_empty);
    property("IsNotEmpty", boolean, is_not_empty, pure, Op::is_not_empty);
    property("MeanLength", number, &ModelSet::mean_length, mean_over_time);
    property("MaxLength", number, &ModelSet::max_length, Effects::statistic);
    property("MinLength", number, &ModelSet::min_length, Effects::statistic);
    property("MeanTime", number, &ModelSet::mean_time, Effects::statistic);
    property("MaxTime", number, &ModelSet::max_time, Effects::statistic);
    property("MinTime", number, &ModelSet::min_time, Effects::statistic);
    property("Completed", number, &ModelSet::completed, Effects::total);

    for (const Op op : {Op::create_set, Op::renew_set, Op::scope_set}) registry.add_instruction(op, changes, make_set);
    registry.add_instruction(Op::begin_iteration, pure, begin_iteration);
    registry.add_instruction(Op::next_iteration, pure, next_iteration);
    registry.add_instruction(Op::find_sorted, changes, giving(find_sorted));
    registry.add_instruction(Op::rekey, changes, note_new_key);
}

}  // namespace hawser::language
