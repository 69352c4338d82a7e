#include "language/run/watchdog.hpp"
#include "language/run/deadlock.hpp"
#include "language/run/interpreter.hpp"

namespace hawser::language {

bool Watchdog::has_worked_long() const {
    return work_.done > world_.kernel.instant_limit && work_.time == world_.kernel.now;
}

bool Watchdog::only_main_can_end_run() const {
    return world_.owns_the_run && world_.globals[length_global].value.number() == forever;
}

void Watchdog::check(Index instruction, bool is_outside_process) {
    detail::Kernel& kernel = world_.kernel;
    constexpr std::int64_t portion = 1 << 14;
    const auto spent = static_cast<std::uint64_t>(portion - std::exchange(work_.budget, portion));
    world_.slow_lines.add(instruction, spent);
    const bool clock_stood_still = std::exchange(work_.time, kernel.now) == kernel.now;
    work_.done = clock_stood_still ? work_.done + spent : 0;
    // Op::trace_line doubles the instructions, but is no work of the model.
    if (work_.done / (world_.code.marks_lines ? 2 : 1) / work_per_event > kernel.instant_limit) {
        work_.done = 0;
        if (is_outside_process && sorting_hint.empty()) {
            throw InputError(
                "this goes on without time passing; Schedule needs a later time such as Now + 5, an activity "
                "must make its condition false, and a TimeAdvance cannot stay 0");
        }
        throw InputError(
            !sorting_hint.empty()
                ? "this takes too long without time passing: " + sorting_hint
                : "this loop never lets time pass; give it an Advance that waits, or a condition that becomes false");
    }
    if (events_when_main_ended_ &&
        (kernel.events() - *events_when_main_ended_) / instants_after_main > kernel.instant_limit) {
        throw InputError(
            "Main ended long ago without Finish, and the model shows no sign of stopping; end Main with Advance(1000) "
            "and Finish, or set run.length");
    }
    if (clock_stood_still && kernel.memory_check) kernel.memory_check();  // One event may make millions of elements.
    if (only_main_can_end_run()) check_main();
}

void Watchdog::check_main() {
    detail::Kernel& kernel = world_.kernel;
    const Object& main = world_.main();
    const Status status = main.element->status();
    const bool waits = (status == Status::waiting || status == Status::passive) && main.interpreter != nullptr;
    if (!waits || main_wait_.number != main_waits_) main_wait_ = {main_waits_, kernel.events(), main_wait_.is_reported};
    if ((kernel.events() - main_wait_.first_event) / instants_after_main <= kernel.instant_limit) return;
    main_wait_.first_event = kernel.events();
    const Interpreter& own = *main.interpreter;
    if (!own.waits_for_others()) return;
    const std::string what = fmt::format("it has waited for {} during {} events of others", own.describe_wait(),
                                         instants_after_main * kernel.instant_limit);
    if (main_waits_for_ever(world_.code, world_.objects.elements()))
        kernel.fail(what + ", and nothing can end that wait; mend it, or set Run.Length", own.site(), "Main");
    // The wait may yet end. If it does not, a warning that came with the figures would never be read.
    if (!std::exchange(main_wait_.is_reported, true)) {
        const std::string advice = "; if that wait cannot end, stop the run, and mend it or set Run.Length";
        const detail::Warning printed_at_once{kernel.locate(what + advice, own.site(), "Main").text(), true};
    }
}

void Watchdog::main_has_ended() {
    if (only_main_can_end_run()) events_when_main_ended_ = world_.kernel.events();
}

}  // namespace hawser::language
