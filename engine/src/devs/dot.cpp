#include <fmt/format.h>
#include <hawser/engine/devs/coupled.hpp>
#include <hawser/engine/devs/dot.hpp>
#include <unordered_map>
#include "devs/coordinator.hpp"

namespace hawser::devs {

namespace detail {

std::string dot_text(std::string_view text) {
    std::string result = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') result += '\\';
        result += c == '\n' ? ' ' : c;
    }
    return result + '"';
}

class DotWriter {
public:
    Drawing of(std::vector<const Component*> ahead) {
        while (!ahead.empty()) {
            const Component* const component = ahead.back();
            ahead.pop_back();
            if (component == nullptr) {
                text_ += "}\n";
            } else if (const auto* const coupled = dynamic_cast<const Coupled*>(component)) {
                open_cluster(*coupled);
                const std::vector<Component*> inner = coupled->components();
                ahead.push_back(nullptr);
                ahead.insert(ahead.end(), inner.rbegin(), inner.rend());
            } else {
                draw_atomic(*component);
            }
        }
        for (const Port* const port : ports_) draw_couplings(*port);
        return {std::move(text_), std::move(atomic_nodes_)};
    }

private:
    void place(const Port& port, std::size_t node) {
        ports_.push_back(&port);
        nodes_[&port] = node;
    }

    void open_cluster(const Component& coupled) {
        text_ += fmt::format("subgraph cluster{} {{\nlabel={}\n", ++count_, dot_text(coupled.name()));
        for (const Port& port : coupled.ports_) {
            place(port, ++count_);
            text_ += fmt::format("n{} [label={} shape=cds]\n", count_, dot_text(port.name()));
        }
    }

    void draw_atomic(const Component& atomic) {
        text_ += fmt::format("n{} [label={}]\n", ++count_, dot_text(atomic.name()));
        for (const Port& port : atomic.ports_) place(port, count_);
        atomic_nodes_.emplace(atomic.path(), fmt::format("n{}", count_));
    }

    void draw_couplings(const Port& from) {
        for (const Port::Coupling& coupling : from.wiring_->couplings) {
            const Port& to = *coupling.to;
            if (!nodes_.contains(&to)) continue;
            // The ports of a coupled model are nodes, and need no label.
            std::string label = from.atomic_ != nullptr ? from.name() : "";
            if (to.atomic_ != nullptr) label += (label.empty() ? "" : " > ") + to.name();
            text_ += fmt::format("n{} -> n{} [label={}{}]\n", nodes_.at(&from), nodes_.at(&to), dot_text(label),
                                 coupling.translation.entry ? " style=dashed" : "");
        }
    }

    std::string text_;
    std::map<std::string, std::string> atomic_nodes_;
    std::size_t count_ = 0;
    std::vector<const Port*> ports_;
    std::unordered_map<const Port*, std::size_t> nodes_;
};

Drawing draw_roots(Simulation& sim) {
    std::vector<const Component*> roots;
    for (const auto& owned : hawser::detail::kernel_of(sim).owned_objects) {
        const auto* const coordinator = dynamic_cast<const Coordinator*>(&owned);
        if (coordinator != nullptr && coordinator->root) roots.push_back(coordinator->root.get());
    }
    return DotWriter{}.of(roots);
}

}  // namespace detail

std::string to_dot(const Component& model) {
    return fmt::format("digraph {} {{\nrankdir=LR\nnode [shape=box]\nedge [fontsize=10]\n{}}}\n",
                       detail::dot_text(model.name()), detail::DotWriter{}.of({&model}).statements);
}

}  // namespace hawser::devs
