// The coroutine type of processes and sub-processes.
#pragma once

#include <coroutine>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <hawser/engine/kernel/kernel.hpp>
#include <new>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

namespace hawser {

template <class T>
class Task;

namespace detail {

#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ < 13
inline constexpr bool may_misplace_frames = true;
#else
inline constexpr bool may_misplace_frames = false;
#endif

/// The memory of this thread's newest frame.
inline constinit thread_local std::span<const std::byte> newest_frame;
[[noreturn]] void fail_misplaced_frame(Site site);

/// What the frames of one process have in common. They form a stack, whose top the element resumes.
class Frame {
public:
    Actor* actor = nullptr;
    Frame* caller = nullptr;
    Frame** owner = nullptr;  ///< The pointer in the Task that is being awaited.
    std::exception_ptr failure;

    // Frames made during a run come from its pool. The pool's address is kept behind the frame.
    static void* operator new(std::size_t bytes) {  // NOLINT(misc-new-delete-overloads): the sized form is below.
        Pool* const pool = running_kernel != nullptr ? &running_kernel->pool : nullptr;
        const std::size_t total = padded(bytes) + sizeof(Pool*);
        std::byte* const block =
            pool != nullptr ? pool->allocate(total) : static_cast<std::byte*>(::operator new(total));
        new (block + padded(bytes)) Pool*(pool);
        if constexpr (may_misplace_frames) newest_frame = {block, bytes};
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

    /// Hands control to the element's loop, which resumes the caller. Resuming it from here would grow the stack,
    /// since symmetric transfer is no tail call in GCC's unoptimised or sanitized builds.
    struct Return : std::suspend_always {
        template <class Promise>
        void await_suspend(std::coroutine_handle<Promise> frame) const noexcept {
            frame.promise().leave();
        }
    };

    [[nodiscard]] std::suspend_always initial_suspend() const noexcept { return {}; }
    [[nodiscard]] Return final_suspend() const noexcept { return {}; }
    void unhandled_exception() noexcept { failure = std::current_exception(); }

    /// Every promise starts with its Frame and is aligned alike, so one handle type serves for all.
    [[nodiscard]] std::coroutine_handle<> handle() { return std::coroutine_handle<Frame>::from_promise(*this); }

    void enter_from(Frame& calling);
    void leave() const noexcept;

protected:
    /// GCC 12 puts the value of a condition with a co_await ahead of the frame, if the coroutine has no locals.
    void check_place(Site site) {
        if constexpr (may_misplace_frames) {
            const std::uintptr_t offset = reinterpret_cast<std::uintptr_t>(handle().address()) -
                                          reinterpret_cast<std::uintptr_t>(newest_frame.data());
            if (offset > 0 && offset < newest_frame.size()) [[unlikely]]
                fail_misplaced_frame(site);
        }
    }

private:
    static constexpr std::size_t padded(std::size_t bytes) { return (bytes + sizeof(Pool*) - 1) & -sizeof(Pool*); }
};

template <class T>
class Promise : public Frame {
    static_assert(alignof(T) <= Pool::alignment, "a sub-process cannot return an over-aligned type");

public:
    Task<T> get_return_object(Site site = Site::here()) {
        check_place(site);
        return Task<T>{*this};
    }
    template <class Value = T>
    void return_value(Value&& value) {
        result_.emplace(std::forward<Value>(value));
    }
    T result() { return std::move(*result_); }  // NOLINT(bugprone-unchecked-optional-access): it has returned.

private:
    std::optional<T> result_;
};

template <class T>
class Promise<T&> : public Frame {
public:
    Task<T&> get_return_object(Site site = Site::here()) {
        check_place(site);
        return Task<T&>{*this};
    }
    void return_value(T& value) { result_ = &value; }
    T& result() { return *result_; }

private:
    T* result_ = nullptr;
};

template <>
class Promise<void> : public Frame {
public:
    Task<void> get_return_object(Site site = Site::here());
    void return_void() {}
    void result() {}
};

[[noreturn]] void fail_task_reused();

}  // namespace detail

/// A sub-process: a function that may take time. `co_await` runs it as part of the awaiting process, and gives its
/// result or throws its exception. Parameters passed by reference must outlive it.
template <class T = void>
class [[nodiscard("a sub-process does nothing unless you co_await it")]] Task {
public:
    using promise_type = detail::Promise<T>;

    explicit Task(promise_type& promise) : promise_(&promise) {}
    Task(Task&& other) noexcept : promise_(std::exchange(other.promise_, nullptr)) {}
    Task& operator=(Task other) noexcept {
        std::swap(promise_, other.promise_);
        return *this;
    }
    ~Task() {
        if (promise_ != nullptr) promise_->handle().destroy();
    }

    [[nodiscard]] bool await_ready() const {
        if (promise_ == nullptr || promise_->actor != nullptr) [[unlikely]]
            detail::fail_task_reused();
        return false;
    }
    template <class Caller>
    void await_suspend(std::coroutine_handle<Caller> caller) const {
        promise_->owner = &promise_;
        promise_->enter_from(caller.promise());
    }
    T await_resume() const {  // NOLINT(modernize-use-nodiscard): a result may be ignored.
        if (promise_->failure) [[unlikely]]
            std::rethrow_exception(promise_->failure);
        return static_cast<promise_type*>(promise_)->result();
    }

private:
    friend Actor;

    mutable detail::Frame* promise_;
};

/// The life of an element, or a sub-process without a result.
using Process = Task<>;

inline Task<void> detail::Promise<void>::get_return_object(Site site) {
    check_place(site);
    return Task<void>{*this};
}

}  // namespace hawser
