// Handles the page's JSON requests: builtins, check, run, step, compare and decode. Files are in the worker's memory.
#include <hawser/experiments.hpp>
#include <hawser/pdl/language/library.hpp>
#include <hawser/pdl/language/program.hpp>
#include <hawser/terminal_models/open.hpp>
#include <sstream>
#include "step_json.hpp"

extern "C" void hawser_post_progress(const char* json);

namespace hawser::web {

namespace {

std::string text_of(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }
void post_progress(const Json& progress) { hawser_post_progress(text_of(progress).c_str()); }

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

std::string file_of(const Json& model) { return model.at("file"); }

Model open_model(const Json& model, scenario::Options options = {}) {
    options.files = text::Files::snapshot();
    for (const auto& [key, value] : model.at("settings").items()) options.settings.push_back({key, value});
    return scenario::open(file_of(model), options);
}

/// Converts to `Message` of page/types.d.ts. A diagnostic about another file is given in full, without a line.
Json messages_of(const std::vector<Diagnostic>& diagnostics, const Json& model, const char* kind) {
    Json messages = Json::array();
    for (const Diagnostic& one : diagnostics) {
        const bool is_in_model = one.location.line > 0 && one.location.file == file_of(model);
        const SourceLocation at = is_in_model ? one.location : SourceLocation{};
        messages.push_back({{"kind", kind},
                            {"words", is_in_model ? one.message : one.text()},
                            {"line", at.line},
                            {"column", at.column},
                            {"width", at.width}});
    }
    return messages;
}

Json check(const Json& request) {
    const Json& given = request.at("model");
    Json response{{"parameters", Json::array()}};
    try {
        std::optional<Program> program;
        if (scenario::is_pdl(file_of(given))) {
            // The fields show the model's own values, also while a setting is wrong.
            for (const Program::Parameter& one :
                 program.emplace(Program::load(scenario::pdl_library(), file_of(given))).parameters())
                response["parameters"].push_back({{"name", one.name}, {"value", one.value}});
            response["hasParameters"] = true;
            for (const auto& [key, value] : given.at("settings").items()) program->set(key, value.get<std::string>());
        }
        const Model model = open_model(given);
        std::vector<Diagnostic> unlocated;  // A scenario's warnings name keys, not lines.
        unlocated.reserve(model.warnings.size());
        for (const std::string& warning : model.warnings) unlocated.emplace_back(warning, Site{});
        response["messages"] = messages_of(program ? program->diagnostics() : unlocated, given, "warning");
        response.update({{"replications", model.replications}, {"seed", model.seed}, {"reading", model.reading}});
    } catch (const InputError& error) {
        response["messages"] = messages_of(diagnostics_of(error), given, "error");
    }
    return response;
}

template <class Write>
std::string written(const Write& write) {
    std::ostringstream out;
    write(out);
    return out.str();
}

Json run(const Json& request) {
    OutputBuffer output;
    std::ostream lines{&output};
    const Model model = open_model(request.at("model"), {.output = &lines});
    Plan plan{request.value("replications", model.replications), request.value("seed", model.seed)};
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
    const Json warnings = messages_of(results.diagnostics(), request.at("model"), "warning");
    results.warn_first(model.warnings);
    Report report{.title = model.title, .results = &results, .inputs = model.resolved, .glossary = model.glossary};
    const auto page = [&] { return written([&](std::ostream& out) { write_report(out, report); }); };
    post_progress({{"results",
                    {{"warnings", warnings},
                     {"isCut", output.is_cut()},
                     {"report", page()},
                     {"csv", written([&](std::ostream& out) { write_csv(out, results); })},
                     {"json", written([&](std::ostream& out) { write_json(out, results); })}}}});
    const Recording recording = record(model, plan.seed);
    report.recording = &recording;
    return {{"report", page()}};
}

Json step(const Json& request) {
    const Model model = open_model(request.at("model"), {.traces_lines = true});
    Stepper stepper{model.run, request.value("seed", model.seed), request.value("replication", std::size_t{0})};
    if (request.contains("number")) stepper.to_step(request["number"]);
    if (request.contains("time")) stepper.to_time(request["time"]);
    const std::string file = file_of(request.at("model"));
    const bool is_found =
        !request.contains("line") || stepper.to_line(request["line"], scenario::is_pdl(file) ? file : "");
    return {{"step", stepper.step()}, {"isFound", is_found}};
}

Json compare(const Json& request) {
    std::vector<ComparedModel> models;
    for (const char* const side : {"model", "other"})
        models.push_back({file_of(request.at(side)), open_model(request.at(side)).run});
    const ModelComparison comparison =
        compare_models(models, {1, request.value("seed", Plan{}.seed)}, {},
                       {.replications_if_random = ModelComparison::enough_replications, .speaks_of_lines = true});
    Json response{{"agree", comparison.agree()},
                  {"verdict", comparison.verdict()},
                  {"table", written([&](std::ostream& out) { write_table(out, comparison); })}};
    if (const auto& at = comparison.divergence) {
        Time time = forever;
        for (const auto* const lines : {&at->expected, &at->found}) {
            if (at->position - at->shown_from < lines->size())
                time = std::min(time, (*lines)[at->position - at->shown_from].time);
        }
        response["difference"] = {{"replication", at->replication}, {"line", at->position}, {"time", time}};
    }
    return response;
}

Json decode(const Json& request) {
    constexpr std::size_t most_bytes = std::size_t{4} << 20U;
    return {{"text", text::read_file(request.at("file").get<std::string>(), most_bytes)}};
}

Json failure(const Json& request, const std::exception& error) {
    const Json model = request.value("model", Json{{"file", ""}});
    return {{"failure", error.what()}, {"messages", messages_of(diagnostics_of(error), model, "error")}};
}

Json respond_to(std::string_view text) {
    Json request = Json::object();
    try {
        request = Json::parse(text);
        const std::string kind = request.at("kind");
        if (kind == "builtins") return {{"names", scenario::pdl_library().names()}};
        if (kind == "check") return check(request);
        if (kind == "run") return run(request);
        if (kind == "step") return step(request);
        return kind == "compare" ? compare(request) : decode(request);
    } catch (const std::bad_alloc&) {
        const ModelError error{
            "the model needs more than the 2 GB of memory that a page has; shorten the run, or use the command"};
        return failure(request, error);
    } catch (const std::exception& error) {
        return failure(request, error);
    }
}

}  // namespace

}  // namespace hawser::web

/// The response stays valid until the next request.
extern "C" const char* hawser_request(const char* request) {
    static std::string response;
    response = hawser::web::text_of(hawser::web::respond_to(request));
    return response.c_str();
}
