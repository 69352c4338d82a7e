// The messages between rail vehicles and segments.
#pragma once

#include <array>
#include <hawser/terminal_models/rail/journal.hpp>

namespace hawser::rail {

/// Vehicles are numbered from 1 on each line, and again on each piece of track that lines share.
using VehicleNumber = std::uint32_t;

/// What a segment demands of the vehicles that approach it.
struct Feature {
    enum class Kind : std::uint8_t { limit, signal, stop };

    Kind kind = Kind::limit;
    std::uint32_t segment = 0;  ///< The segment's index in the line.
    double position = 0;        ///< For a stop, the end of the hindmost place.
    double until = 0;           ///< The end of a stop's first place, or of a signal's block.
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
    bool leader_close = false;  ///< A close leader reports every change.
    std::uint8_t count = 0;
    VehicleNumber vehicle = 0;
    std::uint32_t segment = 0;  ///< In a request or reply: the first segment with unknown features.
    std::array<Aspect, most_features> aspects{};
    std::array<const Feature*, most_features> features{};
    double stopping_point = 0;  ///< The asking vehicle's.
    double searched_to = 0;     ///< No head but the leader's (if found) lies before this position.
    double known_to = 0;        ///< No features but those given lie before this position.
    Motion leader{};
    std::uint32_t revision = 0;                ///< The version of `leader`. Older versions are ignored.
    std::uint32_t which_leader = 0;            ///< Before a switch there is one for each branch ahead.
    const VehicleType* leader_type = nullptr;  ///< If null, the vehicle's own type.
};

[[nodiscard]] std::string to_string(const Message& message);

}  // namespace hawser::rail
