// Who is served next, where, and by which machines.
#pragma once

#include <hawser/terminal_models/parts/vehicle.hpp>

namespace hawser::parts {

class Candidates;

/// It starts by itself, and serves the quays in this order.
class Dispatcher : public SimElement {
public:
    Dispatcher(Yard& stockyard, std::vector<Quay*> served);
    /// It has started already.
    void start(Site /*site*/ = {}) {}

    /// Whether a berth, a machine, the channel and the yard could ever take it. A vehicle that arrives all the same is
    /// an error.
    [[nodiscard]] bool can_ever_serve(const Quay& quay, const Visit& visit) const;
    /// The first berth that fits, is free and has a free machine; but null if the quay's patience says to wait for an
    /// earlier one. An override must give vehicles that fit the same berths the same answer.
    [[nodiscard]] virtual Berth* berth_for(const Quay& quay, const Visit& visit) const;

    Yard& yard;
    const std::vector<Quay*> quays;
    Var<std::uint64_t> rounds = 0;  ///< How often it has decided all that it could.

protected:
    ~Dispatcher() override;

    Process process() override;

    // The steps of that process.

    void list_arrivals();
    /// The one that the berthing policy of the first quay that has any chooses from those that can be served, or null.
    [[nodiscard]] Vehicle* next_vehicle();
    /// Books its berth, its machines, and its cargo or the room for that.
    void call(Vehicle& vehicle);
    /// An arrival, a departure, a finish, a breakdown or a repair, or cargo that has lain long enough.
    auto news() {
        note_why_they_wait();
        ++rounds;
        return advance_until([this, known = news_.changes()] { return news_.changes() != known || has_unlisted(); },
                             news_);
    }

private:
    [[nodiscard]] bool has_unlisted() const;
    void note_why_they_wait();

    WatchList news_{"the terminal"};
    std::vector<std::unique_ptr<Candidates>> candidates_;  // Per quay.
    std::vector<Machine*> crew_;                           // Room to work in.
};

}  // namespace hawser::parts
