#include <fmt/format.h>
#include <hawser/engine/devs/dot.hpp>
#include <hawser/studies/output/graph.hpp>
#include <map>
#include <set>
#include "trace/activity_tracker.hpp"

namespace hawser {

namespace {

using detail::without_serial_numbers;
using devs::detail::dot_text;

class GraphBuilder final : public TraceSink {
public:
    explicit GraphBuilder(Simulation& sim) : sim_(sim) {}

    void record(const TraceEntry& entry) override {
        ++entries_;
        if (has_seen_enough()) return sim_.stop();
        const std::string who = without_serial_numbers(entry.subject);
        const std::string what = without_serial_numbers(entry.data.object);
        if (entry.action == Action::activate || entry.action == Action::event) running_ = entry.subject;
        if (entry.action == Action::create || entry.action == Action::start) classes_.insert(who);
        if (entry.action == Action::event) instant(who, "octagon");
        if (entry.action == Action::activate && entry.data.is_first && !classes_.contains(who)) instant(who, "diamond");
        const bool by_another = !running_.empty() && running_ != entry.subject;
        switch (entry.action) {
            case Action::enter: join({element(who), node_for(what, "cylinder")}, "enters"); break;
            case Action::leave:
                if (by_another)
                    join({node_for(what, "cylinder"), element(without_serial_numbers(running_))}, "takes " + who);
                break;
            case Action::claim: join({element(who), node_for(what, "hexagon")}, "claims"); break;
            case Action::put:
                if (running_ == entry.subject) join({element(who), node_for(what, "trapezium")}, "puts");
                break;
            case Action::get:
                if (running_ == entry.subject) join({node_for(what, "trapezium"), element(who)}, "gets");
                break;
            case Action::output:
                if (running_ == entry.subject) join({element(who), node_for(what, "cds")}, "sends");
                break;
            case Action::create:
            case Action::interrupt:
            case Action::resume:
                if (by_another)
                    join({element(without_serial_numbers(running_)), element(who)},
                         std::string{to_string(entry.action)} + "s", true);
                break;
            case Action::advance:
            case Action::wait:
            case Action::finish:
                if (running_ != entry.subject) break;
                if (entry.action != Action::finish || entry.site.file != nullptr) element(who);
                running_.clear();
                break;
            case Action::schedule:
                join({element(who), instant(entry.data.object, "octagon")}, "schedules", true);
                break;
            case Action::internal:
            case Action::external:
            case Action::confluent: running_.clear(); break;
            default: break;
        }
    }

    [[nodiscard]] bool has_seen_enough() const { return entries_ > 2'000'000; }

    [[nodiscard]] std::string statements() const {
        std::string text;
        for (const auto& [node, number] : nodes_)
            text += fmt::format("p{} [label={} shape={}]\n", number, dot_text(node.first), node.second);
        for (const std::string& edge : edges_) text += edge;
        return text;
    }

private:
    std::size_t node_for(const std::string& name, std::string_view shape) {
        constexpr std::size_t most_nodes = 200;
        const bool has_room = nodes_.size() < most_nodes || nodes_.contains({name, shape});
        return nodes_.try_emplace({has_room ? name : "(more)", shape}, nodes_.size() + 1).first->second;
    }
    std::size_t element(const std::string& name) {
        const auto known = instants_.find(name);
        return node_for(name, known != instants_.end() ? known->second : "ellipse");
    }
    std::size_t instant(const std::string& name, std::string_view shape) {
        instants_.emplace(name, shape);
        return element(name);
    }
    void join(std::pair<std::size_t, std::size_t> ends, const std::string& label, bool dashed = false) {
        edges_.insert(fmt::format("p{} -> p{} [label={}{}]\n", ends.first, ends.second, dot_text(label),
                                  dashed ? " style=dashed" : ""));
    }

    Simulation& sim_;
    std::size_t entries_ = 0;
    std::string running_;
    std::set<std::string> classes_;
    std::map<std::string, std::string_view> instants_;  // Events and activities, with their shapes.
    std::map<std::pair<std::string, std::string_view>, std::size_t> nodes_;  // By name and shape.
    std::set<std::string> edges_;
};

}  // namespace

std::string draw_model(const ModelRun& model, std::uint64_t seed) {
    std::optional<GraphBuilder> builder;  // Must outlive the simulation.
    Simulation sim{seed};
    sim.print_warnings(false);
    sim.trace_to(&builder.emplace(sim));
    try {
        static_cast<void>(model(sim));
    } catch (const ModelError&) {
        if (!builder->has_seen_enough()) throw;  // A run that is cut short may well lack what its KPIs need.
    }
    return "digraph model {\nrankdir=LR\nnode [shape=box]\nedge [fontsize=10]\n" + devs::detail::draw_roots(sim) +
           builder->statements() + "}\n";
}

}  // namespace hawser
