// Recovers the data of a TraceEntry that a program has built from its five released fields alone.
#include <hawser/engine/text/strings.hpp>
#include <hawser/engine/trace/trace.hpp>

hawser::TraceData hawser::detail::data_from_words(Action action, const std::string& words) {
    TraceData data{
        .object = words, .is_unnamed = words == "a set" || words == "a resource", .is_first = words == "begins"};
    if (action >= Action::claim && action <= Action::get) {
        const std::string link = action == Action::put ? " in " : (action == Action::get ? " from " : " of ");
        const std::size_t at = words.find(link);
        if (at != std::string::npos) data.quantity = text::to_number(words.substr(0, at));
        if (data.quantity) data.object = words.substr(at + link.size());
    } else if (action >= Action::internal && action <= Action::confluent && !words.ends_with("passive")) {
        data.time = text::to_number(words.substr(words.rfind(' ') + 1)).value_or(0);
        if (const std::size_t at = words.rfind(", until"); at != std::string::npos) data.text = words.substr(0, at);
    }
    return data;
}
