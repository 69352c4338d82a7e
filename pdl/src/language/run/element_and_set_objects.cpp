// The names and the lives of elements and built-in objects, and the coroutine that runs a PDL process.
#include "language/run/condition_wait.hpp"

namespace hawser::language {

namespace {

/// The interpreter of a process, and its wait for a condition.
class ProcessRun {
public:
    [[gnu::noinline]] ProcessRun(World& world, Object& object)
        : own_{world, object, process_of(world, object)}, is_main_(object.kind == main_class) {
        object.interpreter = &own_;
        if (is_main_) world.main_has_begun();
    }
    [[gnu::noinline]] ~ProcessRun() = default;

    /// Never gives `condition`, but `waiting` in its place.
    [[gnu::always_inline]] Suspension go() {
        if (!is_usual_) [[unlikely]]
            return go_slowly();
        const Suspension suspension = own_.go();
        return suspension == Suspension::condition ? begin_wait() : suspension;
    }
    [[gnu::noinline]] Process wait(Suspension suspension) {
        return suspension == Suspension::builtin ? own_.wait_in_builtin() : condition_.wait_with_time_out();
    }

private:
    static Index process_of(const World& world, const Object& object) {
        const Index routine = world.code.classes[object.kind].process;
        if (routine == no_index) world.kernel.fail("it was started, but its class has no process");
        return routine;
    }
    [[gnu::noinline]] Suspension go_slowly() {
        wait_.reset();
        is_usual_ = !is_main_;
        const Suspension suspension = own_.go();
        Watchdog& watchdog = own_.world.watchdog;
        if (is_main_) suspension == Suspension::ended ? watchdog.main_has_ended() : watchdog.main_waits();
        return suspension == Suspension::condition ? begin_wait() : suspension;
    }
    [[gnu::noinline]] Suspension begin_wait() {
        is_usual_ = false;
        condition_.prepare();
        wait_.emplace(condition_, own_.actor, own_.site()).suspend(own_.site());
        return Suspension::waiting;
    }

    Interpreter own_;
    bool is_main_;
    bool is_usual_ = false;  // The process is not Main, and does not wait for a condition.
    ConditionWait condition_{own_, detail::Control::kernel(own_.actor)};
    std::optional<detail::ClauseWait<ConditionWait>> wait_;
};

}  // namespace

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

// All that is rare is out of line, so that this coroutine saves few registers at each resumption.
Process ModelPart::run_pdl_process() {
    ProcessRun run{world, object};
    for (Suspension suspension = run.go(); suspension != Suspension::ended; suspension = run.go()) {
        if (suspension == Suspension::waiting) [[likely]] {
            co_await std::suspend_always{};
        } else {
            co_await run.wait(suspension);
        }
    }
}

}  // namespace hawser::language
