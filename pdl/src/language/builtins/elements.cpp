// Creating and destroying elements, the control of their processes, and their status.
#include "language/builtins/builtins.hpp"

namespace hawser::language {

namespace {

std::vector<double> constructor_arguments(const Context& ctx) {
    std::vector<double> numbers(
        ctx.code.registry[ctx.code.classes[ctx.instruction().index].builtin].constructor_arguments);
    for (Register i = 0; i < numbers.size(); ++i) numbers[i] = ctx.listed_number(ctx.at(ctx.instruction().b + i));
    return numbers;
}

Object& new_element(const Context& ctx) {
    World& world = ctx.world;
    const Index kind = ctx.instruction().index;
    if (ctx.instruction().op == Op::adapt) return world.components.adapt(kind, constructor_arguments(ctx), ctx.site());
    ctx.spend(cost_of_creating);
    if (ctx.code.classes[kind].form != Class::Form::element) return world.components.create(kind);
    Object* created = nullptr;
    {
        const TraceSuspension suspension{world.kernel};  // The engine would trace the creation without a line.
        created = &world.objects.create(kind, world.sim, constructor_arguments(ctx));
    }
    if (world.kernel.tracer != nullptr)
        detail::Control::trace(*created->element, Action::create, "by " + ctx.subject(), ctx.site());
    return *created;
}

void create_element(Context& ctx) { ctx.operand(Side::c) = ctx.result() = new_element(ctx).as_element(); }

/// True if the running process has ended.
bool finish_element(const Context& ctx) {
    const Object& object = ctx.element(Side::b);
    if (object.kind == main_class) {
        if (ctx.world.is_before_first_event())
            ctx.warn(
                "Finish ends the run before anything has happened; put an Advance before it, "
                "such as Advance(1000), or leave it out");
        ctx.world.finished = true;
        ctx.world.sim.stop();
    }
    const bool is_own = object.element == &ctx.actor;
    // On oneself, finish() throws. Simply ending is quicker, but the trace would miss the line.
    if (!is_own || (ctx.world.kernel.tracer != nullptr && ctx.actor.status() == Status::current))
        object.element->finish(ctx.site());
    return is_own;
}

/// True if the running process has ended.
bool destroy_element_or_set(const Context& ctx) {
    if (ctx.operand(Side::b).kind() == Value::Kind::set) {
        ctx.world.objects.destroy_set(ctx.set(Side::b).object.as_set());
        return false;
    }
    const Object& object = ctx.element(Side::b);
    if (object.kind == main_class) return finish_element(ctx);
    if (ctx.code.classes[object.kind].form != Class::Form::element)
        ctx.fail("a DEVS model lasts to the end of the run; let its TimeAdvance give Forever");
    if (object.users > 0)
        ctx.fail(fmt::format("another process waits in a C++ function that uses {}; destroy it when that wait is over",
                             object.element->name()));
    const bool is_own = object.element == &ctx.actor;
    object.element->destroy(ctx.site());
    return is_own;
}

/// Start, Interrupt, Resume and Proceed.
void control_process(Context& ctx) {
    const Object& object = ctx.element(Side::b);
    SimElement& target = *object.element;
    const Op op = ctx.instruction().op;
    const Time time =
        ctx.operands().size() > 1 ? ctx.future_time(ctx.number(ctx.operands()[1], Side::c)) : ctx.world.kernel.now;
    if (op == Op::start && object.kind != root_class && !ctx.code.has_process(object.kind)) {
        ctx.fail(fmt::format("{} has no process to start; write {}.Process in the Process Section", target.name(),
                             ctx.code.classes[object.kind].name));
    }
    constexpr std::size_t cost = 50;
    ctx.spend(cost);
    switch (op) {
        case Op::start:
            target.start(time, {}, ctx.site());
            ctx.world.objects.note_start(object.kind);
            ctx.world.has_started_others = true;
            break;
        case Op::interrupt: target.interrupt(time, ctx.site()); break;
        case Op::resume: target.resume(time, {}, ctx.site()); break;
        default: target.proceed(time, ctx.site());
    }
}

Value newest_of_class(const Context& ctx) {
    const Index kind = ctx.instruction().index;
    if (ctx.instruction().c == 0 && ctx.world.objects.is_one_of_many(kind) &&
        !ctx.world.results.has_warning(ctx.spans().whole)) {
        ctx.warn(
            fmt::format("{0} means the newest {0}, but there are several; keep the one that is meant in an "
                        "attribute, as My{0}: {0}, or take it from a set",
                        ctx.code.classes[kind].name));
    }
    return ctx.world.objects.latest(kind);
}

bool element_exists(const Context& ctx) {
    const Value& value = ctx.operand(Side::b);
    const bool exists = value.is_reference() && is_alive(value);
    if (exists) ctx.watch(value.object());
    return exists;
}

void add_queries(Registry& registry) {
    const auto add = [&](const char* name, TypeId result, Effects effects, auto compute) {
        registry.add({.name = name,
                      .owner = TypeId::element,
                      .result = result,
                      .effects = effects,
                      .op = Op::query,
                      .run = giving(compute)});
    };
    add("Name", TypeId::text, Effects::none, [](const Context& ctx) { return ctx.element(Side::b).element->name(); });
    add("SerialNumber", TypeId::number, Effects::none, [](const Context& ctx) { return ctx.element(Side::b).serial; });
    add("Exists", TypeId::boolean, Effects::none, element_exists);
    for (const auto& [name, status] : {std::pair{"IsScheduled", Status::scheduled},
                                       {"IsWaiting", Status::waiting},
                                       {"IsPassive", Status::passive},
                                       {"IsInterrupted", Status::interrupted},
                                       {"IsFinished", Status::finished}}) {
        add(name, TypeId::boolean, Effects::polled,
            [wanted = status](const Context& ctx) { return ctx.element(Side::b).element->status() == wanted; });
    }
}

}  // namespace

void add_elements(Registry& registry) {
    const auto add = [&](TypeId owner, const char* name, Op op, std::function<void(Context&)> run) {
        registry.add({.name = name, .owner = owner, .effects = Effects::changes, .op = op, .run = std::move(run)});
    };
    for (const char* const name : {"Create", "Arrive", "Generate"})
        add(TypeId::class_name, name, Op::create, create_element);
    add(TypeId::class_name, "Adapt", Op::adapt, create_element);
    for (const auto& [name, op] : {std::pair{"Start", Op::start},
                                   {"Interrupt", Op::interrupt},
                                   {"Resume", Op::resume},
                                   {"Proceed", Op::proceed}}) {
        registry.add({.name = name,
                      .owner = TypeId::element,
                      .parameters = {TypeId::number},
                      .optional = 1,
                      .effects = Effects::changes,
                      .usage = "{0} or {0}(Now + 5)",
                      .op = op,
                      .run = control_process});
    }
    add(TypeId::element, "Cancel", Op::cancel, [](Context& ctx) { ctx.element(Side::b).element->cancel(ctx.site()); });
    add(TypeId::element, "Finish", Op::finish, giving(finish_element));
    for (const char* const name : {"Destroy", "Depart", "Deliver", "Free"})
        add(TypeId::element, name, Op::destroy, giving(destroy_element_or_set));
    for (const char* const name : {"Destroy", "Free"})
        add(TypeId::set, name, Op::destroy, giving(destroy_element_or_set));
    registry.add({.name = "", .effects = Effects::polled, .op = Op::latest, .run = giving(newest_of_class)});
    add_queries(registry);
}

}  // namespace hawser::language
