// Runs a federation in one process, and tabulates its message counts.
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include <numeric>
#include "members/member_controller.hpp"
#include "members/time_server.hpp"

namespace hawser {

std::uint64_t MessageCounts::total() const {
    std::uint64_t sum = 0;
    for (const auto& row : from_to) sum = std::accumulate(row.begin(), row.end(), sum);
    return sum;
}

std::vector<std::vector<std::string>> MessageCounts::rows() const {
    std::vector<std::vector<std::string>> table{{"from / to"}};
    for (std::size_t from = 0; from < names.size(); ++from) {
        table[0].push_back(names[from]);
        table.push_back({names[from]});
        for (const std::uint64_t count : from_to[from]) table.back().push_back(count > 0 ? std::to_string(count) : "-");
    }
    return table;
}

void Federation::add_factory(std::string name, Factory factory) {
    if (std::find(names_.begin(), names_.end(), name) != names_.end()) {
        throw InputError(fmt::format("there is a member {} already; give each its own name", name));
    }
    names_.push_back(std::move(name));
    factories_.push_back(std::move(factory));
}

std::size_t Federation::position_of(std::string_view name) const {
    const auto found = std::find(names_.begin(), names_.end(), name);
    if (found == names_.end())
        throw InputError(fmt::format("there is no member {} to replace; {}", name, text::suggestion(name, names_)));
    return static_cast<std::size_t>(found - names_.begin());
}

Federation::Outcome Federation::run(const Run& run) const {
    std::vector<std::unique_ptr<detail::Controller>> members;
    detail::TimeServer server{names_, run,
                              [&](std::size_t member, detail::Packet& packet) { members[member]->handle(packet); }};
    std::vector<Simulation*> simulations;
    for (std::size_t member = 0; member < names_.size(); ++member) {
        members.push_back(std::make_unique<detail::Controller>(
            detail::RunSetup::of(names_, run), member, factories_[member],
            [&server, member](detail::Packet& packet) { server.route(member, packet); }));
        simulations.push_back(&members.back()->sim());
    }
    return server.run(simulations);
}

}  // namespace hawser
