// A process as the kernel sees it: a stack of coroutine frames, which the kernel resumes and suspends.
#pragma once

#include <coroutine>
#include <exception>
#include <hawser/engine/base/status.hpp>
#include <hawser/engine/detail/kernel/kernel.hpp>
#include <hawser/engine/detail/platform/stack_switch.hpp>

namespace hawser::detail {

class Frame;

/// The process state that fits into the padding of a CalendarItem.
struct ProcessState : CalendarItem {
    /// What must happen when the running process yields, from least to most final.
    enum class Fate : std::uint8_t { none, update_extras, finish, destroy, freed };

    Status status_ = Status::created;
    Fate fate_ = Fate::none;
    bool needs_cleanup_ : 1 = false;     // Set once there is a process, an attachment or extras.
    bool in_fiber_ : 1 = false;          // The top frame runs a fiber.
    std::uint8_t flag_padding_ : 6 = 0;  // So that a new element's byte is stored, and not read first.

protected:
    ProcessState() : CalendarItem(true) {}
    ~ProcessState() = default;
};

/// The base of Actor. The virtual functions take the kernel, so that a model cannot override them by accident.
struct ProcessCore : ProcessState, ChainLink<ProcessCore> {
    explicit ProcessCore(Kernel& kernel) : kernel_(&kernel) { kernel.processes.push(*this); }

    [[nodiscard]] virtual std::string name_in(const Kernel& kernel) const = 0;
    /// Called if the process has no frame yet, or is traced.
    virtual void prepare_to_run(Kernel& kernel) = 0;
    /// Called if the process has ended, or has a fate.
    virtual void conclude_process(Kernel& kernel) = 0;
    virtual void end_after_failure(Kernel& kernel) = 0;

    void on_due() final { kernel_->run_process(*this); }
    [[nodiscard]] Site last_site() const { return {site_file_, site_line_}; }
    [[nodiscard]] bool has_returned() const;
    void resume_top();

    Kernel* kernel_;
    Frame* top_ = nullptr;
    const char* site_file_ = nullptr;  // The last wait. Two members pack better than a Site.
    std::uint32_t site_line_ = 0;

protected:
    ~ProcessCore() = default;
};

inline constinit thread_local std::span<const std::byte> newest_frame;
[[noreturn]] void fail_misplaced_frame(Site site);

/// Thrown to end a process from within. Unwind is no std::exception, so that a model's handlers let it pass.
struct Unwind {};

struct Call {
    Frame* callee;
    Frame* caller = nullptr;
    std::exception_ptr failure{};
};

/// The base of all promises. The frames of a process form a stack, whose top the kernel resumes.
class Frame {
public:
    Call* call = nullptr;  ///< Null in the bottom frame.

    // Frames made during a run come from the kernel's pool, whose address is stored behind the frame.
    static void* operator new(std::size_t bytes) {  // NOLINT(misc-new-delete-overloads): the sized form is below.
        Pool* const pool = running_kernel != nullptr ? &running_kernel->pool : nullptr;
        const std::size_t total = padded(bytes) + sizeof(Pool*);
        std::byte* const block =
            pool != nullptr ? pool->allocate(total) : static_cast<std::byte*>(::operator new(total));
        new (block + padded(bytes)) Pool*(pool);
        if constexpr (is_gcc_12) newest_frame = {block, bytes};
        return block;
    }
    static void operator delete(void* frame, std::size_t bytes) {
        auto* const block = static_cast<std::byte*>(frame);
        if (Pool* const pool = *std::launder(reinterpret_cast<Pool**>(block + padded(bytes)))) {
            pool->release(block, padded(bytes) + sizeof(Pool*));
        } else {
            ::operator delete(frame);
        }
    }

    /// Hands control to the kernel's loop, which resumes the caller. Resuming it from here would grow the stack,
    /// since symmetric transfer is no tail call in GCC's unoptimised or sanitized builds.
    struct Return : std::suspend_always {
        template <class Promise>
        void await_suspend(std::coroutine_handle<Promise> frame) const noexcept {
            if (const Call* const from = frame.promise().call) running_kernel->current->top_ = from->caller;
        }
    };

    [[nodiscard]] std::suspend_always initial_suspend() const noexcept { return {}; }
    [[nodiscard]] Return final_suspend() const noexcept { return {}; }
    /// Passes the exception to the calling frame, or from the bottom frame to the kernel.
    void unhandled_exception() const;

    /// Every promise starts with its Frame and is aligned alike, so one handle type serves for all.
    [[nodiscard]] std::coroutine_handle<> handle() { return std::coroutine_handle<Frame>::from_promise(*this); }

    void enter(Call& from, Frame& calling) {
        from.caller = &calling;
        call = &from;
        running_kernel->current->top_ = this;
    }

protected:
    /// GCC 12 puts the value of a condition with a co_await ahead of the frame, if the coroutine has no locals.
    void check_place(Site site) {
        if constexpr (is_gcc_12) {
            const std::uintptr_t offset = reinterpret_cast<std::uintptr_t>(handle().address()) -
                                          reinterpret_cast<std::uintptr_t>(newest_frame.data());
            if (offset > 0 && offset < newest_frame.size()) [[unlikely]]
                fail_misplaced_frame(site);
        }
    }

private:
    static constexpr std::size_t padded(std::size_t bytes) { return (bytes + sizeof(Pool*) - 1) & -sizeof(Pool*); }
};

inline bool ProcessCore::has_returned() const { return top_->handle().done(); }

StackSwitch enter_fiber(ProcessCore& process);

[[gnu::always_inline]] inline void ProcessCore::resume_top() {
    in_fiber_ ? enter_fiber(*this).finish() : top_->handle().resume();
}

[[gnu::always_inline]] inline void Kernel::run_process(ProcessCore& process) {
    current = &process;
    process.status_ = Status::current;
    if (process.top_ == nullptr || tracer != nullptr) [[unlikely]]
        process.prepare_to_run(*this);
    process.resume_top();
    if (process.status_ == Status::current || process.fate_ != ProcessCore::Fate::none) [[unlikely]]
        continue_process(process);
    current = nullptr;
}

inline bool Kernel::sleep_until(ProcessCore& process, Time until, Priority priority, Site site, bool may_skip) {
    check_priority(priority, site);
    process.site_file_ = site.file;
    process.site_line_ = site.line;
    if (tracer != nullptr) [[unlikely]] {
        trace_sleep(process, until);
    } else if (may_skip && process.fate_ == ProcessCore::Fate::none && try_skip_to(until)) {
        return false;
    }
    process.status_ = Status::scheduled;
    calendar.schedule(process, until, priority);
    return true;
}

}  // namespace hawser::detail
