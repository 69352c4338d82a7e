// Finds the texts of a rules file that are tested against a name which the scenario spells in another way.
#include <fmt/format.h>
#include <hawser/engine/text/strings.hpp>
#include "bulk/lists/list_reader.hpp"
#include "pdl/port_library.hpp"

namespace hawser::pdl_port {

namespace {

using Names = std::vector<std::string>;

template <class Items>
void add_names(Names& names, const Items& items) {
    for (const auto& item : items) names.push_back(item.name);
}

Names cells_under(const bulk::Terminal& terminal, const std::string& header) {
    Names cells;
    for (const port::Side side : port::both_sides) {
        const bulk::ListTable* const list = terminal.sides[side].list_table.get();
        for (std::size_t column = 0; list != nullptr && column < list->table.header().size(); ++column) {
            if (!tables::read_alike(list->table.header()[column], header)) continue;
            for (const std::size_t row : list->rows) cells.push_back(list->text(row, column));
        }
    }
    return cells;
}

}  // namespace

std::vector<std::string> misspelt_texts(const Program& rules, const bulk::Terminal& terminal) {
    std::vector<std::string> warnings;
    const auto warn = [&](const Program::TextTest& test, std::string_view what, const std::string& advice) {
        warnings.push_back(
            Diagnostic{test.location, fmt::format("{} is ever \"{}\"; {}", what, text::excerpt(test.text), advice)}
                .text());
    };
    Names customers;
    Names classes;
    add_names(customers, terminal.customers);
    for (const port::Side side : port::both_sides) add_names(classes, terminal.sides[side].classes);
    for (const auto& [member, known] : {std::pair{"Customer", &customers}, {"Class", &classes}}) {
        for (const Program::TextTest& test : rules.tests_of("Vehicle", member)) {
            // A list may have names of its own, and a rule may wait for one that does not come in this run.
            if (std::ranges::count(*known, test.text) == 0 && text::nearest(test.text, *known))
                warn(test, fmt::format("no vehicle's {}", member), text::suggestion(test.text, *known));
        }
    }
    for (const Program::TextTest& test : rules.tests_of("Vehicle", "Cell")) {
        const Names cells = cells_under(terminal, test.argument);
        const auto alike =
            std::ranges::find(cells, text::lower(test.text), [](const std::string& cell) { return text::lower(cell); });
        if (alike != cells.end() && std::ranges::count(cells, test.text) == 0)
            warn(test, "no cell of that column",
                 fmt::format("letter case counts, so write \"{}\"", text::excerpt(*alike)));
    }
    return warnings;
}

}  // namespace hawser::pdl_port
