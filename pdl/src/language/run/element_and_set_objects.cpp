// The names and the lives of elements and built-in objects, and the coroutine that runs a PDL process.
#include "language/run/condition_wait.hpp"

namespace hawser::language {

std::vector<double> ObjectArguments::numbers(std::size_t count) const {
    std::vector<double> all{sizes.begin(), sizes.end()};
    if (value) all.push_back(*value);
    if (all.size() == count) return all;
    throw InputError(fmt::format("{} needs {}; write {}: {}", name, count_of_numbers(count), origin.name,
                                 world.code.registry[type].declarations));
}

BuiltinObject::BuiltinObject(const ObjectArguments& arguments, std::size_t size)
    : world(arguments.world), type(arguments.type), origin(arguments.origin), full_name(arguments.name), size_(size) {
    world.objects.take_room(size);
}

BuiltinObject::~BuiltinObject() { world.objects.give_room(size_); }

Element::~Element() = default;

ModelPart::~ModelPart() { world.objects.retire(object); }

std::string ModelPart::pdl_name() const {
    const std::string& kind = world.code.classes[object.kind].name;
    return object.kind == main_class ? kind : fmt::format("{}.{}", kind, object.serial);
}

Process ModelPart::run_pdl_process() {
    const Index routine = world.code.classes[object.kind].process;
    if (routine == no_index) world.kernel.fail("it was started, but its class has no process");
    Interpreter own{world, object, routine};
    object.interpreter = &own;
    ConditionWait condition{own, detail::Control::kernel(own.actor)};
    if (object.kind == main_class) world.main_has_begun();
    for (Suspension suspension = own.go(); suspension != Suspension::ended; suspension = own.go()) {
        if (object.kind == main_class) world.watchdog.main_waits();
        if (suspension == Suspension::waiting) {
            co_await std::suspend_always{};
        } else if (suspension == Suspension::builtin) {
            co_await own.wait_in_builtin();
        } else if (suspension == Suspension::limited_condition) {
            co_await condition.wait_with_time_out();
        } else {
            condition.prepare();
            detail::ClauseWait<ConditionWait> wait{condition, own.actor, own.site()};
            wait.suspend(own.site());
            co_await std::suspend_always{};
        }
    }
    if (object.kind == main_class) world.watchdog.main_has_ended();
}

}  // namespace hawser::language
