// Runs a federation on the MPI ranks of one or several programs.
#include <fmt/ranges.h>
#include <hawser/studies/ranks/ranks.hpp>
#include "members/killed_rank_notice.hpp"
#include "members/member_controller.hpp"
#include "members/time_server.hpp"

namespace hawser {

namespace {

using detail::Bytes;
using detail::Packet;

void send_packet(int rank, const Packet& packet) { ranks::send(rank, detail::bytes_of(packet)); }

/// Handles requests until an answer arrives or the run ends.
template <class Handle>
Packet serve(int rank, Handle handle) {
    while (true) {
        std::optional<std::string> text = ranks::detail::receive_from(rank, ranks::Patience::short_wait);
        if (!text) return Packet::failure(fmt::format("the program on rank {} has ended during the run", rank));
        auto packet = Bytes{std::move(*text)}.take<Packet>();
        if (packet.is_answer() || packet.kind == Packet::Kind::end_of_run) return packet;
        handle(packet);
        send_packet(rank, packet);
    }
}

Packet run_time_server(const std::vector<std::string>& names, const Federation::Run& run,
                       const detail::Briefing& briefing) {
    const detail::RankAssignment assignment = assign_members(detail::RunSetup::of(names, run), briefing);
    const detail::KilledRankNotice notice{names, assignment.member_ranks};
    detail::TimeServer server{names, run, [&](std::size_t member, Packet& packet) {
                                  const int rank = assignment.member_ranks[member].rank;
                                  send_packet(rank, packet);
                                  packet = serve(rank, [&](Packet& message) { server.route(member, message); });
                              }};
    Packet last{.kind = Packet::Kind::end_of_run};
    try {
        Federation::Outcome outcome = server.run();
        outcome.guests = assignment.guests;
        last.payload.put(outcome);
    } catch (const ModelError& error) {
        last = Packet::failure(error.what());
    }
    for (const detail::MemberRank& member_rank : assignment.member_ranks) send_packet(member_rank.rank, last);
    return last;
}

Packet run_member(const detail::MemberAssignment& assigned, std::function<std::unique_ptr<Member>()> factory) {
    if (!assigned.refusal.empty()) return Packet::failure(assigned.refusal);
    const detail::KilledRankNotice notice{{}, {}};
    std::optional<detail::Controller> controller;
    const auto handle = [&](Packet& request) { controller->handle(request); };
    controller.emplace(assigned.run, assigned.member, std::move(factory), [&](Packet& packet) {
        send_packet(0, packet);
        packet = serve(0, handle);
    });
    return serve(0, handle);
}

}  // namespace

void Federation::check_ranks() const {
    if (static_cast<std::size_t>(ranks::count()) == names_.size() + 1) return;
    throw InputError(
        fmt::format("a distributed run needs {0} ranks, for the time server and the members {1}, but has {2}; "
                    "start it with mpirun -n {0}, less one for each program that plays a member beside it",
                    names_.size() + 1, fmt::join(names_, ", "), ranks::count()));
}

Federation::Outcome Federation::run_distributed(const Run& run) const {
    check_ranks();
    Packet last = Packet::failure("the first rank runs no time server of this federation");
    if (ranks::own() == 0) {
        last = run_time_server(names_, run, briefing_);
    } else if (const std::optional<detail::MemberAssignment> assigned = detail::await_assignment(std::nullopt)) {
        last = run_member(*assigned, [&] { return factories_[position_of(assigned->run.names[assigned->member])](); });
    }
    if (last.kind == Packet::Kind::failure) throw ModelError(last.payload.text());
    return last.payload.take<Outcome>();
}

void detail::play_member(std::string_view name, std::string_view briefing_layout,
                         const std::function<std::unique_ptr<Member>(const std::string&)>& make) {
    if (ranks::own() == 0) {
        throw InputError(
            fmt::format("a program that plays {} must be started behind the one that has the other members, as in: "
                        "mpirun -n 5 hawser run "
                        "terminal.toml --distributed : -n 1 ./this_program",
                        name));
    }
    while (const std::optional<MemberAssignment> assigned =
               await_assignment(Offer{std::string{name}, std::string{briefing_layout}}))
        run_member(*assigned, [&] { return make(assigned->briefing.bytes); });
}

}  // namespace hawser
