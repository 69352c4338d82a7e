// A model as experiments and reports see it, be it a scenario, a PDL file or your own C++.
#pragma once

#include <filesystem>
#include <hawser/studies/experiment/glossary.hpp>
#include <hawser/studies/experiment/recording.hpp>
#include <hawser/studies/experiment/replicate.hpp>
#include <variant>

namespace hawser {

/// Takes a row of a table.
using AddRow = std::function<void(const std::vector<Recording::Cell>&)>;

/// Ties a model's clock to the calendar.
struct Dates {
    double start;  ///< The date of time 0, in seconds since 1970 began.
    double seconds_per_unit;
};

struct Model {
    ModelRun run;
    std::string title = "Simulation";
    /// Everything that the results depend on, as text. A results folder is resumed only if this text is unchanged.
    std::string resolved{};
    /// Runs the model and records what happened. If empty, the recording is made from the trace.
    std::function<Recording(Simulation&)> record{};

    /// The model's defaults for a Plan.
    std::size_t replications = 1;
    std::uint64_t seed = 1;
    std::vector<std::string> warnings{};

    Glossary glossary{};
    std::string reading{};  ///< Says how the data files were read.
    /// Runs the model and gives a row for each vehicle, after a header if asked.
    std::function<void(Simulation&, bool with_header, const AddRow&)> calls{};
    /// The files that a replication of `run` writes, if any.
    std::function<std::vector<std::filesystem::path>(std::size_t replication)> written_files{};
    std::optional<Dates> dates{};
};

/// A line for Model::resolved that changes with the content of a data file.
[[nodiscard]] std::string describe_data(std::string_view content);

namespace detail {
[[nodiscard]] Recording record_trace(const ModelRun& run, Simulation& sim);
}  // namespace detail

[[nodiscard]] Recording record(const Model& model, std::uint64_t seed, std::size_t replication = 0);

}  // namespace hawser
