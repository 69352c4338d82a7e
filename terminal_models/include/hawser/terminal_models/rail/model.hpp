// Rail lines as one coupled DEVS model.
#pragma once

#include <hawser/devs.hpp>
#include <hawser/studies/experiment/recording.hpp>
#include <hawser/terminal_models/rail/message.hpp>

namespace hawser::rail {

class Railway : public devs::Coupled {
public:
    /// The ports by which other models meet one line.
    struct Terminus {
        devs::Input<VehicleNumber> due;       ///< One more vehicle is to enter, beside the line's own traffic.
        devs::Output<VehicleNumber> arrived;  ///< A vehicle's head is at the end of the line.
        devs::Input<VehicleNumber> vacated;   ///< A vehicle has left the station behind the line.

        Terminus(Railway& railway, const std::string& line)
            : due(railway, line + " due"), arrived(railway, line + " arrived"), vacated(railway, line + " vacated") {}
    };

    /// The network and the journal must outlive the runs.
    Railway(const Network& network, Journal& journal);

    std::deque<Terminus> lines;
};

/// Times are in seconds.
struct Scenario {
    Network network;
    Time warmup = 0;
    Time length = 0;
};

Journal simulate(Simulation& sim, const Scenario& scenario);

/// Adds a time-distance diagram with the signals' aspects, and one of speed against distance, for each line.
void draw(const Journal& journal, double time_unit, Recording& recording);
[[nodiscard]] Recording picture(const Scenario& scenario, const Journal& journal);

}  // namespace hawser::rail
