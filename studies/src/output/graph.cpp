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
        if (entry.action == Action::activate) note_adapter(entry.subject);
        const std::string who = without_serial_numbers(entry.subject);
        const std::string what = without_serial_numbers(entry.data.object);
        if (entry.action == Action::activate || entry.action == Action::event) running_ = entry.subject;
        if (entry.action == Action::create || entry.action == Action::start) classes_.insert(who);
        if (entry.action == Action::event) instant(entry.subject, "octagon");
        if (entry.action == Action::activate && entry.data.is_first && !classes_.contains(who))
            instant(entry.subject, "diamond");
        const bool by_another = !running_.empty() && running_ != entry.subject;
        switch (entry.action) {
            case Action::enter: join({element(entry.subject), node_for(what, "cylinder")}, "enters"); break;
            case Action::leave:
                if (by_another) join({node_for(what, "cylinder"), element(running_)}, "takes " + who);
                break;
            case Action::claim: join({element(entry.subject), node_for(what, "hexagon")}, "claims"); break;
            case Action::put:
                if (running_ == entry.subject) join({element(entry.subject), node_for(what, "trapezium")}, "puts");
                break;
            case Action::get:
                if (running_ == entry.subject) join({node_for(what, "trapezium"), element(entry.subject)}, "gets");
                break;
            case Action::output:
                // The couplings of an adapter show its ports.
                if (running_ == entry.subject && !adapters_.contains(running_))
                    join({element(entry.subject), node_for(what, "cds")}, "sends");
                break;
            case Action::create:
            case Action::interrupt:
            case Action::resume:
                if (by_another)
                    join({element(running_), element(entry.subject)}, std::string{to_string(entry.action)} + "s", true);
                break;
            case Action::advance:
            case Action::wait:
            case Action::finish:
                if (running_ != entry.subject) break;
                if (entry.action != Action::finish || entry.site.file != nullptr) element(entry.subject);
                running_.clear();
                break;
            case Action::destroy: adapters_.erase(entry.subject); break;
            case Action::schedule:
                join({element(entry.subject), instant(entry.data.object, "octagon")}, "schedules", true);
                break;
            case Action::internal:
            case Action::external:
            case Action::confluent: running_.clear(); break;
            default: break;
        }
    }

    [[nodiscard]] bool has_seen_enough() const { return entries_ > 2'000'000; }

    /// A class that is alone behind an adapter is drawn as the adapter's box.
    [[nodiscard]] std::string statements(const devs::detail::Drawing& atomics) const {
        std::map<std::string, std::size_t> classes_behind;
        for (const auto& [node, number] : nodes_) ++classes_behind[node.adapter];
        std::string text = atomics.statements;
        std::map<std::size_t, std::string> ids;
        for (const auto& [node, number] : nodes_) {
            const auto box = atomics.atomic_nodes.find(node.adapter);
            const bool is_box = box != atomics.atomic_nodes.end() && classes_behind[node.adapter] == 1;
            ids[number] = is_box ? box->second : fmt::format("p{}", number);
            if (!is_box) text += fmt::format("{} [label={} shape={}]\n", ids[number], dot_text(node.name), node.shape);
        }
        std::set<std::string> lines;
        for (const auto& [from, to, label, dashed] : edges_)
            lines.insert(fmt::format("{} -> {} [label={}{}]\n", ids[from], ids[to], dot_text(label),
                                     dashed ? " style=dashed" : ""));
        for (const std::string& line : lines) text += line;
        return text;
    }

private:
    struct Node {
        std::string name;
        std::string_view shape;
        std::string adapter;  // The path of the adapter that its elements are behind, if any.

        bool operator<(const Node& other) const {
            return std::tie(name, shape, adapter) < std::tie(other.name, other.shape, other.adapter);
        }
    };

    void note_adapter(const std::string& subject) {
        const detail::Kernel* const kernel = detail::running_kernel;
        if (kernel != nullptr && kernel->outer != nullptr)
            adapters_[subject] = kernel->name_prefix.substr(0, kernel->name_prefix.size() - 1);
    }
    std::size_t node_for(const std::string& name, std::string_view shape, const std::string& adapter = {}) {
        constexpr std::size_t most_nodes = 200;
        const Node node{name, shape, adapter};
        const bool has_room = nodes_.size() < most_nodes || nodes_.contains(node);
        return nodes_.try_emplace(has_room ? node : Node{"(more)", shape, {}}, nodes_.size() + 1).first->second;
    }
    std::size_t element(const std::string& subject) {
        const std::string name = without_serial_numbers(subject);
        const auto known = instants_.find(name);
        const auto adapter = adapters_.find(subject);
        return node_for(name, known != instants_.end() ? known->second : "ellipse",
                        adapter != adapters_.end() ? adapter->second : "");
    }
    std::size_t instant(const std::string& subject, std::string_view shape) {
        instants_.emplace(without_serial_numbers(subject), shape);
        return element(subject);
    }
    void join(std::pair<std::size_t, std::size_t> ends, const std::string& label, bool dashed = false) {
        edges_.emplace(ends.first, ends.second, label, dashed);
    }

    Simulation& sim_;
    std::size_t entries_ = 0;
    std::string running_;
    std::set<std::string> classes_;
    std::map<std::string, std::string_view> instants_;  // Events and activities, with their shapes.
    std::map<std::string, std::string> adapters_;       // By the name of an element that is behind one.
    std::map<Node, std::size_t> nodes_;
    std::set<std::tuple<std::size_t, std::size_t, std::string, bool>> edges_;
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
    return "digraph model {\nrankdir=LR\nnode [shape=box]\nedge [fontsize=10]\n" +
           builder->statements(devs::detail::draw_roots(sim)) + "}\n";
}

}  // namespace hawser
