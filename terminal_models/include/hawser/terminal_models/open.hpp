// From a scenario or PDL file to a Model that experiments can run.
#pragma once

#include <filesystem>
#include <hawser/engine/text/file.hpp>
#include <hawser/pdl/language/program.hpp>
#include <hawser/studies/experiment/model.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hawser::scenario {

struct Options {
    std::vector<Setting> settings{};
    /// For a bulk terminal; `process` by default.
    std::optional<bulk::Formulation> formulation{};
    /// Where a PDL model's Write lines go, in the order of the replications from `first_replication` on.
    std::ostream* output = nullptr;
    std::size_t first_replication = 0;
    /// Where a container terminal prints the messages between its members, for the first replication.
    std::ostream* messages = nullptr;
    /// Runs a container terminal's members on MPI ranks. Every rank must then run the same replications, in turn.
    bool distributed = false;
    /// Give all models of a study one `text::Files::snapshot()`. By default each model has its own.
    text::Files files{};
    /// For a Stepper: see Program::trace_lines.
    bool traces_lines = false;
    bool paced = false;  ///< Has no effect: every model notices a Pace by itself.
    /// In bytes, for Simulation::set_memory_limit.
    std::optional<double> memory_limit{};
    bool lists_reasons = false;  ///< Model::calls gets a last column, "why_turned_away".
};

[[nodiscard]] bool is_pdl(const std::filesystem::path& path);

/// What the PDL models that `open` opens may use: the language's own names, and the module Port.
[[nodiscard]] const language::Library& pdl_library();

// The next four functions throw InputError.

[[nodiscard]] Model open(const std::filesystem::path& path, const Options& options = {});
[[nodiscard]] bulk::Terminal open_bulk_terminal(const std::filesystem::path& path,
                                                const std::vector<Setting>& settings = {},
                                                const text::Files& files = {});
/// A PDL model, or the rules of a scenario; nothing if the scenario has none. Run them through `open`.
[[nodiscard]] std::optional<Program> load_pdl(const std::filesystem::path& path,
                                              const std::vector<Setting>& settings = {}, const text::Files& files = {});
/// As Graphviz DOT: the coupled structure of a DEVS model, or what processes do in a run.
[[nodiscard]] std::string graph(const std::filesystem::path& path, const Options& options = {});

/// A table with a row for each design and a column for each key, as CSV or a workbook. Throws InputError.
[[nodiscard]] std::vector<Design> read_designs(const std::filesystem::path& path, const text::Files& files = {});
/// One more of each thing in the model, and 10% more of each rate and Parameter. Throws InputError.
[[nodiscard]] std::vector<Design> changes_to(const std::filesystem::path& path, const Options& options = {});

/// `inland_calls` is a list that names trains or barges, and no ships.
enum class TableKind : std::uint8_t { unknown, calls, inland_calls, tide, designs };
/// What the headers of a CSV file or a workbook make it look like. Throws InputError if it cannot be read.
[[nodiscard]] TableKind kind_of_table(const std::filesystem::path& path);

/// A commented scenario or PDL model to start from.
[[nodiscard]] std::string_view example(std::string_view kind);
/// The kinds of example scenario.
[[nodiscard]] std::vector<std::string> example_kinds();
[[nodiscard]] std::vector<std::string> pdl_example_kinds();

struct ExampleFile {
    std::string_view name;
    std::string_view text;
};
/// The kinds of example scenario that need other files beside them, and those files.
[[nodiscard]] std::vector<std::string> example_kinds_with_files();
[[nodiscard]] std::vector<ExampleFile> example_files(std::string_view kind);

}  // namespace hawser::scenario
