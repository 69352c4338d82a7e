// Words a PhaseGraph in the terms of DEVS, as Graphviz DOT.
#include <fmt/ranges.h>
#include <algorithm>
#include <hawser/engine/devs/dot.hpp>
#include <hawser/engine/text/strings.hpp>
#include "language/phases/phase_graph.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

namespace {

using Lines = std::vector<std::string>;

/// A label whose lines are set to the left.
std::string dot_lines(const Lines& lines) {
    std::string label;
    for (const std::string& line : lines) {
        const std::string quoted = devs::detail::dot_text(line);
        label += quoted.substr(1, quoted.size() - 2) + "\\l";
    }
    return '"' + label + '"';
}

Index process_class_named(const Code& code, std::string_view name) {
    const std::string& file = code.source.main_file().path;
    Lines drawable;
    for (const Class& kind : code.classes) {
        if (kind.process != no_index) drawable.push_back(kind.name);
    }
    const auto found =
        std::ranges::find(code.classes, key_of(text::trim(name)), [](const Class& kind) { return key_of(kind.name); });
    if (found == code.classes.end())
        throw InputError(
            fmt::format("{} has no class {}; {}", file, text::excerpt(name), text::suggestion(name, drawable)));
    if (found->process != no_index) return static_cast<Index>(found - code.classes.begin());
    if (found->form != Class::Form::element) {
        throw InputError(
            fmt::format("{}: {} is written in DEVS already, and has no waits to draw; give a class with a Process: {}",
                        file, found->name, fmt::join(drawable, ", ")));
    }
    throw InputError(fmt::format(
        "{0}: {1} has no Process in the model{2}; write {1}.Process, or give one of these: {3}", file, found->name,
        code.registry[found->builtin].has_process ? ", since its process is the library's" : "",
        fmt::join(drawable, ", ")));
}

class PhaseWriter {
public:
    PhaseWriter(const Code& code, Index kind)
        : code_(code), class_(code.classes[kind]), graph_(find_phases(code, kind)) {
        for (const Variable& one : class_.attributes) {
            if (one.type.id == TypeId::input) inputs_.push_back(one.name);
        }
    }

    std::string write() && {
        dot_ = fmt::format(
            "digraph {} {{\nlabelloc=t\nlabeljust=l\nlabel={}\nnode [shape=box style=rounded]\nedge [fontsize=10]\n",
            devs::detail::dot_text(class_.name), dot_lines(sets()));
        add_node("start", {"start", "ta = 0"});
        for (std::size_t phase = PhaseGraph::ended + 1; phase < graph_.phases.size(); ++phase) add_phase(phase);
        if (graph_.may_be_held) add_node("held", {"interrupted or cancelled", "ta = ∞"});
        if (graph_.may_be_ended ||
            std::ranges::count(graph_.transitions, PhaseGraph::ended, &PhaseGraph::Transition::to) > 0)
            add_node("ended", {"ended", "ta = ∞"});
        for (const PhaseGraph::Transition& transition : graph_.transitions)
            add_edge(id_of(transition.from), id_of(transition.to), label_of(transition));
        return std::move(dot_) + "}\n";
    }

private:
    [[nodiscard]] std::string quote(Span span) const { return code_.source.quote(span); }
    [[nodiscard]] static std::string id_of(std::size_t phase) {
        return phase == PhaseGraph::start ? "start"
                                          : (phase == PhaseGraph::ended ? "ended" : fmt::format("phase{}", phase - 1));
    }
    [[nodiscard]] std::string line_of(Index at) const {
        const Instruction& one = code_.instructions[at];
        return code_.source.is_in_used_file(code_.spans[at].whole) ? one.site().text()
                                                                   : fmt::format("line {}", one.line);
    }

    void add_node(const std::string& id, const Lines& label) {
        dot_ += fmt::format("{} [label={}]\n", id, dot_lines(label));
    }
    void add_edge(const std::string& from, const std::string& to, const Lines& label, std::string_view style = {}) {
        dot_ += fmt::format("{} -> {} [label={}{}]\n", from, to, dot_lines(label), style);
    }

    /// X, Y and S.
    [[nodiscard]] Lines sets() const {
        Lines inputs;
        Lines outputs;
        Lines state{"phase", "time left"};
        for (const Variable& one : class_.attributes) {
            const bool has_type = is_port(one.type.id) && one.type.item != TypeId::any;
            const std::string words = one.name + (has_type ? ": " + code_.describe(one.type.item_type()) : "");
            (one.type.id == TypeId::input ? inputs : (one.type.id == TypeId::output ? outputs : state))
                .push_back(words);
        }
        for (const Index routine : graph_.routines) {
            for (const auto& [name, at] : code_.routines[routine].locals) {
                if (std::ranges::count(state, name) == 0) state.push_back(name);
            }
        }
        for (const std::string& input : inputs_) state.push_back("inbox of " + input);
        if (!outputs.empty()) state.emplace_back("pending output");
        const auto set = [](char symbol, const Lines& members) {
            return fmt::format("{} = {{{}}}", symbol, fmt::join(members, ", "));
        };
        return {class_.name + " as a DEVS atomic", set('X', inputs), set('Y', outputs), set('S', state)};
    }

    /// A wait whose cause is there already is over at once.
    [[nodiscard]] std::string time_advance(Index at) const {
        const Instruction& wait = code_.instructions[at];
        const OperandSpans& spans = code_.spans[at];
        // The time-out of a built-in is moved to its place just before.
        const std::string longest =
            !has_time_out(code_, wait) ? "∞" : quote(is_advance(wait.op) ? spans.c : code_.spans[at - 1].b);
        const auto until = [&](const std::string& cause) { return fmt::format("{}, or 0 once {}", longest, cause); };
        const auto at_most = [&](const std::string& time) {
            return longest == "∞" ? time : time + ", at most " + longest;
        };
        switch (wait.op) {
            case Op::advance: return quote(spans.b);
            case Op::advance_while: return until(quote(spans.b) + " is false");
            case Op::advance_until: return until(quote(spans.b));
            case Op::passivate:
            case Op::await_resume: return until("it is resumed");
            case Op::receive: return until(quote(spans.b) + " holds a message");
            case Op::transfer: return at_most("the time that the flow takes");
            case Op::move_to:
            case Op::builtin: return at_most("the time that " + wait.builtin->name + " takes");
            default: return until("it is granted");
        }
    }

    [[nodiscard]] std::string statement_of(Index at) const {
        const Op op = code_.instructions[at].op;
        if (!is_advance(op)) return quote(code_.spans[at].whole);
        return fmt::format("Advance({}{})", op == Op::advance ? "" : (op == Op::advance_while ? "while " : "until "),
                           quote(code_.spans[at].b));
    }

    void add_phase(std::size_t phase) {
        const auto& [at, calls] = graph_.phases[phase];
        const std::string id = id_of(phase);
        Lines label{line_of(at) + ": " + statement_of(at)};
        for (const Index call : calls) label.push_back("called from " + line_of(call));
        label.push_back("ta = " + time_advance(at));
        add_node(id, label);

        Lines kept = inputs_;
        if (code_.instructions[at].op == Op::receive)
            std::erase_if(kept,
                          [&](const std::string& input) { return key_of(input) == key_of(quote(code_.spans[at].b)); });
        if (!kept.empty())
            add_edge(id, id, {fmt::format("δext: {}", fmt::join(kept, ", ")), "into the inbox"}, " style=dashed");
        if (graph_.may_be_held) add_edge(id, "held", {"by another process"}, " style=dotted dir=both");
        if (graph_.may_be_ended) add_edge(id, "ended", {"by another process"}, " style=dotted");
    }

    [[nodiscard]] std::string cause_of(const PhaseGraph::Transition& transition) const {
        if (transition.is_time_out) return "δint: time-out";
        const Index at = graph_.phases[transition.from].wait;
        if (at == no_index || code_.instructions[at].op != Op::receive) return "δint";
        return "δext: " + quote(code_.spans[at].b) + ", or δint from the inbox";
    }

    [[nodiscard]] Lines label_of(const PhaseGraph::Transition& transition) const {
        Lines label{cause_of(transition)};
        for (const auto& [at, is_taken] : transition.branches) {
            // A branch that all transitions of the phase pass tells nothing.
            const auto lacks_it = [&, branch = std::pair{at, is_taken}](const PhaseGraph::Transition& other) {
                return other.from == transition.from && !other.branches.contains(branch);
            };
            if (std::ranges::none_of(graph_.transitions, lacks_it) || transition.branches.contains({at, !is_taken}))
                continue;
            const Op op = code_.instructions[at].op;
            if (op == Op::jump_if || op == Op::jump_unless) {
                label.push_back((is_taken == (op == Op::jump_if) ? "if " : "unless ") + quote(code_.spans[at].b));
            } else {
                label.push_back(fmt::format("if the loop of {} {}", line_of(at), is_taken ? "ends" : "goes on"));
            }
        }
        for (const auto& [at, is_sure] : transition.sends) {
            const OperandSpans& spans = code_.spans[at];
            const bool has_message = spans.c.begin > spans.b.begin;
            label.push_back(fmt::format("{}λ: {} on {}", is_sure ? "" : "perhaps ",
                                        has_message ? quote(spans.c) : "True", quote(spans.b)));
        }
        return label;
    }

    const Code& code_;
    const Class& class_;
    PhaseGraph graph_;
    Lines inputs_;
    std::string dot_;
};

}  // namespace

std::string draw_phases(const Code& code, std::string_view class_name) {
    return PhaseWriter{code, process_class_named(code, class_name)}.write();
}

}  // namespace hawser::language
