// What vehicles and segments tell each other.
#pragma once

#include <array>
#include <cstdint>
#include <hawser/terminal_models/rail/journal.hpp>
#include <string>

namespace hawser::rail {

/// Vehicles are numbered from 1 on each line, and again on each piece of track that lines share.
using VehicleNumber = std::uint32_t;

/// What a segment demands of the vehicles that approach it.
struct Feature {
    enum class Kind : std::uint8_t { limit, signal, stop };

    Kind kind = Kind::limit;
    std::uint32_t segment = 0;  ///< Its place in the line.
    double position = 0;        ///< For a stop, the end of its hindmost place ...
    double until = 0;           ///< ... and of its first. For a signal, the end of its block.
    double speed = 0;           ///< The limit, or a signal's caution speed.
};

struct Message {
    enum class Kind : std::uint8_t {
        request,  ///< What lies ahead of `vehicle`?
        entered,  ///< The vehicle's head is on this segment.
        reply,
        motion,  ///< The vehicle ahead has changed its acceleration.
        aspect,  ///< The signal on `segment` shows `aspects[0]`.
        tail_passed,
    };
    static constexpr std::size_t most_features = 6;

    Kind kind = Kind::request;
    bool leader_found = false;
    bool leader_close = false;  ///< So it will tell of every change.
    std::uint8_t count = 0;
    VehicleNumber vehicle = 0;
    std::uint32_t segment = 0;  ///< In a request or reply: the first whose features are not yet known.
    std::array<Aspect, most_features> aspects{};
    std::array<const Feature*, most_features> features{};
    double stopping_point = 0;  ///< Of the vehicle that asks.
    double searched_to = 0;     ///< No head lies before this but that of the leader, if found.
    double known_to = 0;        ///< No feature lies before this but those given.
    Motion leader{};
    std::uint32_t revision = 0;                ///< Of the leader's motion. Older news is ignored.
    std::uint32_t which_leader = 0;            ///< Before a switch there is one for each branch ahead.
    const VehicleType* leader_type = nullptr;  ///< Else the vehicle's own.
};

[[nodiscard]] std::string to_string(const Message& message);

}  // namespace hawser::rail
