// The channel between anchorage and berths, with its tide and its tugs. Its process is the harbour master's.
#pragma once

#include <hawser/terminal_models/calls/fairway.hpp>
#include <hawser/terminal_models/parts/job.hpp>

namespace hawser::parts {

using bulk::Fairway;
using bulk::Tide;

class Channel;

/// A ship's way through the channel. It waits from when this is made, and is through when this ends.
class Passage {
public:
    enum class Way : std::uint8_t { out, in };

    /// A ship that discharges comes laden and leaves in ballast. One that loads does the opposite.
    Passage(Channel& channel, Way way, const Visit& visit);
    Passage(const Passage&) = delete;
    ~Passage();

    /// Waits for the tide, for the channel and for a tug, and takes that.
    Process set_out();
    [[nodiscard]] const Waits& waited() const { return waited_; }

private:
    friend Channel;

    Channel& channel_;
    Way way_;
    double draught_;
    std::tuple<Time, Way, Side, std::uint32_t> turn_;  // The lowest goes first.
    Tide::Window window_;
    bool is_cleared_ = false;
    Claim tug_;
    Waits waited_;
    std::optional<Lack> lack_;
    Time lacking_since_ = 0;
};

/// It starts by itself.
class Channel : public SimElement {
public:
    Channel(const std::string& name, Fairway given);
    /// It has started already.
    void start(Site /*site*/ = {}) {}

    /// Nobody sets out until as many calls of `repair`. Those under way go on.
    void break_down(Site site = Site::here());
    void repair(Site site = Site::here());

    const Fairway fairway;
    Resource tugs;

private:
    friend Passage;

    Process process() override;
    [[nodiscard]] std::optional<Lack> lack_of(Passage& passage) const;
    [[nodiscard]] Passage* next_to_go();
    void clear(Passage& passage);
    void note(Passage& passage, std::optional<Lack> lack) const;
    /// Gives the next moment at which the tide begins or ceases to serve any of them.
    Time note_why_they_wait();

    std::vector<Passage*> waiting_;  // In turn. Each has a berth, so they are few.
    std::vector<Passage*> under_way_;
    int closures_ = 0;
    Cue requests_{"a ship"};
    Cue clearances_{"the tide, the channel or a tug"};
    WatchList news_{"a ship, a tug or the tide"};
};

}  // namespace hawser::parts
