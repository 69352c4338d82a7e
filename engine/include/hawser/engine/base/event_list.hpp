// EventList: the interface for a future-event list of the user's own.
#pragma once

#include <cstdint>
#include <hawser/engine/base/time.hpp>
#include <optional>

namespace hawser {

namespace detail {
class CalendarItem;
}

/// One future event. No two notices are equal, and `<` is the order in which they must come out.
struct Notice {
    Time time;
    std::uint64_t order;  ///< The priority, then the order of generation.
    detail::CalendarItem* event;

    friend bool operator==(const Notice& a, const Notice& b) { return a.order == b.order; }
    friend bool operator<(const Notice& a, const Notice& b) {
        return a.time < b.time || (a.time == b.time && a.order < b.order);
    }
};

class EventList {
public:
    virtual ~EventList() = default;

    virtual void insert(const Notice& notice) = 0;
    /// Removes a notice that is in the list: the first one when it is due, any other when it is cancelled.
    virtual void erase(const Notice& notice) = 0;
    [[nodiscard]] virtual std::optional<Notice> first() = 0;
};

}  // namespace hawser
