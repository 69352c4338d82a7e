// A run of the page: its output, results and report, beside a run that was kept; and its table of calls.
#include <boost/algorithm/string/replace.hpp>
#include <chrono>
#include <cmath>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/tables/table.hpp>
#include <set>
#include "requests.hpp"

namespace hawser::web {

namespace {

/// Limits how often progress is posted. The first posts are free, so that Stop loses little output.
class Throttle {
public:
    bool allows() {
        constexpr int free_times = 200;
        constexpr std::chrono::milliseconds pause{100};
        const auto now = std::chrono::steady_clock::now();
        if (times_ == free_times && now - last_ < pause) return false;
        times_ = std::min(times_ + 1, free_times);
        last_ = now;
        return true;
    }

private:
    int times_ = 0;
    std::chrono::steady_clock::time_point last_;
};

class OutputBuffer final : public std::streambuf {
public:
    void flush() {
        if (!pending_.empty()) post_progress({{"output", std::exchange(pending_, {})}});
    }
    [[nodiscard]] bool is_cut() const { return total_ > most; }

private:
    static constexpr std::uint64_t most = 20'000'000;

    std::streamsize xsputn(const char* text, std::streamsize count) override {
        total_ += static_cast<std::uint64_t>(count);
        if (is_cut()) return count;
        pending_.append(text, static_cast<std::size_t>(count));
        if (throttle_.allows()) flush();
        return count;
    }

    std::string pending_;
    std::uint64_t total_ = 0;
    Throttle throttle_;
};

/// From the JSON results of that run.
Results results_in(const std::string& text) {
    const auto json = nlohmann::ordered_json::parse(text);
    Results results{json.at("seed").get<std::uint64_t>()};
    for (std::size_t k = 0; k < json.at("replications").get<std::size_t>(); ++k) {
        Figures figures;
        for (const auto& [name, kpi] : json.at("kpis").items()) {
            const auto& value = kpi.at("values").at(k);
            figures.add(name, value.is_number() ? value.get<double>() : std::nan(""), kpi.value("unit", ""));
        }
        results.add(figures);
    }
    return results;
}

/// Model::resolved, in which each data file has its name.
std::string inputs_of(const Model& model, const text::Files& files) {
    std::string inputs = model.resolved;
    for (const std::filesystem::path& path : files.paths()) {
        const std::string line = describe_data(tables::content_of(files.bytes(path, SIZE_MAX / 2)));
        if (const std::size_t at = inputs.find(line); at != std::string::npos)
            inputs.replace(at, line.find(':'), path.string());
    }
    return inputs;
}

Report::Table changed_inputs(const std::string& kept, const std::string& present) {
    constexpr std::size_t most_lines = 30;
    Report::Table table{"What has changed", {{"Input", "Only in"}}};
    const auto add_lines = [&](const std::string& own, const std::string& other, const char* run) {
        const std::vector<std::string> lines = text::split(other, '\n');
        const std::set<std::string> known{lines.begin(), lines.end()};
        std::size_t count = 0;
        for (const std::string& line : text::split(own, '\n')) {
            if (!known.contains(line) && ++count <= most_lines) table.rows.push_back({line, run});
        }
        if (count > most_lines) table.rows.push_back({std::to_string(count - most_lines) + " more lines", run});
    };
    add_lines(kept, present, "the kept run");
    add_lines(present, kept, "this run");
    return table;
}

void put_beside(const Json& kept, const std::string& inputs, const Results& results, Report& report) {
    report.variants = {{"Kept run", results_in(kept.at("json"))}, {"This run", results}};
    const Results& earlier = report.variants.front().results;
    const std::size_t pairs = std::min(earlier.replications(), results.replications());
    report.verdict = pairs == 1 ? "One replication says nothing of chance; run more of both."
                     : earlier.seed() == results.seed()
                         ? "The differences are paired, on common random numbers."
                         : "The two runs have different seeds, so the intervals are wider than they need be.";
    if (earlier.replications() != results.replications())
        report.verdict += " The differences are over the first " + std::to_string(pairs) + " of the replications.";
    if (Report::Table changes = changed_inputs(kept.at("inputs"), inputs); changes.rows.size() > 1)
        report.tables.push_back(std::move(changes));
    report.results = &report.variants.back().results;
}

}  // namespace

Json respond_with_report(const Model& model, Report report, Json results, bool can_record) {
    report.title = model.title;
    report.inputs = model.resolved;
    report.glossary = model.glossary;
    if (model.glossary.answer) {
        report.glossary.answer = [&](const Results& own) {
            return boost::replace_all_copy(model.glossary.answer(own), "hawser sensitivity", "a sensitivity study");
        };
    }
    const auto page = [&] { return written([&](std::ostream& out) { write_report(out, report); }); };
    results.update({{"report", page()}, {"hasFigures", report.sweep != nullptr || !report.results->kpis().empty()}});
    post_progress({{"results", std::move(results)}});
    if (!can_record) return Json::object();
    const Recording recording = record(model, report.results->seed());
    report.recording = &recording;
    return {{"report", page()}};
}

Json run(const Json& request) {
    OutputBuffer output;
    std::ostream lines{&output};
    const scenario::Options options = options_of(request.at("model"), {.output = &lines});
    const Model model = scenario::open(file_of(request.at("model")), options);
    const std::string inputs = inputs_of(model, options.files);
    Plan plan = plan_of(request, model);
    plan.progress = [throttle = Throttle{}](std::size_t done, std::size_t total) mutable {
        if (throttle.allows()) post_progress({{"done", done}, {"total", total}});
    };
    Results results;
    try {
        results = replicate(model.run, plan);
    } catch (const ReplicationError& error) {
        output.flush();
        if (plan.replications == 1) throw;
        const std::string which = " (in replication " + std::to_string(error.replication + 1) + ")";
        std::vector<Diagnostic> causes = diagnostics_of(error);
        causes.back().message += which;
        throw ModelError(error.what() + which, causes);
    }
    output.flush();
    const Json warnings = messages_of(results.diagnostics(), "warning");
    results.warn_first(model.warnings);
    Report report{.results = &results};
    if (request.contains("kept")) put_beside(request["kept"], inputs, results, report);
    return respond_with_report(model, std::move(report),
                               {{"messages", warnings},
                                {"isCut", output.is_cut()},
                                {"hasCalls", static_cast<bool>(model.calls)},
                                {"inputs", inputs},
                                {"csv", written([&](std::ostream& out) { write_csv(out, results); })},
                                {"json", written([&](std::ostream& out) { write_json(out, results); })}});
}

Json list_calls(const Json& request) {
    const Model model = open_model(request.at("model"), {.lists_reasons = true});
    const Plan plan = plan_of(request, model);
    write_rows(request.at("file").get<std::string>(), [&](const AddRow& add_row) {
        for (std::size_t k = 0; k < plan.replications; ++k) {
            Simulation sim{plan.seed, k};
            sim.print_warnings(false);
            model.calls(sim, k == 0, add_row);
        }
    });
    return Json::object();
}

}  // namespace hawser::web
