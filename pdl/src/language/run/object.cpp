#include "language/run/vigil.hpp"

namespace hawser::language {

std::string ModelSet::watched_name() const {
    const std::string& name = code_.origins[origin].name;
    if (owner_class != no_index) return fmt::format("{}.{}.{}", code_.classes[owner_class].name, serial, name);
    return serial > 1 ? fmt::format("{}.{}", name, serial) : name;
}

Element::~Element() { world.retire(object); }

std::string Element::default_name() const {
    const std::string& kind = world.code.classes[object.kind].name;
    return object.kind == main_class ? kind : fmt::format("{}.{}", kind, object.serial);
}

Process Element::process() {
    const Index routine = world.code.classes[object.kind].process;
    if (routine == no_index) world.kernel.fail("it was started, but its class has no process");
    Interpreter interpreter{world, object, routine};
    Vigil vigil{interpreter, world.kernel};
    for (Pause pause = interpreter.go(); pause != Pause::ended; pause = interpreter.go()) {
        if (pause == Pause::waiting) {
            co_await std::suspend_always{};
            continue;
        }
        vigil.prepare();
        detail::ClauseWait<Vigil> wait{vigil, *this, interpreter.site()};
        wait.suspend(interpreter.site());
        co_await std::suspend_always{};
    }
    if (object.kind == main_class) world.main_has_ended();
}

}  // namespace hawser::language
