// Waiting for another process to end.
#pragma once

#include <hawser/pdl/clauses/advance.hpp>
#include <hawser/pdl/element/element_ref.hpp>
#include <string>

namespace hawser {

namespace detail {

class HAWSER_CLAUSE EndOf final : public ClauseBase, Attachment {
public:
    explicit EndOf(Actor* other) : other_(other) {
        if (other == nullptr) return;
        Control::require_unfreed(*other, "end_of", {});
        if (other->status() == Status::finished) other_ = nullptr;
        follow();
    }
    EndOf(EndOf&& moved) noexcept : other_(moved.other_) { follow(); }
    ~EndOf() = default;

    [[nodiscard]] bool over() const { return other_ == nullptr; }
    void begin(Wait& wait) { wait_ = &wait; }
    void end() { wait_ = nullptr; }
    void complete() {}
    [[nodiscard]] std::string describe(Wording /*wording*/) const {
        return "the end of " + (other_ != nullptr ? other_->name() : "a process that has ended");
    }

private:
    // Attaches at once, since the other process may be destroyed while this process is interrupted.
    void follow() {
        if (other_ != nullptr) Control::attach(*other_, *this);
    }
    void process_ended() override {
        other_ = nullptr;
        if (wait_ != nullptr) wait_->mark_for_check();
    }

    Actor* other_;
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
