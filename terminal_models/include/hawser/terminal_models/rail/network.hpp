// Rail lines as data, after the LIBROS-II library of Huang, Seck and Verbraeck (2010).
// Lengths are in metres, speeds in m/s and durations in seconds, whatever the unit of the simulation's clock.
#pragma once

#include <cstdint>
#include <hawser/engine/random/distribution.hpp>
#include <optional>
#include <string>
#include <vector>

namespace hawser::rail {

struct VehicleType {
    double length = 30;
    double acceleration = 1;
    double braking = 1;
    double max_speed = forever;
    double safety_gap = 5;
    double lateral_acceleration = 1;  ///< Limits the speed in an arc.

    /// From head to head in a queue. A stopping place is as long as the longest spacing of its vehicles.
    [[nodiscard]] double spacing() const { return length + safety_gap; }
};

struct Track {
    double length = 0;
    std::optional<double> speed_limit{};  ///< If empty, the section's limit, or else the previous track's.
    std::optional<double> radius{};       ///< Set for an arc.
};

enum class Signalling : std::uint8_t {
    one_block,    ///< Red while the block is occupied.
    multi_block,  ///< Also yellow while the next block is occupied.
    stop,         ///< For a block that ends in a stop: yellow while only the first place is occupied.
    station,      ///< For a line's last block: red while the block and the station behind hold `room` vehicles.
};

struct Section {
    enum class Kind : std::uint8_t { track, stop, block, crossing };

    std::string name;
    Kind kind = Kind::track;
    std::optional<double> speed_limit{};
    /// A crossing has two tracks: from the calling sensor to the signal, and across.
    std::vector<Track> tracks{};
    int places = 0;  ///< The places of a stop, or of the stop at the end of a block.
    Distribution dwell{};
    Signalling signalling = Signalling::one_block;
    double caution_speed = forever;  ///< Through a block that was entered on yellow.
    int room = 1;
    std::string intersection{};  ///< Crossings with the same name are used by one vehicle at a time.
    bool shared = false;         ///< Lines that have a shared section of one name run on the same track there.
};

/// A route from a source to a sink. Merges and switches lie where lines begin and cease to share their sections.
struct Line {
    std::vector<Section> sections;
    /// Vehicle k is due k headways after time 0, plus a delay; or with `random`, as a Poisson process.
    double vehicles_per_hour = 0;
    bool random = false;
    Distribution delay{};
    std::optional<VehicleType> vehicle{};  ///< If empty, the network's type.
};

/// The limits that hold until the tail has passed. Other limits end when the head has passed.
enum class LimitsToTail : std::uint8_t {
    none,
    posted,  ///< Speed limits, but not those of arcs and yellow signals.
    all,
};

struct Network {
    VehicleType vehicle;
    std::vector<Line> lines;
    double time_unit = 1;  ///< Seconds per unit of the simulation's clock.
    /// The default is `all` if any line shares track or has its own vehicle type, and otherwise `posted`.
    std::optional<LimitsToTail> limits_to_tail{};
};

}  // namespace hawser::rail
