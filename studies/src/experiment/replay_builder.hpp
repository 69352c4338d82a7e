// Builds a report's replay from a trace: a row for each set, each resource and each class of processes.
#pragma once

#include <hawser/studies/experiment/recording.hpp>
#include <map>

namespace hawser::detail {

class ReplayBuilder {
public:
    void record(const TraceEntry& entry, std::optional<Activity> activity);
    void restart(Time now);
    void cut(Time time);
    [[nodiscard]] Scene finish(Time end);

private:
    using Token = Scene::Row::Token;
    enum class Kind : std::uint8_t { set, resource, processes };
    struct Present {
        Token token;
        double quantity = 0;  ///< The quantity held of a resource.
    };
    struct Row {
        std::map<std::string, Present> present;  ///< By element.
        std::vector<Token> past;
    };

    Row* row(Kind kind, const std::string& name);
    Present& begin(Row& row, const TraceEntry& entry, Activity activity, std::string remark);
    void end(Row& row, const std::string& element, Time time);
    void follow_set(const TraceEntry& entry);
    void follow_resource(const TraceEntry& entry);
    void follow_process(const TraceEntry& entry, Activity activity);

    std::map<std::pair<Kind, std::string>, Row> rows_;
    std::map<Kind, std::size_t> row_counts_;
    std::size_t arrivals_ = 0;
    std::size_t tokens_ = 0;
    Time from_ = 0;
    Time until_ = forever;
};

}  // namespace hawser::detail
