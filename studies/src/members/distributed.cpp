// A federation on MPI ranks, of one program or of several.
#include <fmt/ranges.h>
#include "members/controller.hpp"
#include "members/roll_call.hpp"
#include "members/time_server.hpp"
#include "ranks/farewell.hpp"

namespace hawser {

namespace {

using detail::Bytes;
using detail::Packet;

void send_packet(int rank, const Packet& packet) { ranks::send(rank, detail::bytes_of(packet)); }

/// Answers requests until what comes is an answer or a dismissal.
template <class Handle>
Packet serve(int rank, Handle handle) {
    while (true) {
        std::optional<std::string> text = ranks::receive_from(rank, ranks::Patience::short_wait);
        if (!text)
            return {.kind = Packet::Kind::failure,
                    .payload = fmt::format("the program on rank {} has ended during the run", rank)};
        auto packet = Bytes{std::move(*text)}.take<Packet>();
        if (packet.is_answer() || packet.kind == Packet::Kind::dismiss) return packet;
        send_packet(rank, handle(std::move(packet)));
    }
}

Packet be_the_server(const std::vector<std::string>& names, const Federation::Run& run,
                     const detail::Briefing& briefing) {
    const detail::Cast cast = call_the_roll(detail::Opening::of(names, run), briefing);
    const detail::LastWords last_words{names, cast.players};
    detail::TimeServer server{names, run, [&](std::size_t member, const Packet& request) {
                                  const int rank = cast.players[member].rank;
                                  send_packet(rank, request);
                                  return serve(
                                      rank, [&](Packet message) { return server.route(member, std::move(message)); });
                              }};
    Packet last{.kind = Packet::Kind::dismiss};
    try {
        Federation::Outcome outcome = server.run();
        outcome.guests = cast.guests;
        last.payload = detail::bytes_of(outcome);
    } catch (const ModelError& error) {
        last = {.kind = Packet::Kind::failure, .payload = error.what()};
    }
    for (const detail::Player& player : cast.players) send_packet(player.rank, last);
    return last;
}

Packet be_a_member(const detail::Role& role, std::function<std::unique_ptr<Member>()> recipe) {
    if (!role.refusal.empty()) return {.kind = Packet::Kind::failure, .payload = role.refusal};
    const detail::LastWords last_words{{}, {}};
    std::optional<detail::Controller> controller;
    const auto handle = [&](Packet request) { return controller->handle(std::move(request)); };
    controller.emplace(role.run, role.member, std::move(recipe), [&](const Packet& message) {
        send_packet(0, message);
        return serve(0, handle);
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
    Packet last{.kind = Packet::Kind::failure, .payload = "the first rank runs no time server of this federation"};
    if (ranks::own() == 0) {
        last = be_the_server(names_, run, briefing_);
    } else if (const std::optional<detail::Role> role = detail::answer_the_roll(std::nullopt)) {
        last = be_a_member(*role, [&] { return recipes_[position_of(role->run.names[role->member])](); });
    }
    if (last.kind == Packet::Kind::failure) throw ModelError(last.payload);
    return Bytes{std::move(last.payload)}.take<Outcome>();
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
    while (const std::optional<Role> role = answer_the_roll(Offer{std::string{name}, std::string{briefing_layout}}))
        be_a_member(*role, [&] { return make(role->briefing.bytes); });
}

}  // namespace hawser
