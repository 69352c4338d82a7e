// The coroutine type of processes and sub-processes.
#pragma once

#include <hawser/engine/detail/kernel/process.hpp>
#include <optional>
#include <type_traits>
#include <utility>

namespace hawser {

class Actor;
template <class T>
class Task;

namespace detail {

template <class T>
struct PromiseBase : Frame {
    Task<T> get_return_object(Site site = Site::here()) {
        check_place(site);
        return Task<T>{*this};
    }
};

template <class T>
class Promise : public PromiseBase<T> {
    static_assert(alignof(T) <= Pool::alignment, "a sub-process cannot return an over-aligned type");

public:
    template <class Value = T>
    void return_value(Value&& value) {
        result_.emplace(std::forward<Value>(value));
    }
    T result() { return std::move(*result_); }  // NOLINT(bugprone-unchecked-optional-access): it has returned.

private:
    std::optional<T> result_;
};

template <class T>
class Promise<T&> : public PromiseBase<T&> {
public:
    void return_value(T& value) { result_ = &value; }
    T& result() { return *result_; }

private:
    T* result_ = nullptr;
};

template <>
class Promise<void> : public PromiseBase<void> {
public:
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

    explicit Task(detail::PromiseBase<T>& promise) : call_{&promise} {}
    Task(Task&& other) noexcept : call_{std::exchange(other.call_.callee, nullptr)} {}
    Task& operator=(Task other) noexcept {
        std::swap(call_, other.call_);
        return *this;
    }
    ~Task() {
        if (call_.callee != nullptr) call_.callee->handle().destroy();
    }

    [[nodiscard]] bool await_ready() const {
        if (call_.callee == nullptr || call_.callee->call != nullptr) [[unlikely]]
            detail::fail_task_reused();
        return false;
    }
    template <class Caller>
    void await_suspend(std::coroutine_handle<Caller> caller) const {
        call_.callee->enter(call_, caller.promise());
    }
    T await_resume() const {  // NOLINT(modernize-use-nodiscard): a result may be ignored.
        if (call_.failure) [[unlikely]]
            std::rethrow_exception(call_.failure);
        return static_cast<promise_type*>(call_.callee)->result();
    }

private:
    friend Actor;

    mutable detail::Call call_;
};

using Process = Task<>;

}  // namespace hawser
