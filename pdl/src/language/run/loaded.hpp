// A model loaded into a simulation: its start, its warm-up, its end and its figures.
#pragma once

#include "language/run/world.hpp"

namespace hawser::language {

/// Throws InputError unless the warm-up or the length can have this value.
void require_run_setting(Index global, Time value);

class Loaded {
public:
    /// Computes the parameters, and throws InputError if they cannot be used. The simulation keeps the model alive.
    static std::shared_ptr<Loaded> prepare(const Setup& setup, Simulation& sim, std::ostream& out);

    /// Gives the globals their first values, and starts Main.
    void start();
    enum class Files : std::uint8_t { fixed, all };
    /// Throws InputError if one is missing, or may not be written. Those that a Parameter names are not fixed.
    void require_data_files(Files which);
    /// One for each Write with To.
    [[nodiscard]] std::vector<std::filesystem::path> files_written_by(std::uint64_t replication) const;

    /// Throws std::logic_error once the simulation is gone.
    [[nodiscard]] World& world();
    [[nodiscard]] Figures figures();

private:
    class Steward;
    class Keeper;

    [[nodiscard]] Time setting(Index global) const { return world_->globals[global].value.number(); }
    void add_warnings(Figures& figures);

    std::optional<World> world_;
    Steward* steward_ = nullptr;  // Null once the simulation is gone.

    bool warmed_up_ = false;
    bool cut_off_ = false;  // By run.length.
};

}  // namespace hawser::language
