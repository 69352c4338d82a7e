// The core types, the constants, and the words for time.
#include "language/builtins/builtins.hpp"
#include <numbers>
#include "language/run/time_out.hpp"

namespace hawser::language {

namespace {

// In the order of TypeId.
void add_core_types(Registry& registry) {
    registry.add_type({"", "a value"});
    registry.add_type({"Distribution", "a number or text"});  // A number may stand for a distribution.
    registry.add_type({"Number", "a number"}, {"Integer", "Real", "Double", "Time", "Counter"});
    registry.add_type({"Boolean", "a condition (True or False)"});
    registry.add_type({"Text", "a text"}, {"String"});
    registry.add_type({"", "a distribution"});
    registry.add_type({"", "an element"});
    registry.add_type({"Set", "a set"}, {"Queue"});
    registry.add_type({"", "None"});
    registry.add_type({"", "a statement without a value"});
    registry.add_type({"", "a class"});
    registry.add_type({"", "the name of a file"});
    // An array that only refers to another needs no size.
    registry.add_type({.name = "Array",
                       .description = "an array",
                       .accepts = [](std::size_t sizes,
                                     std::size_t values) { return sizes == 1 || sizes == 2 || sizes + values == 0; },
                       .declarations = "Array(3), or Array(3, 4) for three rows",
                       .how_to_change = "assign an item, as in {0}(1) = 5"});
    for (const auto& [name, how_to_change] : {std::pair{"Input", "a process takes a message with Receive({0})"},
                                              std::pair{"Output", "write Send({0}, Message)"}}) {
        registry.add_type(
            {.name = name,
             .description = with_article(name),
             .make = [](const ObjectArguments& arguments) { return std::make_unique<PortObject>(arguments); },
             .accepts = [](std::size_t sizes, std::size_t values) { return sizes + values == 0; },
             .declarations = fmt::format("{}, with no more", name),
             .how_to_change = how_to_change});
    }
}

void add_constants(Registry& registry) {
    const auto add = [&](const char* name, TypeId type, double value) {
        Builtin entry{{type}, TypeId::nothing, name, Effects::none, Op::constant};
        entry.constant = value;
        registry.add(std::move(entry));
    };
    add("True", TypeId::boolean, 1);
    add("False", TypeId::boolean, 0);
    for (const char* const name : {"None", "Nil", "Null"}) add(name, TypeId::none, 0);
    for (const char* const name : {"Forever", "Infinity"}) add(name, TypeId::number, forever);
    add("Pi", TypeId::number, std::numbers::pi);
}

Process await_resume(Context& ctx) {
    const bool is_resumed = co_await await_clause(ctx, detail::Resumed{{}}, time_out_of(ctx));
    ctx.result() = Value::boolean(is_resumed);
}

// The compiler and the interpreter know these by their ops.
void add_core_words(Registry& registry) {
    using enum TypeId;
    registry.add(nothing, "Advance", {}, Effects::waits, Op::advance);
    registry.add(nothing, "Now", {number}, Effects::reads_clock, Op::now);
    registry.add(nothing, "Self", {element}, Effects::none, Op::self);
    registry.add(nothing, "Within",
                 {boolean, {number, any}, 0, "Within(5, Claim(Berth)), Within(5, until Done) or Within(5, Advance)"},
                 Effects::waits, Op::within);
    registry.add_wait("", {}, Op::await_resume, await_resume);
}

}  // namespace

ObjectArguments made_by_call(const Context& ctx, std::string name) {
    static const AllocationSite nowhere{};
    World& world = ctx.world;
    return {world, world.sim, nowhere, world.main(), ctx.instruction().builtin->result, std::move(name), false};
}

const std::shared_ptr<const Registry>& standard_registry() {
    static const std::shared_ptr<const Registry> standard = [] {
        auto registry = std::make_shared<Registry>();
        for (const auto add : {add_core_types, add_core_words, add_constants, add_sampling, add_input_output,
                               add_mathematics, add_elements, add_sets, add_resources, add_levels, add_statistics,
                               add_arrays, add_events_and_messages, add_flows, add_time_of_week, add_movement})
            add(*registry);
        return registry;
    }();
    return standard;
}

}  // namespace hawser::language
