// Waiting for another process to end.
#pragma once

#include <hawser/pdl/clauses/advance.hpp>
#include <hawser/pdl/element/element_ref.hpp>
#include <string>

namespace hawser {

namespace detail {

class HAWSER_CLAUSE EndOf final : public ClauseBase, Attachment {
public:
    // Attaches at once, since the other process may be destroyed while this process is interrupted.
    explicit EndOf(Actor* other) {
        if (other == nullptr) return;
        Control::require_unfreed(*other, "end_of", {});
        if (other->status() == Status::finished) return;
        other_ = other;
        Control::attach(*other, *this);
    }
    EndOf(EndOf&& moved) noexcept : EndOf(moved.other_) {}

    [[nodiscard]] bool over() const { return other_ == nullptr; }
    void begin(Wait& wait) { wait_ = &wait; }
    void end() { wait_ = nullptr; }
    void complete() {}
    [[nodiscard]] std::string describe(Wording /*wording*/) const {
        return "the end of " + (other_ != nullptr ? other_->name() : "a process that has ended");
    }

private:
    void process_ended() override {
        other_ = nullptr;
        if (wait_ != nullptr) wait_->mark_for_check();
    }

    Actor* other_ = nullptr;  // Null once the process has ended.
    Wait* wait_ = nullptr;
};

}  // namespace detail

/// Waits until the process of `other` has returned, been finished or been destroyed.
inline detail::EndOf end_of(Actor& other) { return detail::EndOf{&other}; }
template <class T>
detail::EndOf end_of(const ElementRef<T>& other) {
    return detail::EndOf{other.get()};
}

}  // namespace hawser
