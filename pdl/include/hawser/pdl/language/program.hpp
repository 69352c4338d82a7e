// A model written in the PDL text language, checked and ready to run. The language is described in docs/pdl.md.
#pragma once

#include <filesystem>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/figures/figures.hpp>
#include <hawser/engine/text/file.hpp>
#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace hawser {

struct Recording;
class SimElement;
class Simulation;
template <class T>
class Set;

namespace language {
class Library;
class ModelInstance;
class Registry;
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
    [[nodiscard]] static Program load(const language::Library& library, const std::filesystem::path& path);
    [[nodiscard]] static Program parse(const language::Library& library, std::string_view text,
                                       const std::string& file_name = "model.pdl");

    /// Overrides a Parameter, "run.warmup", "run.length" or "run.start". Throws InputError if the name or the value
    /// does not fit.
    void set(std::string_view name, std::string_view value);
    /// From now on, traces have an entry for each statement that runs. That slows every run.
    void trace_lines();
    /// As a run will have them. The start, the warm-up and the length are listed only if the run has them.
    [[nodiscard]] std::vector<Parameter> parameters() const;
    /// What looks like a mistake in the text or in an override. Those that only a run shows come with its figures.
    [[nodiscard]] std::vector<std::string> warnings() const;
    /// The same warnings as data.
    [[nodiscard]] std::vector<Diagnostic> diagnostics() const;
    /// `Run.Title`, or an empty text.
    [[nodiscard]] const std::string& title() const;
    /// The decoded source of the model's own file.
    [[nodiscard]] const std::string& text() const;
    /// The files that `Use` names, at any depth.
    [[nodiscard]] std::vector<File> used_files() const;
    /// The files that `Read` and `Empirical` use.
    [[nodiscard]] std::vector<std::filesystem::path> data_files() const;
    /// Those of `Write ... To`, under the names that this replication gives them.
    [[nodiscard]] std::vector<std::filesystem::path> written_files(std::uint64_t replication) const;

    /// Runs the model to its end. `Write` lines go to `out`. Throws ModelError if the model fails.
    Figures run(Simulation& sim, std::ostream& out) const;
    /// Runs it as `run` does, without writing, and tells a report what happened.
    [[nodiscard]] Recording record(Simulation& sim) const;
    /// Starts the model beside whatever else is in `sim`, and leaves the running to the caller. `out` must outlive the
    /// runs; the program and the instance need not.
    Instance start_in(Simulation& sim, std::ostream& out) const;

private:
    static Program parse(std::string_view source, const std::string& file_name, const text::Files& files,
                         std::shared_ptr<const language::Registry> registry);
    explicit Program(std::shared_ptr<const language::ConfiguredModel> model) : model_(std::move(model)) {}

    std::shared_ptr<const language::ConfiguredModel> model_;
};

}  // namespace hawser
