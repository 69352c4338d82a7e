#include <fmt/format.h>
#include <hawser/engine/devs/dot.hpp>
#include <hawser/engine/text/words.hpp>
#include <hawser/studies/output/graph.hpp>
#include <map>
#include <set>
#include "trace/states.hpp"

namespace hawser {

namespace {

using devs::detail::dot_text;

/// "Ship" for "Ship.17", and "Ship.holds" for "Ship.17.holds".
std::string class_of(const std::string& name) {
    std::string kept;
    for (const std::string& part : text::split(name, '.')) {
        if (kept.empty() || part.find_first_not_of("0123456789") != std::string::npos)
            kept += (kept.empty() ? "" : ".") + part;
    }
    return kept;
}

class Surveyor final : public TraceSink {
public:
    explicit Surveyor(Simulation& sim) : sim_(sim) {}

    void record(const TraceEntry& entry) override {
        constexpr std::size_t most_entries = 2'000'000;
        if (++entries_ > most_entries) sim_.stop();
        if (entry.action == Action::activate) running_ = entry.subject;
        const bool by_another = !running_.empty() && running_ != entry.subject;
        const std::string who = class_of(entry.subject);
        const std::string what = class_of(detail::States::object_of(entry));
        switch (entry.action) {
            case Action::enter: join({element(who), thing(what, "cylinder")}, "enters"); break;
            case Action::leave:
                if (by_another) join({thing(what, "cylinder"), element(class_of(running_))}, "takes " + who);
                break;
            case Action::claim: join({element(who), thing(what, "hexagon")}, "claims"); break;
            case Action::put:
                if (running_ == entry.subject) join({element(who), thing(what, "trapezium")}, "puts");
                break;
            case Action::get:
                if (running_ == entry.subject) join({thing(what, "trapezium"), element(who)}, "gets");
                break;
            case Action::output:
                if (running_ == entry.subject) join({element(who), thing(what, "cds")}, "sends");
                break;
            case Action::create:
            case Action::interrupt:
            case Action::resume:
                if (by_another)
                    join({element(class_of(running_)), element(who)}, std::string{to_string(entry.action)} + "s", true);
                break;
            case Action::advance:
            case Action::wait:
            case Action::finish:
                if (running_ != entry.subject) break;
                element(who);
                running_.clear();
                break;
            case Action::event: running_.clear(); break;
            default: break;
        }
    }

    [[nodiscard]] std::string statements() const {
        std::string text;
        for (const auto& [node, number] : nodes_)
            text += fmt::format("p{} [label={} shape={}]\n", number, dot_text(node.first), node.second);
        for (const std::string& edge : edges_) text += edge;
        return text;
    }

private:
    std::size_t thing(const std::string& name, std::string_view shape) {
        constexpr std::size_t most_nodes = 200;
        const bool has_room = nodes_.size() < most_nodes || nodes_.contains({name, shape});
        return nodes_.try_emplace({has_room ? name : "(more)", shape}, nodes_.size() + 1).first->second;
    }
    std::size_t element(const std::string& name) { return thing(name, "ellipse"); }
    void join(std::pair<std::size_t, std::size_t> ends, const std::string& label, bool dashed = false) {
        edges_.insert(fmt::format("p{} -> p{} [label={}{}]\n", ends.first, ends.second, dot_text(label),
                                  dashed ? " style=dashed" : ""));
    }

    Simulation& sim_;
    std::size_t entries_ = 0;
    std::string running_;
    std::map<std::pair<std::string, std::string_view>, std::size_t> nodes_;  // By name and shape.
    std::set<std::string> edges_;
};

}  // namespace

std::string draw_model(const ModelRun& model, std::uint64_t seed) {
    std::optional<Surveyor> surveyor;  // It must outlive the simulation.
    Simulation sim{seed};
    sim.print_warnings(false);
    sim.trace_to(&surveyor.emplace(sim));
    static_cast<void>(model(sim));
    return "digraph model {\nrankdir=LR\nnode [shape=box]\nedge [fontsize=10]\n" + devs::detail::draw_roots(sim) +
           surveyor->statements() + "}\n";
}

}  // namespace hawser
