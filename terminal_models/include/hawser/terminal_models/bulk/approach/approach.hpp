// A signalled rail line in front of the terminal.
#pragma once

#include <hawser/terminal_models/bulk/data/messages.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>
#include <hawser/terminal_models/rail/model.hpp>

namespace hawser::bulk {

/// A train enters the line at its planned arrival, and keeps its track at the front station until it is called.
class Approach : public devs::Coupled {
public:
    Approach(const rail::Network& network, rail::Journal& journal);

    devs::Input<Visit> planned{*this, "planned"};
    devs::Output<Visit> arrived{*this, "arrived"};
    devs::Input<Event> events{*this, "events"};
};

/// The line's figures for a run of the terminal's length.
[[nodiscard]] Figures approach_figures(const Terminal& terminal, const rail::Journal& journal);
/// The line's figures for a run that ended at `end`.
[[nodiscard]] Figures approach_figures(const Terminal& terminal, const rail::Journal& journal, Time end);

}  // namespace hawser::bulk
