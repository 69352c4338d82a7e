// Passes each of the page's JSON requests to its handler. Files are in the worker's memory.
#include "requests.hpp"
#include <map>

extern "C" void hawser_post_progress(const char* json);

namespace hawser::web {

std::string text_of(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

void post_progress(const Json& progress) { hawser_post_progress(text_of(progress).c_str()); }

std::vector<Setting> settings_in(const Json& pairs) {
    std::vector<Setting> settings;
    for (const Json& pair : pairs) settings.push_back({pair.at(0), pair.at(1)});
    return settings;
}

scenario::Options options_of(const Json& model, scenario::Options options) {
    options.files = text::Files::snapshot();
    options.memory_limit = 1.5e9;  // Of the 2 GB that a worker can have.
    const std::vector<Setting> own = settings_in(model.at("settings"));
    options.settings.insert(options.settings.begin(), own.begin(), own.end());
    return options;
}

Json messages_of(const std::vector<Diagnostic>& diagnostics, const char* kind) {
    Json messages = Json::array();
    for (const Diagnostic& one : diagnostics) {
        const SourceLocation& at = one.location;
        messages.push_back({{"kind", kind},
                            {"words", at.line > 0 ? one.message : one.text()},
                            {"file", at.file},
                            {"line", at.line},
                            {"column", at.column},
                            {"width", at.width}});
    }
    return messages;
}

namespace {

Json failure(const std::exception& error) {
    return {{"failure", error.what()}, {"messages", messages_of(diagnostics_of(error), "error")}};
}

Json respond_to(std::string_view text) try {
    static const std::map<std::string, Json (*)(const Json&)> handlers{{"catalogue", catalogue},
                                                                       {"inspect", inspect},
                                                                       {"check", check},
                                                                       {"run", run},
                                                                       {"calls", list_calls},
                                                                       {"step", step},
                                                                       {"compare", compare},
                                                                       {"begin study", begin_study},
                                                                       {"make runs", make_runs},
                                                                       {"add runs", add_runs},
                                                                       {"continue study", continue_study}};
    const Json request = Json::parse(text);
    return handlers.at(request.at("kind"))(request);
} catch (const std::bad_alloc&) {
    return failure(ModelError{
        "the model needs more than the 2 GB of memory that a page has; shorten the run, or use the command"});
} catch (const std::exception& error) {
    return failure(error);
}

}  // namespace

}  // namespace hawser::web

/// The response stays valid until the next request.
extern "C" const char* hawser_request(const char* request) {
    static std::string response;
    response = hawser::web::text_of(hawser::web::respond_to(request));
    return response.c_str();
}
