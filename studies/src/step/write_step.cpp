// Prints a step of a run as text tables.
#include <fmt/ranges.h>
#include <hawser/engine/text/strings.hpp>
#include <hawser/studies/output/writers.hpp>
#include <hawser/studies/step/stepper.hpp>
#include <ostream>

namespace hawser {

namespace {

using Cells = std::vector<std::string>;

std::string number_or_forever(double value) { return value == forever ? "forever" : format_number(value); }

std::string joined(const Snapshot::Some<std::string>& names) {
    constexpr std::size_t most = 12;
    const std::size_t shown = std::min(most, names.first.size());
    return fmt::format("{}{}",
                       fmt::join(names.first.begin(), names.first.begin() + static_cast<std::ptrdiff_t>(shown), ", "),
                       names.count > shown ? fmt::format(" and {} more", names.count - shown) : "");
}

template <class Item, class Describe>
void write_part(std::ostream& out, Cells header, const Snapshot::Some<Item>& items, const Describe& describe) {
    constexpr std::size_t most = 30;
    if (items.count == 0) return;
    std::vector<Cells> rows{std::move(header)};
    for (std::size_t i = 0; i < std::min(most, items.first.size()); ++i) rows.push_back(describe(items.first[i]));
    out << '\n';
    write_columns(out, rows, std::string(rows.front().size(), 'l'));
    if (items.count > most) out << fmt::format("and {} more\n", items.count - most);
}

std::string statement_at(std::string_view source, unsigned line) {
    const std::vector<std::string> lines = text::split(source, '\n');
    const bool is_known = !source.empty() && line >= 1 && line <= lines.size();
    return is_known ? text::excerpt(text::trim(lines[line - 1].substr(0, lines[line - 1].find("//")))) : "";
}

}  // namespace

void write_step(std::ostream& out, const Stepper::Step& step, const std::function<std::string_view(Site)>& source_of) {
    const Snapshot& at = step.snapshot;
    out << fmt::format("Step {}, t={}{}\n", step.number, format_number(at.now), step.is_last ? ": the last" : "");
    write_part(out, {"What happened", "Who", ""}, step.story, [&](const TraceEntry& entry) {
        return Cells{entry.site.text(), entry.subject,
                     entry.action == Action::line ? "> " + statement_at(source_of(entry.site), entry.site.line)
                                                  : entry.phrase()};
    });
    write_part(out, {"Events to come", "Priority", ""}, at.events, [](const Snapshot::Event& event) {
        const char* const word =
            event.priority == once_settled.value ? "last" : (event.priority == INT16_MIN ? "first" : nullptr);
        return Cells{"t=" + number_or_forever(event.time), word != nullptr ? word : std::to_string(event.priority),
                     event.name};
    });
    write_part(out, {"Process", "At", "Waits for"}, at.processes, [](const Snapshot::Process& process) {
        return Cells{process.name, process.file.empty() ? "" : fmt::format("{}:{}", process.file, process.line),
                     process.waits_for};
    });
    write_part(out, {"Activity", "Can begin"}, at.conditions,
               [](const Snapshot::Condition& one) { return Cells{one.name, one.holds ? "yes" : "no"}; });
    write_part(out, {"Set", "Holds"}, at.sets,
               [](const Snapshot::Set& set) { return Cells{set.name, joined(set.elements)}; });
    write_part(out, {"Resource", "In use", "Held by", "Awaited by"}, at.resources, [](const Snapshot::Resource& one) {
        return Cells{one.name, format_number(one.in_use) + " of " + number_or_forever(one.capacity),
                     joined(one.holders), joined(one.waiters)};
    });
    write_part(out, {"Atomic", "State", "Since", "ta", "Input", "Just ran"}, at.atomics,
               [&](const Snapshot::Atomic& one) {
                   return Cells{one.path,
                                one.state,
                                "t=" + format_number(one.last),
                                number_or_forever(one.ta),
                                fmt::format("{}", fmt::join(one.input, ", ")),
                                step.functions_of(one.path)};
               });
    Snapshot::Some<Snapshot::Atomic> adapters;
    for (const Snapshot::Atomic& one : at.atomics.first) {
        if (one.is_adapter) adapters.add([&] { return one; });
    }
    write_part(out, {"Adapter", "Time left", "Variables", "Inbox", "Pending output"}, adapters,
               [&](const Snapshot::Atomic& one) {
                   const Snapshot::Inside& inside = one.inside;
                   return Cells{one.path, number_or_forever(std::max(0.0, one.ta - (at.now - one.last))),
                                joined(inside.variables), joined(inside.inbox), joined(inside.output)};
               });
    write_part(out, {"Variable", "Value"}, at.variables, [](const Snapshot::Variable& one) {
        return Cells{one.owner.empty() ? one.name : one.owner + "." + one.name, one.value};
    });
    if (!step.error.empty()) out << "\nThe next event fails: " << step.error << '\n';
}

void write_step(std::ostream& out, const Stepper::Step& step, std::string_view source) {
    write_step(out, step, [&](Site /*any*/) { return source; });
}

}  // namespace hawser
