// What the page asks of the engine, in JSON. Models and data are files in the worker's memory, and are opened, run and
// reported by the same functions as in the command.
#include <chrono>
#include <hawser/experiments.hpp>
#include <hawser/pdl/language/program.hpp>
#include <hawser/terminal_models/open.hpp>
#include <sstream>
#include "steps.hpp"

extern "C" void hawser_tell(const char* json);

namespace hawser::web {

namespace {

std::string text_of(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }
void tell(const Json& news) { hawser_tell(text_of(news).c_str()); }

/// Whether the page may be told again. The first few times are free, so that little is lost at a Stop.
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

/// Passes Write lines on, up to a limit.
class Output final : public std::streambuf {
public:
    void pass_on() {
        if (!waiting_.empty()) tell({{"output", std::exchange(waiting_, {})}});
    }
    [[nodiscard]] bool is_cut() const { return total_ > most; }

private:
    static constexpr std::uint64_t most = 20'000'000;

    std::streamsize xsputn(const char* text, std::streamsize count) override {
        total_ += static_cast<std::uint64_t>(count);
        if (is_cut()) return count;
        waiting_.append(text, static_cast<std::size_t>(count));
        if (throttle_.allows()) pass_on();
        return count;
    }

    std::string waiting_;
    std::uint64_t total_ = 0;
    Throttle throttle_;
};

scenario::Options options_of(const Json& model) {
    scenario::Options options{.files = text::Files::snapshot()};
    for (const auto& [key, value] : model.at("settings").items()) options.settings.push_back({key, value});
    return options;
}

std::string file_of(const Json& model) { return model.at("file"); }
Model open_model(const Json& model) { return scenario::open(file_of(model), options_of(model)); }
std::uint64_t seed_of(const Json& question, const Model& model) { return question.value("seed", model.seed); }

Json check(const Json& question) {
    const Json& given = question.at("model");
    Json answer{{"parameters", Json::array()}};
    try {
        // The fields show the model's own values, also while one of them is wrong.
        if (scenario::is_pdl(file_of(given))) {
            for (const Program::Parameter& one : Program::load(file_of(given)).parameters())
                answer["parameters"].push_back({{"name", one.name}, {"value", one.value}});
            answer["hasParameters"] = true;
        }
        const Model model = open_model(given);
        answer.update({{"warnings", model.warnings},
                       {"replications", model.replications},
                       {"seed", model.seed},
                       {"reading", model.reading}});
    } catch (const InputError& error) {
        answer["mistakes"] = error.what();
    }
    return answer;
}

template <class Write>
std::string written(const Write& write) {
    std::ostringstream out;
    write(out);
    return out.str();
}

Json run(const Json& question) {
    Output output;
    std::ostream lines{&output};
    scenario::Options options = options_of(question.at("model"));
    options.output = &lines;
    const Model model = scenario::open(file_of(question.at("model")), options);
    Plan plan{question.value("replications", model.replications), seed_of(question, model)};
    plan.progress = [throttle = Throttle{}](std::size_t done, std::size_t total) mutable {
        if (throttle.allows()) tell({{"done", done}, {"total", total}});
    };
    Results results;
    try {
        results = replicate(model.run, plan);
    } catch (const ReplicationError& error) {
        output.pass_on();
        if (plan.replications == 1) throw;
        throw ModelError(std::string{error.what()} + " (in replication " + std::to_string(error.replication + 1) + ")");
    }
    output.pass_on();
    const std::vector<std::string> warnings = results.warnings();
    results.warn_first(model.warnings);
    Report report{.title = model.title, .results = &results, .inputs = model.resolved, .glossary = model.glossary};
    const auto page = [&] { return written([&](std::ostream& out) { write_report(out, report); }); };
    tell({{"results",
           {{"warnings", warnings},
            {"isCut", output.is_cut()},
            {"report", page()},
            {"csv", written([&](std::ostream& out) { write_csv(out, results); })},
            {"json", written([&](std::ostream& out) { write_json(out, results); })}}}});
    const Recording recording = record(model, plan.seed);
    report.recording = &recording;
    return {{"report", page()}};
}

Json step(const Json& question) {
    scenario::Options options = options_of(question.at("model"));
    options.traces_lines = true;
    const Model model = scenario::open(file_of(question.at("model")), options);
    Stepper stepper{model.run, seed_of(question, model)};
    if (question.contains("number")) stepper.to_step(question["number"]);
    if (question.contains("time")) stepper.to_time(question["time"]);
    const bool is_found = !question.contains("line") || stepper.to_line(question["line"]);
    return {{"step", describe(stepper.step())}, {"isFound", is_found}};
}

Json compare(const Json& question) {
    std::vector<ComparedModel> models;
    for (const char* const side : {"model", "other"})
        models.push_back({file_of(question.at(side)), open_model(question.at(side)).run});
    const ModelComparison comparison =
        compare_models(models, {1, question.value("seed", Plan{}.seed)}, {.by_order = true});
    Json answer{{"agree", comparison.agree()},
                {"verdict", comparison.verdict()},
                {"table", written([&](std::ostream& out) { write_table(out, comparison); })}};
    if (const auto& at = comparison.divergence) {
        Time time = forever;
        for (const auto* const lines : {&at->expected, &at->found}) {
            if (at->position - at->shown_from < lines->size())
                time = std::min(time, (*lines)[at->position - at->shown_from].time);
        }
        answer["difference"] = {{"line", at->position}, {"time", time}};
    }
    return answer;
}

Json decode(const Json& question) {
    constexpr std::size_t most_bytes = std::size_t{4} << 20U;
    return {{"text", text::read_file(question.at("file").get<std::string>(), most_bytes)}};
}

Json answer_to(std::string_view text) try {
    const Json question = Json::parse(text);
    const std::string ask = question.at("ask");
    if (ask == "check") return check(question);
    if (ask == "run") return run(question);
    if (ask == "step") return step(question);
    return ask == "compare" ? compare(question) : decode(question);
} catch (const std::bad_alloc&) {
    return {{"failure",
             "the model needs more than the 2 GB of memory that a page has; shorten the run, or use the command"}};
} catch (const std::exception& error) {
    return {{"failure", error.what()}};
}

}  // namespace

}  // namespace hawser::web

/// The answer lasts until the next question.
extern "C" const char* hawser_ask(const char* question) {
    static std::string answer;
    answer = hawser::web::text_of(hawser::web::answer_to(question));
    return answer.c_str();
}
