// A model as experiments and reports see it, be it a scenario, a PDL file or your own C++.
#pragma once

#include <filesystem>
#include <functional>
#include <hawser/studies/experiment/glossary.hpp>
#include <hawser/studies/experiment/recording.hpp>
#include <hawser/studies/experiment/replicate.hpp>
#include <string>
#include <variant>
#include <vector>

namespace hawser {

/// Takes a row of a table. A cell is empty, a number or a text.
using AddRow = std::function<void(const std::vector<std::variant<std::monostate, double, std::string>>&)>;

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

    Glossary glossary{};
    std::string reading{};  ///< How its data files were understood, for people.
    /// Runs it as `run` does, and gives a row for each vehicle; if asked, a header first.
    std::function<void(Simulation&, bool with_header, const AddRow&)> calls{};
    /// The files that a replication of `run` writes, if any.
    std::function<std::vector<std::filesystem::path>(std::size_t replication)> written_files{};
};

/// A line for Model::resolved that changes with the content of a data file.
[[nodiscard]] std::string describe_data(std::string_view content);

namespace detail {
/// Runs the model, and makes the recording from its trace.
[[nodiscard]] Recording record_trace(const ModelRun& run, Simulation& sim);
}  // namespace detail

/// One replication of the model, recorded.
[[nodiscard]] Recording record(const Model& model, std::uint64_t seed, std::size_t replication = 0);

}  // namespace hawser
