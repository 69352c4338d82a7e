// A signalled rail line in front of the terminal. A train enters it at its planned time of arrival, and arrives when
// it reaches the front station. There it keeps its track until it is called to a shed.
#pragma once

#include <hawser/terminal_models/bulk/data/messages.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>
#include <hawser/terminal_models/rail/model.hpp>

namespace hawser::bulk {

class Approach : public devs::Coupled {
public:
    Approach(const rail::Network& network, rail::Journal& journal);

    devs::Input<Visit> planned{*this, "planned"};
    devs::Output<Visit> arrived{*this, "arrived"};
    devs::Input<Event> events{*this, "events"};
};

/// Those of a whole run.
[[nodiscard]] Figures approach_figures(const Terminal& terminal, const rail::Journal& journal);
/// Of one that ended at another time than the terminal gives.
[[nodiscard]] Figures approach_figures(const Terminal& terminal, const rail::Journal& journal, Time end);

}  // namespace hawser::bulk
