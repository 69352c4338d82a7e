// Who is served next, where, and by which machines.
#pragma once

#include <hawser/terminal_models/parts/vehicle.hpp>

namespace hawser::parts {

class Candidates;

/// It starts by itself, and serves the quays in this order.
class Dispatcher : public SimElement {
public:
    Dispatcher(Yard& stockyard, std::vector<Quay*> served);

    /// Whether a berth, a machine and the yard could ever take it. A vehicle that arrives all the same is an error.
    [[nodiscard]] bool can_ever_serve(const Quay& quay, const Visit& visit) const;
    /// The first berth that fits, is free and has a free machine; but null if the quay's patience says to wait for an
    /// earlier one. An override must give vehicles of one customer that fit the same berths the same answer.
    [[nodiscard]] virtual Berth* berth_for(const Quay& quay, const Visit& visit) const;

    Yard& yard;
    const std::vector<Quay*> quays;
    Var<std::uint64_t> rounds = 0;  ///< How often it has decided all that it could.

protected:
    ~Dispatcher() override;

    Process process() override;

    // The steps of that process.

    void take_stock();
    /// The one that the quay's berthing policy chooses from those that can be served, or null.
    [[nodiscard]] Vehicle* next_at(const Quay& quay);
    /// Books its berth, its machines, and its cargo or the room for that.
    void call(const Quay& quay, Vehicle& vehicle);
    /// An arrival, a departure, a finish, a breakdown or a repair, or cargo that has lain long enough.
    auto news() {
        return advance_until([this] { return news_.changes() != known_; }, news_);
    }

private:
    WatchList news_{"the terminal"};
    std::uint64_t known_ = 0;
    std::vector<std::unique_ptr<Candidates>> candidates_;  // Per quay.
};

}  // namespace hawser::parts
