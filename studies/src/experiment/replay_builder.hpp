// Builds a report's replay from a trace: a row for each set, each resource and each class of processes.
#pragma once

#include <algorithm>
#include <hawser/studies/experiment/recording.hpp>
#include <map>
#include "trace/activity_tracker.hpp"

namespace hawser::detail {

class ReplayBuilder {
public:
    void record(const TraceEntry& entry, std::optional<Activity> activity) {
        if (!entry.data.is_unnamed) {
            if (entry.action == Action::enter || entry.action == Action::leave) follow_set(entry);
            if (entry.action >= Action::claim && entry.action <= Action::preempt) follow_resource(entry);
        }
        if (activity) follow_process(entry, *activity);
    }

    void restart(Time now) {
        for (auto& [key, row] : rows_) row.past.clear();
        tokens_ = 0;
        from_ = now;
        until_ = forever;
    }

    void cut(Time time) {
        if (until_ != forever) return;
        until_ = time;
        for (auto& [key, row] : rows_) {
            for (const auto& [element, present] : row.present) {
                if (present.token.from >= time || tokens_++ > 2 * most_tokens) continue;
                row.past.push_back(present.token);
                row.past.back().until = time;
            }
        }
    }

    [[nodiscard]] Scene finish(Time end) {
        constexpr double width = 800;
        constexpr double row_height = 30;
        constexpr double tokens_per_second = 6;
        cut(end);
        Scene scene{};
        for (auto& [key, row] : rows_) {
            if (row.past.empty()) continue;
            std::ranges::stable_sort(row.past, {}, &Token::from);
            const char* const kind =
                key.first == Kind::processes ? "Process of " : (key.first == Kind::set ? "In " : "At ");
            scene.rows.push_back({{0, scene.height, width, row_height - 4}, kind + key.second, std::move(row.past)});
            scene.height += row_height;
        }
        if (scene.rows.empty() || until_ <= from_) return {};
        scene.width = width;
        scene.from = from_;
        scene.until = until_;
        scene.pace = (until_ - from_) * tokens_per_second / static_cast<double>(std::max<std::size_t>(tokens_, 60));
        return scene;
    }

private:
    static constexpr std::size_t most_rows = 10;  // Of each kind.
    static constexpr std::size_t most_tokens = 20'000;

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

    Row* row(Kind kind, const std::string& name) {
        if (const auto known = rows_.find({kind, name}); known != rows_.end()) return &known->second;
        if (row_counts_[kind] == most_rows) return nullptr;
        ++row_counts_[kind];
        return &rows_[{kind, name}];
    }

    Present& begin(Row& row, const TraceEntry& entry, Activity activity, std::string remark) {
        end(row, entry.subject, entry.time);
        return row.present[entry.subject] = {
                   {entry.time, forever, ++arrivals_, activity, entry.subject, std::move(remark)}};
    }

    void end(Row& row, const std::string& element, Time time) {
        const auto found = row.present.find(element);
        if (found == row.present.end()) return;
        if (until_ == forever && found->second.token.from < time) {
            row.past.push_back(std::move(found->second.token));
            row.past.back().until = time;
            ++tokens_;
        }
        row.present.erase(found);
        if (tokens_ >= most_tokens) cut(time);
    }

    void follow_set(const TraceEntry& entry) {
        Row* const set = row(Kind::set, entry.data.object);
        if (set == nullptr) return;
        if (entry.action == Action::leave) return end(*set, entry.subject, entry.time);
        begin(*set, entry, Activity::waiting, "is in " + entry.data.object);
    }

    void follow_resource(const TraceEntry& entry) {
        Row* const resource = row(Kind::resource, entry.data.object);
        if (resource == nullptr) return;
        const double quantity = entry.data.quantity.value_or(1);
        const auto known = resource->present.find(entry.subject);
        const bool holds = known != resource->present.end() && known->second.token.activity == Activity::working;
        if (entry.action == Action::claim) {
            (holds ? known->second : begin(*resource, entry, Activity::working, "holds " + entry.detail)).quantity +=
                quantity;
        } else if (holds) {
            known->second.quantity -= quantity;
            if (known->second.quantity <= 1e-6 * quantity) end(*resource, entry.subject, entry.time);
        }
    }

    void follow_process(const TraceEntry& entry, Activity activity) {
        for (auto& [key, resource] : rows_) {
            if (key.first != Kind::resource) continue;
            const auto known = resource.present.find(entry.subject);
            if (known != resource.present.end() && known->second.token.activity == Activity::working) continue;
            end(resource, entry.subject, entry.time);
            constexpr std::size_t behind_holders = std::size_t{1} << 30U;
            if (std::ranges::count(entry.data.awaited_resources, key.second) > 0)
                begin(resource, entry, activity, entry.phrase()).token.order += behind_holders;
        }
        if (entry.action == Action::activate) return;
        Row* const processes = row(Kind::processes, without_serial_numbers(entry.subject));
        if (processes == nullptr) return;
        if (entry.action == Action::finish || entry.action == Action::destroy)
            return end(*processes, entry.subject, entry.time);
        // An element keeps its place in the row.
        const auto known = processes->present.find(entry.subject);
        const std::size_t order = known != processes->present.end() ? known->second.token.order : arrivals_;
        const bool is_atomic = entry.action >= Action::internal;
        begin(*processes, entry, activity, is_atomic ? entry.detail : activity_caption(entry)).token.order = order;
    }

    std::map<std::pair<Kind, std::string>, Row> rows_;
    std::map<Kind, std::size_t> row_counts_;
    std::size_t arrivals_ = 0;
    std::size_t tokens_ = 0;
    Time from_ = 0;
    Time until_ = forever;
};

}  // namespace hawser::detail
