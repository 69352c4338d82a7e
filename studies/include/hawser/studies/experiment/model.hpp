// A model as experiments and reports see it, be it a scenario, a PDL file or your own C++.
#pragma once

#include <functional>
#include <hawser/studies/experiment/recording.hpp>
#include <hawser/studies/experiment/replicate.hpp>
#include <string>
#include <vector>

namespace hawser {

struct Model {
    ModelRun run;
    std::string title = "Simulation";
    /// All that its results depend on, as text. A results folder is resumed only if this is unchanged.
    std::string resolved{};
    /// Runs it as `run` does, and tells what happened. Without it, the recording is made from the trace.
    std::function<Recording(Simulation&)> record{};

    /// What its author suggests.
    std::size_t replications = 1;
    std::uint64_t seed = 1;
    std::vector<std::string> warnings{};
};

/// A line for Model::resolved that changes with the content of a data file.
[[nodiscard]] std::string describe_data(std::string_view content);

/// One replication of the model, recorded.
[[nodiscard]] Recording record(const Model& model, std::uint64_t seed, std::size_t replication = 0);

}  // namespace hawser
