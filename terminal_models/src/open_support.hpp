// What open.cpp shares with open_container.cpp.
#pragma once

#include <hawser/terminal_models/open.hpp>
#include "pdl/ordered_output.hpp"
#include "pdl/port_library.hpp"

namespace hawser::scenario {

/// Adds the warnings about a port's keys, lists and rules, and all that its results depend on. The model must have its
/// glossary, which gets the KPIs of the rules.
void describe_input(const Notes& notes, std::optional<Program>& rules, const bulk::Terminal& port,
                    const Options& options, Model& model);

template <class Run>
ModelRun in_order(const Options& options, Run run) {
    return [run, output = std::make_shared<OrderedOutput>(options.output, options.first_replication)](Simulation& sim) {
        return output->run(run, sim);
    };
}

void open_container(const std::filesystem::path& path, const Document& document, const Options& options, Model& model);

}  // namespace hawser::scenario
