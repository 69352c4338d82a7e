#include <fmt/ranges.h>
#include <algorithm>
#include <deque>
#include <hawser/studies/ranks/ranks.hpp>
#include <numeric>
#include "members/controller.hpp"
#include "members/last_words.hpp"
#include "members/time_server.hpp"

namespace hawser {

namespace {

using detail::Bytes;
using detail::Packet;

void send(std::size_t rank, const Packet& packet) {
    Bytes bytes;
    bytes.put(packet);
    ranks::send(static_cast<int>(rank), bytes.text());
}

/// Answers requests until what comes is an answer or a dismissal.
template <class Handle>
Packet serve(std::size_t rank, Handle handle) {
    while (true) {
        auto packet = Bytes{ranks::receive(ranks::Patience::short_wait).text}.take<Packet>();
        if (packet.is_answer() || packet.kind == Packet::Kind::dismiss) return packet;
        send(rank, handle(std::move(packet)));
    }
}

Packet be_the_server(const std::vector<std::string>& names, const Federation::Run& run) {
    detail::TimeServer server{
        names, run, [&](std::size_t member, const Packet& request) {
            send(member + 1, request);
            return serve(member + 1, [&](Packet message) { return server.route(member, std::move(message)); });
        }};
    Packet last{.kind = Packet::Kind::dismiss};
    try {
        Bytes bytes;
        bytes.put(server.run());
        last.payload = bytes.text();
    } catch (const ModelError& error) {
        last = {.kind = Packet::Kind::failure, .payload = error.what()};
    }
    for (std::size_t rank = 1; rank <= names.size(); ++rank) send(rank, last);
    return last;
}

}  // namespace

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

void Federation::add_recipe(std::string name, Recipe recipe) {
    if (std::find(names_.begin(), names_.end(), name) != names_.end()) {
        throw InputError(fmt::format("there is a member {} already; give each its own name", name));
    }
    names_.push_back(std::move(name));
    recipes_.push_back(std::move(recipe));
}

Federation::Outcome Federation::run(const Run& run) const {
    std::deque<detail::Controller> members;
    detail::TimeServer server{
        names_, run, [&](std::size_t member, Packet request) { return members[member].handle(std::move(request)); }};
    for (std::size_t member = 0; member < names_.size(); ++member) {
        members.emplace_back(names_, member, recipes_[member], run,
                             [&server, member](Packet message) { return server.route(member, std::move(message)); });
    }
    return server.run();
}

void Federation::check_ranks() const {
    if (static_cast<std::size_t>(ranks::count()) == names_.size() + 1) return;
    throw InputError(
        fmt::format("a distributed run needs {0} ranks, for the time server and the members {1}, but has {2}; "
                    "start it with mpirun -n {0}",
                    names_.size() + 1, fmt::join(names_, ", "), ranks::count()));
}

Federation::Outcome Federation::run_distributed(const Run& run) const {
    check_ranks();
    const detail::LastWords last_words{names_};
    Packet last;
    if (ranks::own() == 0) {
        last = be_the_server(names_, run);
    } else {
        const auto own = static_cast<std::size_t>(ranks::own() - 1);
        std::optional<detail::Controller> controller;
        const auto handle = [&](Packet request) { return controller->handle(std::move(request)); };
        controller.emplace(names_, own, recipes_[own], run, [&](const Packet& message) {
            send(0, message);
            return serve(0, handle);
        });
        last = serve(0, handle);
    }
    if (last.kind == Packet::Kind::failure) throw ModelError(last.payload);
    return Bytes{std::move(last.payload)}.take<Outcome>();
}

}  // namespace hawser
