#include "language/run/vigil.hpp"

namespace hawser::language {

std::string ModelSet::watched_name() const {
    const std::string& own = code_.origins[origin].name;
    const std::string name = item > 0 ? fmt::format("{}.{}", own, item) : own;
    if (owner_class != no_index) return fmt::format("{}.{}.{}", code_.classes[owner_class].name, serial, name);
    return serial > 1 && item == 0 ? fmt::format("{}.{}", name, serial) : name;
}

Element::~Element() { world.retire(object); }

std::string Element::default_name() const {
    const std::string& kind = world.code.classes[object.kind].name;
    return object.kind == main_class ? kind : fmt::format("{}.{}", kind, object.serial);
}

Process Element::process() {
    const Index routine = world.code.classes[object.kind].process;
    if (routine == no_index) world.kernel.fail("it was started, but its class has no process");
    Interpreter own{world, object, routine};
    interpreter = &own;
    Vigil vigil{own, detail::Control::kernel(*this)};
    if (object.kind == main_class) world.main_has_begun();
    for (Pause pause = own.go(); pause != Pause::ended; pause = own.go()) {
        if (object.kind == main_class) ++world.main_turns;
        if (pause == Pause::waiting) {
            co_await std::suspend_always{};
        } else if (pause == Pause::clause) {
            co_await own.stand_in_line(vigil);
        } else {
            vigil.prepare();
            detail::ClauseWait<Vigil> wait{vigil, *this, own.site()};
            wait.suspend(own.site());
            co_await std::suspend_always{};
        }
    }
    if (object.kind == main_class) world.main_has_ended();
}

}  // namespace hawser::language
