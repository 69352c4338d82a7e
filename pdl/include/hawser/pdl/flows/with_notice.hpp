// For a process that takes part in a flow without awaiting the flow itself, and whose interrupt must hold the flow.
#pragma once

#include <hawser/pdl/detail/clauses/sleep.hpp>

namespace hawser {

namespace detail {

template <class C, class Notice>
class HAWSER_CLAUSE WithNotice final : public ClauseBase {
public:
    static constexpr bool acts = C::acts;

    WithNotice(C clause, Notice notice) : clause_(std::move(clause)), notice_(std::move(notice)) {}

    [[nodiscard]] bool over() { return clause_.over(); }
    void begin(Wait& wait) {
        clause_.begin(wait);
        notice_(true);
    }
    void end() {
        clause_.end();
        notice_(false);
    }
    void abandoned() { clause_.abandoned(); }
    void complete() { clause_.complete(); }
    [[nodiscard]] std::string describe(Wording wording) const { return clause_.describe(wording); }

private:
    C clause_;
    Notice notice_;
};

}  // namespace detail

/// Waits for a condition or a mark. Calls `notice(true)` when the wait begins or goes on, and `notice(false)` when the
/// wait is interrupted or ends in any way. `notice` must not throw.
template <detail::Clause C, class Notice>
    requires(!C::acts)
detail::WithNotice<C, Notice> with_notice(C clause, Notice notice) {
    detail::require_safe_function<Notice>();
    return {std::move(clause), std::move(notice)};
}

}  // namespace hawser
