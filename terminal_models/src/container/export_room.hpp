// Who may have the room in the export areas. A later ship's exports must not take the room without which an earlier
// ship could never be loaded; this is the banker's algorithm, with the ships in order of arrival.
#pragma once

#include <algorithm>
#include <hawser/terminal_models/container/messages.hpp>
#include <list>

namespace hawser::container {

class ExportRoom {
public:
    explicit ExportRoom(int slots) : free_(slots) {}

    /// In order of arrival.
    void add_ship(int exports) { ships_.push_back({exports}); }

    // Without a gate, a ship's exports take their room all at once.

    [[nodiscard]] int need_of(int ship) const { return at(ships_, ship).needs; }
    [[nodiscard]] int free_slots() const { return free_; }
    void take_all(int ship) { take(at(ships_, ship), at(ships_, ship).needs); }
    void release_all(int ship) { free_ += std::exchange(at(ships_, ship).holds, 0); }

    // With a gate, they take it one by one.

    void request(int ship, int container) {
        at(ships_, ship).requests.push_back(container);
        ++requests_;
    }
    void release(int ship) {
        --at(ships_, ship).holds;
        ++free_;
    }
    /// For a ship that has left without its exports. Those in the stack keep their room.
    void give_up(int ship) {
        requests_ -= at(ships_, ship).requests.size();
        at(ships_, ship) = {};
    }
    [[nodiscard]] bool has_requests() const { return requests_ > 0; }

    /// Calls `admit` with each requested container that may come now.
    template <class Admit>
    void grant_requests(Admit admit) {
        while (first_ < ships_.size() && ships_[first_].needs + ships_[first_].holds == 0) ++first_;
        int spare = free_;
        int freed_before = 0;  // By the earlier ships, once they are loaded.
        for (std::size_t number = first_; number < ships_.size() && spare > 0 && requests_ > 0; ++number) {
            Ship& ship = ships_[number];
            for (; spare > 0 && !ship.requests.empty(); --spare, --requests_) {
                admit(ship.requests.front());
                ship.requests.pop_front();
                take(ship, 1);
            }
            if (ship.needs > 0) spare = std::min(spare, free_ + freed_before - ship.needs);
            freed_before += ship.holds;
        }
    }

private:
    struct Ship {
        int needs = 0;
        int holds = 0;
        std::list<int> requests{};
    };

    void take(Ship& ship, int slots) {
        ship.needs -= slots;
        ship.holds += slots;
        free_ -= slots;
    }

    std::vector<Ship> ships_;
    int free_;
    std::size_t first_ = 0;  // The ships before it have and need no room.
    std::size_t requests_ = 0;
};

}  // namespace hawser::container
