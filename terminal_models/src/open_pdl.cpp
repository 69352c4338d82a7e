// Makes a Model of a PDL file, and keeps its output in order.
#include "open_pdl.hpp"
#include <hawser/pdl/language/program.hpp>
#include <hawser/pdl/tables/table.hpp>
#include <map>
#include <mutex>
#include <sstream>

namespace hawser::scenario {

namespace {

/// Keeps the Write lines of replications on several threads in order. The earliest replication writes directly.
class OrderedOutput {
public:
    OrderedOutput(std::ostream* out, std::size_t first) : out_(out), next_(first) {}

    Figures run(const Program& program, Simulation& sim) {
        std::ostream nowhere{nullptr};
        std::ostringstream held;
        std::unique_lock lock{mutex_};
        // A replication that runs again, as for a report, has written its lines already.
        const bool silent = out_ == nullptr || sim.replication() < next_;
        std::ostream& out = silent ? nowhere : (sim.replication() == next_ ? *out_ : held);
        lock.unlock();
        if (silent) return program.run(sim, out);
        try {
            Figures figures = program.run(sim, out);
            finish(sim.replication(), held.str(), true);
            return figures;
        } catch (...) {
            finish(sim.replication(), held.str(), false);
            throw;
        }
    }

private:
    struct Finished {
        std::string text;
        bool succeeded;
    };

    // A failure ends the experiment, and so the output.
    void finish(std::size_t replication, std::string text, bool succeeded) {
        const std::scoped_lock lock{mutex_};
        waiting_.emplace(replication, Finished{std::move(text), succeeded});
        while (const auto finished = waiting_.extract(next_)) {
            *out_ << finished.mapped().text;
            next_ = finished.mapped().succeeded ? next_ + 1 : SIZE_MAX;
        }
    }

    std::ostream* out_;
    std::mutex mutex_;
    std::size_t next_;
    std::map<std::size_t, Finished> waiting_;
};

}  // namespace

Model open_pdl(const std::filesystem::path& path, const Options& options) {
    const text::Files files = options.files.is_snapshot() ? options.files : text::Files::snapshot();
    Program program = Program::load(path, files);
    for (const Setting& setting : options.settings) program.set(setting.key, setting.value);

    Model model;
    model.title = path.stem().string();
    model.warnings = program.warnings();
    if (options.traces_lines) program.trace_lines();
    model.resolved = program.text() + "\n";
    for (const Program::Parameter& parameter : program.parameters())
        model.resolved += "// " + parameter.name + " = " + parameter.value + "\n";
    for (const std::filesystem::path& file : program.data_files()) {
        constexpr std::size_t largest = std::size_t{64} << 20U;  // As for Read itself.
        model.resolved += "// " + describe_data(tables::content_of(files.bytes(file, largest)));
    }
    model.run = [program, output = std::make_shared<OrderedOutput>(options.output, options.first_replication)](
                    Simulation& sim) { return output->run(program, sim); };
    if (options.output != nullptr && !program.written_files(0).empty())
        model.written_files = [program](std::size_t replication) { return program.written_files(replication); };
    model.record = [program](Simulation& sim) { return program.record(sim); };
    return model;
}

}  // namespace hawser::scenario
