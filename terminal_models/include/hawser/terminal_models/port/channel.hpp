// The channel between anchorage and berths, which lets ships pass when tide, traffic and tugs allow.
#pragma once

#include <hawser/terminal_models/port/job.hpp>
#include <hawser/terminal_models/port/tide.hpp>
#include <hawser/terminal_models/port/wait_causes.hpp>

namespace hawser::port {

class Channel;
class RuleWatcher;

/// One transit. The ship waits from the construction of the Passage, and has left the channel at its destruction.
class Passage {
public:
    enum class Way : std::uint8_t { out, in };

    /// A ship that discharges comes laden and leaves in ballast. A ship that loads does the opposite.
    Passage(Channel& channel, Way way, const Visit& visit);
    Passage(const Passage&) = delete;
    ~Passage();

    /// Waits for the tide, for the channel and for its tugs, and takes the tugs.
    Process set_out();
    [[nodiscard]] const Waits& waited() const { return waited_; }

private:
    friend Channel;

    Channel& channel_;
    Way way_;
    Visit visit_;
    double draught_;
    std::tuple<Time, Way, Side, std::uint32_t> order_;  // The lowest goes first.
    Tide::Window window_;
    bool is_cleared_ = false;
    Claim tug_;
    Waits waited_;
    WaitTimer timer_;
};

/// A channel starts by itself.
class Channel : public SimElement {
public:
    Channel(const std::string& name, Fairway given);
    void start(Site /*site*/ = {}) {}

    /// Closes the channel until as many calls of `repair`. Ships under way go on.
    void break_down(Site site = Site::here());
    void repair(Site site = Site::here());

    const Fairway fairway;
    Resource tugs;
    /// A further condition for setting out, such as wind or daylight. It may depend on anything, must change nothing,
    /// and is asked again after every event. While it is false, the cause of the wait is `channel`.
    std::function<bool(const Visit&, Passage::Way)> may_set_out;

private:
    friend Passage;

    Process process() override;
    [[nodiscard]] std::optional<Lack> lack_of(Passage& passage) const;
    [[nodiscard]] bool is_allowed(const Passage& passage) const;
    /// Clears the first waiting ship that lacks nothing. False if there is no such ship.
    bool clear_next();
    /// Gives the next moment at which a waiting ship's tidal window opens or closes.
    Time update_wait_causes();

    std::vector<Passage*> waiting_;  // Sorted by order_. Each ship has a berth, so the list is short.
    std::vector<Passage*> under_way_;
    int closures_ = 0;
    RuleWatcher* watcher_ = nullptr;
    Signal requests_{"a ship"};
    Signal clearances_{"the tide, the channel or a tug"};
    WatchList news_{"a ship, a tug or the tide"};
};

}  // namespace hawser::port
