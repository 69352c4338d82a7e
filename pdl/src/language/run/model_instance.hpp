// A model in a simulation: its start, its warm-up, its end and its figures.
#pragma once

#include "language/run/world.hpp"

namespace hawser::language {

/// Throws InputError unless the warm-up or the length can have this value.
void require_run_setting(Index global, Time value);

class ModelInstance {
public:
    /// Computes the parameters, and throws InputError if they cannot be used. The simulation keeps the model alive.
    static std::shared_ptr<ModelInstance> prepare(const ConfiguredModel& model, Simulation& sim, std::ostream& out);

    /// Gives the globals their first values, and starts Main.
    void start();

    /// Throws std::logic_error once the simulation is gone.
    [[nodiscard]] World& world();
    [[nodiscard]] Figures figures();

private:
    class RunController;
    class WorldOwner;

    [[nodiscard]] Time setting(Index global) const { return world_->globals[global].value.number(); }
    void add_warnings(Figures& figures);

    std::optional<World> world_;
    RunController* controller_ = nullptr;  // Null once the simulation is gone.

    bool warmed_up_ = false;
    bool cut_off_ = false;  // Run.Length has ended the run.
};

}  // namespace hawser::language
