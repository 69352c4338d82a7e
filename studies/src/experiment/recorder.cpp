// Builds the charts of a report from the trace of any model.
#include <fmt/format.h>
#include <hawser/engine/events/callbacks.hpp>
#include <hawser/studies/experiment/model.hpp>
#include "experiment/flow_charts.hpp"
#include "experiment/place_charts.hpp"
#include "experiment/replay_builder.hpp"

namespace hawser {

namespace {

class Recorder final : public TraceSink, Monitor {
public:
    explicit Recorder(Simulation& sim) : Monitor(sim, {}), sim_(sim) {
        sim.trace_to(this);
        // Ends the trace once the charts are full. Before the end of a warm-up, the replay is worth tracing for longer.
        after_each_event(sim, [this, alive = std::weak_ptr{token_}] {
            if (!alive.expired() && entries_ > (recording_.warmup > 0 ? 1 : 3) * most_entries &&
                sim_.trace_sink() == this) {
                replay_.cut(clock());
                sim_.trace_to(nullptr);
            }
        });
    }
    ~Recorder() override { sim_.trace_to(nullptr); }

    void record(const TraceEntry& entry) override {
        const std::optional<Activity> activity = activities_.after(entry);
        replay_.record(entry, activity);
        if (++entries_ > most_entries) {
            cut_at_ = std::min(cut_at_, entry.time);
            return;
        }
        if (entry.action == Action::enter || entry.action == Action::leave) follow_set(entry);
        if (entry.action == Action::put || entry.action == Action::get) follow_level(entry);
        if (entry.action >= Action::claim && entry.action <= Action::preempt) follow_resource(entry);
        flows_.record(entry);
        places_.record(entry);
        if (activity) follow_element(entry, *activity);
    }

    Recording finish(Time end) {
        recording_.end = std::min(end, cut_at_);
        if (cut_at_ < end) recording_.end_of_run = end;
        recording_.scene = replay_.finish(end);
        drop_sets_that_stay_empty();
        const Time lanes_end = std::min(recording_.end, lanes_full_at_);
        // A machine that is both an element and a resource has the lane of its process.
        for (auto at = resources_.rbegin(); at != resources_.rend(); ++at) {
            if (!lanes_.contains(at->first))
                recording_.lanes.insert(recording_.lanes.begin(), {at->first, std::move(at->second.spans)});
        }
        flows_.add_to(recording_);
        places_.add_to(recording_);
        for (auto& [name, series] : levels_) {
            if (std::ranges::count(recording_.ramps, name, &Recording::Series::name) == 0)
                recording_.series.push_back(std::move(series));
        }
        for (Recording::Lane& lane : recording_.lanes) {
            if (!lane.spans.empty() && lane.spans.back().until == forever) lane.spans.back().until = lanes_end;
        }
        std::erase_if(recording_.lanes, [](const Recording::Lane& lane) { return lane.spans.empty(); });
        std::erase_if(recording_.samples, [](const Recording::Sample& sample) { return sample.values.empty(); });
        if (lanes_end < end) recording_.remark += fmt::format("The timeline is cut at t={:.6g}. ", lanes_end);
        if (cut_at_ < end) recording_.remark += fmt::format("The other charts are cut at t={:.6g}. ", cut_at_);
        if (more_elements_) recording_.remark += fmt::format("The timeline shows the first {} elements.", most_lanes);
        return std::move(recording_);
    }

private:
    static constexpr std::size_t most_entries = 2'000'000;
    static constexpr std::size_t most_lanes = 40;
    static constexpr std::size_t most_sets = 16;
    static constexpr std::size_t most_spans = 40'000;

    /// Drops the warm-up from the histograms, the timeline and the replay.
    void reset() override {
        recording_.warmup = clock();
        if (sim_.trace_sink() == this) replay_.restart(clock());
        for (Recording::Sample& sample : recording_.samples) sample.values.clear();
        if (cut_at_ != forever) return;
        flows_.restart(clock());
        places_.restart();
        const bool was_followed = spans_ < most_spans;
        const auto is_past = [&](const Recording::Span& span) { return span.until != forever || !was_followed; };
        for (auto& [name, held] : resources_) std::erase_if(held.spans, is_past);
        for (Recording::Lane& lane : recording_.lanes) std::erase_if(lane.spans, is_past);
        std::erase_if(recording_.lanes, [](const Recording::Lane& lane) { return lane.spans.empty(); });
        lanes_.clear();
        for (const Recording::Lane& lane : recording_.lanes) lanes_.emplace(lane.name, lanes_.size());
        spans_ = 0;
        lanes_full_at_ = forever;
    }

    void drop_sets_that_stay_empty() {
        for (std::size_t set = sets_.size(); set-- > 0;) {
            if (std::ranges::any_of(recording_.series[set].steps,
                                    [](const Observation& step) { return step.value != 0; }))
                continue;
            recording_.series.erase(recording_.series.begin() + static_cast<std::ptrdiff_t>(set));
            recording_.samples.erase(recording_.samples.begin() + static_cast<std::ptrdiff_t>(set));
        }
        recording_.series.resize(std::min(most_sets, recording_.series.size()));
        recording_.samples.resize(recording_.series.size());
    }

    void follow_set(const TraceEntry& entry) {
        const std::string& name = entry.data.object;
        if (entry.data.is_unnamed || (sets_.size() == 4 * most_sets && !sets_.contains(name))) return;
        const auto [set, is_new] = sets_.try_emplace(name, sets_.size());
        if (is_new) {
            recording_.series.push_back({name, "elements"});
            recording_.samples.push_back({"Time in " + name, ""});
        }
        recording_.series[set->second].change(entry.time, entry.action == Action::enter ? 1 : -1);
        if (entry.action == Action::enter) {
            entered_[{set->second, entry.subject}] = entry.time;
        } else if (const auto stay = entered_.extract({set->second, entry.subject})) {
            recording_.samples[set->second].values.push_back(entry.time - stay.mapped());
        }
    }

    // A level is charted only if it has traced its own initial amount, as piles do.
    void follow_level(const TraceEntry& entry) {
        if (!entry.data.quantity) return;
        const std::string& name = entry.data.object;
        if (entry.subject == name && levels_.size() < most_sets) levels_.try_emplace(name, Recording::Series{name, ""});
        const auto level = levels_.find(name);
        const double amount = entry.data.quantity.value_or(0);
        if (level != levels_.end()) level->second.change(entry.time, entry.action == Action::put ? amount : -amount);
    }

    void follow_resource(const TraceEntry& entry) {
        const std::string& name = entry.data.object;
        if (entry.data.is_unnamed || (resources_.size() == most_lanes && !resources_.contains(name))) return;
        Held& held = resources_[name];
        const double quantity = entry.data.quantity.value_or(1);
        held.quantity += entry.action == Action::claim ? quantity : -quantity;
        if (spans_ >= most_spans) return;
        const bool was_held = !held.spans.empty() && held.spans.back().until == forever;
        if (held.quantity > 1e-6 * quantity && !was_held) {
            held.spans.push_back({entry.time, forever, Activity::working, entry.subject});
            ++spans_;
        } else if (held.quantity <= 1e-6 * quantity && was_held) {
            held.spans.back().until = entry.time;
        }
    }

    void follow_element(const TraceEntry& entry, Activity activity) {
        if (spans_ >= most_spans) {
            lanes_full_at_ = std::min(lanes_full_at_, entry.time);
            return;
        }
        if (!lanes_.contains(entry.subject) && (activity == Activity::idle || lanes_.size() == most_lanes)) {
            more_elements_ = more_elements_ || activity != Activity::idle;
            return;
        }
        const auto [lane, is_new] = lanes_.try_emplace(entry.subject, lanes_.size());
        if (is_new) recording_.lanes.push_back({entry.subject});
        std::vector<Recording::Span>& spans = recording_.lanes[lane->second].spans;
        if (!spans.empty() && spans.back().until == forever) {
            spans.back().until = entry.time;
            if (spans.back().from == entry.time) spans.pop_back();
        }
        if (activity == Activity::idle) return;
        spans.push_back({entry.time, forever, activity, detail::activity_caption(entry)});
        ++spans_;
    }

    struct Held {
        double quantity = 0;
        std::vector<Recording::Span> spans;
    };

    Simulation& sim_;
    std::shared_ptr<bool> token_ = std::make_shared<bool>();  // Lets the hook notice that the recorder is gone.
    Recording recording_;
    detail::ReplayBuilder replay_;
    detail::FlowCharts flows_;
    detail::PlaceCharts places_;
    std::map<std::string, Held> resources_;
    std::map<std::string, Recording::Series> levels_;
    detail::ActivityTracker activities_;
    std::unordered_map<std::string, std::size_t> lanes_;
    std::unordered_map<std::string, std::size_t> sets_;
    std::map<std::pair<std::size_t, std::string>, Time> entered_;
    std::size_t entries_ = 0;
    std::size_t spans_ = 0;
    bool more_elements_ = false;
    Time cut_at_ = forever;
    Time lanes_full_at_ = forever;
};

}  // namespace

Recording detail::record_trace(const ModelRun& run, Simulation& sim) {
    Recorder recorder{sim};
    static_cast<void>(run(sim));
    return recorder.finish(sim.now());
}

}  // namespace hawser
