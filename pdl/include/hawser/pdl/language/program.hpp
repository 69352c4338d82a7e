// A model written in the PDL text language, checked and ready to run. The language is described in docs/pdl.md.
#pragma once

#include <filesystem>
#include <functional>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/figures/figures.hpp>
#include <hawser/engine/text/file.hpp>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hawser {

struct Dates;
struct Recording;
class SimElement;
class Simulation;
template <class T>
class Set;

namespace language {
class Library;
class ModelInstance;
class Registry;
class RunningModel;
struct ConfiguredModel;
}  // namespace language

/// A value: `set` on a copy leaves the original alone. Its const functions can be called from several threads.
class Program {
public:
    struct Parameter {
        std::string name;
        std::string value;

        friend bool operator==(const Parameter&, const Parameter&) = default;
    };

    struct File {
        std::filesystem::path path;
        std::string text;  ///< Decoded.
    };

    struct TextTest {
        std::string text;
        std::string argument;  ///< That of the member, if it is a text in quotes.
        SourceLocation location;
    };

    /// A guest runs beside a terminal or another host, which sets the run's start, warm-up and length, and ends the
    /// run. A guest needs no Main.
    enum class Role : std::uint8_t { model, guest };

    /// A model in a simulation. Names may be in any letter case; an unknown one throws InputError.
    class Instance {
    public:
        /// A global variable or parameter.
        [[nodiscard]] double number(std::string_view name) const;
        /// Conditions that read the variable notice the change.
        void set_number(std::string_view name, double value);
        /// A global set or queue. C++ elements may watch it, take from it and enter it.
        [[nodiscard]] Set<SimElement>& set(std::string_view name) const;
        /// An attribute of one of the model's elements.
        [[nodiscard]] double number(SimElement& element, std::string_view attribute) const;
        /// The model's KPIs, then the statistics of its queues, resources, levels and the like.
        [[nodiscard]] Figures figures() const;

        /// For the classes of a Library.
        [[nodiscard]] language::RunningModel model() const;
        /// After `prepare_in`: gives the globals their first values, and starts Main.
        void start() const;
        /// After `start`: runs the model to its end, as Program::run does, but leaves the figures to the caller.
        void run() const;
        /// Before `start`: samples the plots, levels and statistics from now on. After the run, the result adds them to
        /// a recording. `length` is the expected length of the run, for plots that read the clock.
        [[nodiscard]] std::function<void(Recording&)> plot(double length) const;

    private:
        friend Program;
        explicit Instance(std::shared_ptr<language::ModelInstance> instance) : instance_(std::move(instance)) {}

        std::shared_ptr<language::ModelInstance> instance_;
    };

    /// Both decode, parse and check, and throw an InputError that points at every mistake found.
    [[nodiscard]] static Program load(const std::filesystem::path& path);
    /// The model, the files that it uses and its data files come from `files`.
    [[nodiscard]] static Program load(const std::filesystem::path& path, const text::Files& files);
    [[nodiscard]] static Program parse(std::string_view text, const std::string& file_name = "model.pdl");
    /// The model may also use the classes and functions that were added to `library`.
    [[nodiscard]] static Program load(const language::Library& library, const std::filesystem::path& path,
                                      const text::Files& files = {}, Role role = Role::model);
    [[nodiscard]] static Program parse(const language::Library& library, std::string_view text,
                                       const std::string& file_name = "model.pdl");

    /// Overrides a Parameter, "run.warmup", "run.length" or "run.start". Throws InputError if the name or the value
    /// does not fit.
    void set(std::string_view name, std::string_view value);
    /// From now on, traces have an entry for each statement that runs. That slows every run.
    void trace_lines();
    /// As a run will have them. The start, the warm-up and the length are listed only if the run has them.
    [[nodiscard]] std::vector<Parameter> parameters() const;
    [[nodiscard]] bool has_parameter(std::string_view name) const;
    /// What looks like a mistake in the text or in an override. Those that only a run shows come with its figures.
    [[nodiscard]] std::vector<std::string> warnings() const;
    /// The same warnings as data.
    [[nodiscard]] std::vector<Diagnostic> diagnostics() const;
    /// `Run.Title`, or an empty text.
    [[nodiscard]] const std::string& title() const;
    /// Nothing without `Run.Start`.
    [[nodiscard]] std::optional<Dates> dates() const;
    /// Whether the model has the line `Use NAME`.
    [[nodiscard]] bool uses_module(std::string_view name) const;
    /// Whether the model calls this member of a class of its Library.
    [[nodiscard]] bool calls(std::string_view class_name, std::string_view member) const;
    /// The places where the result of that member is tested for equality with a text in quotes.
    [[nodiscard]] std::vector<TextTest> tests_of(std::string_view class_name, std::string_view member) const;
    /// The KPIs that the text names.
    [[nodiscard]] const std::vector<std::string>& kpi_names() const;
    /// Of the model's own file.
    [[nodiscard]] const std::string& path() const;
    /// The decoded source of the model's own file.
    [[nodiscard]] const std::string& text() const;
    /// The files that `Use` names, at any depth.
    [[nodiscard]] std::vector<File> used_files() const;
    /// The files that `Read` and `Empirical` use.
    [[nodiscard]] std::vector<std::filesystem::path> data_files() const;
    /// Those of `Write ... To`, under the names that this replication gives them.
    [[nodiscard]] std::vector<std::filesystem::path> written_files(std::uint64_t replication) const;

    /// A process class as a DEVS atomic, in Graphviz DOT. Throws InputError unless the model writes its process.
    [[nodiscard]] std::string draw_states(std::string_view class_name) const;

    /// Runs the model to its end. `Write` lines go to `out`. Throws ModelError if the model fails.
    Figures run(Simulation& sim, std::ostream& out) const;
    /// Runs it as `run` does, without writing, and tells a report what happened.
    [[nodiscard]] Recording record(Simulation& sim) const;
    /// Starts the model beside whatever else is in `sim`, and leaves the running to the caller. `out` must outlive the
    /// runs; the program and the instance need not.
    Instance start_in(Simulation& sim, std::ostream& out) const;
    /// As `start_in`, but only computes the Parameters, so that a host can create elements before it calls `start`.
    [[nodiscard]] Instance prepare_in(Simulation& sim, std::ostream& out) const;

private:
    static Program parse(std::string_view source, const std::string& file_name, const text::Files& files,
                         std::shared_ptr<const language::Registry> registry, Role role = Role::model);
    explicit Program(std::shared_ptr<const language::ConfiguredModel> model) : model_(std::move(model)) {}

    std::shared_ptr<const language::ConfiguredModel> model_;
};

}  // namespace hawser
