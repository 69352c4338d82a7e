// An element's life: its name, and how its process begins and ends.
#include <fmt/format.h>
#include <hawser/engine/process/fiber.hpp>
#include "process/actor_extras.hpp"

namespace hawser {

using detail::Control;

void detail::Construction::fail_not_created() {
    throw ModelError("an element must be made by its simulation: write sim.create<T>(...) and keep the reference");
}

void detail::fail_task_reused() { throw std::logic_error("a sub-process can be awaited only once; call it again"); }

void detail::fail_misplaced_frame(Site site) {
    fail_here(
        "GCC 12 miscompiles this process, which has no local variables and a co_await as the condition of an if, while "
        "or switch; name the result first, as in: const auto got = co_await ...; if (got) ...",
        site);
}

Actor::ActorExtras& Actor::extra_state() {
    needs_cleanup_ = true;
    if (extras_ == nullptr) extras_ = new ActorExtras;
    return *extras_;
}

std::string Actor::default_name() const { return fmt::format("{}.{}", detail::class_name(typeid(*this)), number_); }

std::string Actor::name() const {
    return extras_ != nullptr && !extras_->name.empty() ? extras_->name : kernel_->name_prefix + default_name();
}

void Actor::set_name(std::string name) { extra_state().name = std::move(name); }

std::string Actor::event_name() const {
    return site_file_ != nullptr ? fmt::format("{} ({})", name(), last_site().text()) : name();
}

void Actor::prefetch_state() const {
    if (top_ == nullptr) return;
    using detail::cache_line;
    const auto* const frame = static_cast<const std::byte*>(top_->handle().address());
    const auto* const element = reinterpret_cast<const std::byte*>(this);
    for (const std::byte* const line : {frame, frame + cache_line, element + size_.bytes() - 1}) {
        detail::prefetch(line);
    }
}

Process Actor::process() {
    return as_fiber([this] { fiber(); });
}

void Actor::fiber() {
    kernel_->fail("it was started, but has no process; override `hawser::Process process()` or `void fiber()`");
}

// Detects a process() without co_return, which leaves its result untouched unless the compiler has optimised it.
Process Actor::begin_process() {
    alignas(Process) std::array<std::byte, sizeof(Process)> slot{};
    detail::keep_stores_to(slot.data());
    Process& root = *new (slot.data()) Process(process());
    if (root.call_.callee == nullptr) {
        kernel_->fail("its process() is no coroutine and returns nothing; end it with co_return;");
    }
    static_cast<void>(root.await_ready());
    return std::move(root);
}

void Actor::prepare_to_run(detail::Kernel& kernel) {
    const bool begins = top_ == nullptr;
    if (begins) {
        Process root = begin_process();
        top_ = std::exchange(root.call_.callee, nullptr);
    }
    if (kernel.tracer != nullptr) Control::trace(*this, Action::activate, {.is_first = begins}, last_site());
}

void Actor::conclude_process(detail::Kernel& kernel) {
    if (fate_ == Fate::update_extras) {
        announce_status();
        set_cause(nullptr);
    }
    if (!has_returned() && fate_ == Fate::none) return;
    if (kernel.tracer != nullptr && fate_ == Fate::none) Control::trace(*this, Action::finish, {}, {});
    end_after_failure(kernel);
}

void Actor::end_after_failure(detail::Kernel& kernel) {
    end_process();
    kernel.current = nullptr;
    if (fate_ == Fate::destroy) free_element();
}

void Actor::drop_present_wait() {
    kernel_->calendar.withdraw(*this);
    if (detail::ProcessWait* const wait = std::exchange(wait_, nullptr)) wait->abandon();
}

void Actor::end_process() {
    drop_present_wait();
    status_ = Status::finished;
    needs_cleanup_ = true;
    if (extras_ != nullptr) extras_->interrupts = extras_->pauses = 0;
    if (!kernel_->closing) announce_status();
    // Innermost first, in a loop: left to their destructors, deeply nested sub-processes would overflow the stack.
    for (detail::Frame* frame = std::exchange(top_, nullptr); frame != nullptr;) {
        detail::Call* const call = frame->call;
        if (call != nullptr) call->callee = nullptr;
        std::exchange(frame, call != nullptr ? call->caller : nullptr)->handle().destroy();
    }
    while (!attachments_.empty()) {
        detail::Attachment& attachment = attachments_.front();
        attachment.unchain();
        attachment.process_ended();
    }
}

void Actor::free_process_and_extras() {
    end_process();  // Has work only if the constructor threw.
    delete std::exchange(extras_, nullptr);
    needs_cleanup_ = false;
}

bool Control::end_started_for_destruction(Actor& actor, Site site) {
    if (!actor.admits("destroy", site) || actor.fate_ == Actor::Fate::destroy) return false;
    if (actor.kernel_->tracer != nullptr) actor.record_control(Action::destroy, site);
    actor.fate_ = Actor::Fate::destroy;
    // A process that is running, or whose locals are just being destroyed, is freed by the kernel afterwards.
    if (actor.status_ == Status::current || actor.kernel_->current == &actor) return false;
    actor.end_process();
    return true;
}

void Actor::free_unpooled(std::span<std::byte> block) {
    detail::Kernel& kernel = *kernel_;
    const std::span readable{reinterpret_cast<std::byte*>(this), sizeof(Actor)};
    // UndefinedBehaviorSanitizer wipes the vtable pointer, and would then report a later use before Hawser can.
    std::array<std::byte, sizeof(std::byte*)> table{};
    std::memcpy(table.data(), readable.data(), table.size());
    leave_tombstone(kernel);
    std::memcpy(readable.data(), table.data(), table.size());
    kernel.pool.release_later(block, readable);
}

void Actor::fail_destroyed(const char* call, Site site) {
    detail::fail_here(fmt::format("{}() on an element that has been destroyed; keep a hawser::ElementRef to one that "
                                  "may be gone, and test that first",
                                  call),
                      site);
}

void Control::refer(Actor& actor, detail::Reference& reference) {
    require_unfreed(actor, "ElementRef", {});
    actor.extra_state().references.push(reference);
}

// In three sweeps, since locals and destructors may refer to any other element.
void Actor::destroy_all(detail::Kernel& kernel) {
    for (ProcessCore& process : kernel.processes)
        Control::actor(process).needs_cleanup_ = true;  // For `destroy` to see.
    for (ProcessCore& process : kernel.processes) Control::actor(process).end_process();
    std::vector<std::pair<std::byte*, std::size_t>> blocks;
    while (!kernel.processes.empty()) {
        Actor& actor = Control::actor(kernel.processes.front());
        void* const whole = dynamic_cast<void*>(&actor);
        if (!kernel.pool.keeps(actor.size_.bytes()))
            blocks.emplace_back(static_cast<std::byte*>(whole), actor.size_.bytes());
        actor.~Actor();
    }
    for (const auto& [block, bytes] : blocks) kernel.pool.release(block, bytes);
}

bool Actor::is_stuck() const {
    return status_ == Status::waiting || status_ == Status::passive || status_ == Status::interrupted ||
           (status_ == Status::scheduled && kernel_->calendar.entry_of(*this).time() == forever);
}

std::string Actor::waits_for() const {
    if (status_ != Status::interrupted)
        return kernel_->in_modellers_words(wait_ != nullptr ? wait_->description() : "resume()");
    return extras_->pauses > 0 ? "the claim that was taken from it" : kernel_->in_modellers_words("proceed()");
}

void Control::trace(const Actor& actor, Action action, TraceData data, Site site) {
    actor.kernel_->trace(actor.name(), action, std::move(data), site);
}

[[gnu::cold]] void Actor::record_text(Action action, std::string_view text, Site site) const {
    Control::trace(*this, action, {.text = std::string{text}}, site);
}

const Actor* Actor::caller() const {
    const detail::Kernel* const running = detail::running_kernel;
    const bool across = running != nullptr && running->clock == kernel_->clock && kernel_->current == nullptr;
    return Control::actor(across ? running->current : kernel_->current);
}

[[gnu::cold]] void Actor::record_control(Action action, Site site, std::optional<Time> time,
                                         const detail::AnyCause* cause) const {
    TraceData data{.time = time, .is_early = action == Action::finish};
    if (cause != nullptr) data.text = cause->text();
    if (const Actor* const by = caller(); by != nullptr && by != this) data.by = by->name();
    Control::trace(*this, action, std::move(data), site);
}

void Control::passivate(Actor& actor, Site site) {
    set_site(actor, site);
    if (actor.kernel_->tracer != nullptr) actor.record_text(Action::wait, "resume()", site);
    actor.status_ = Status::passive;
}

}  // namespace hawser
