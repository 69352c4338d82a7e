// A line as its vehicles meet it: the segments, in the line's own positions, and the points at which something happens.
#pragma once

#include <hawser/terminal_models/detail/rail/segment.hpp>

namespace hawser::rail {

/// Track without a junction. A vehicle books a link once no merge lies in between, so vehicles pass in the order of
/// booking, which also numbers them on the link.
struct Link {
    struct Booking {
        const Route* route;
        VehicleNumber number;  ///< The vehicle's number on its line.
        std::uint32_t stretch;
    };

    [[nodiscard]] Vehicle* vehicle(VehicleNumber number) const;

    std::vector<Booking> bookings;
};

class Route {
public:
    struct Step {
        Segment* segment;
        double start;
        double limit;
        double limit_to_tail;
        std::uint32_t stretch = 0;
        std::vector<Feature> features{};
    };
    /// The route's part on one link.
    struct Stretch {
        std::shared_ptr<Link> link;
        std::uint32_t first_step;
        double start;
        double end = forever;
        Merge* merge = nullptr;
        Feature hold{};  ///< Where a vehicle waits for the merge.
    };
    /// A position of the head at which something happens.
    struct Waypoint {
        enum class Kind : std::uint8_t { tail_passes, limit_ends, head_enters };

        double position;
        Kind kind;
        std::uint32_t step;
        double limit = 0;  ///< The speed limit from here on.
    };

    Route(const Surroundings& around, std::size_t its_line, bool caution_to_tail)
        : type(around.vehicle), log(around.log), line(its_line), caution_to_tail_(caution_to_tail) {}
    [[nodiscard]] static std::shared_ptr<Route> laid_by_hand(const Surroundings& around, Segment& source);

    /// Steps that are added from now on lie on this link.
    void join(std::shared_ptr<Link> link, double position);
    void add(Segment& segment, double start, double limit, double limit_to_tail);
    /// Call before the first vehicle, when all couplings are made.
    void complete();

    [[nodiscard]] double end_of(std::uint32_t step) const {
        return step + 1 < steps.size() ? steps[step + 1].start : forever;
    }
    [[nodiscard]] Aspect aspect_for(std::uint32_t step, VehicleNumber vehicle) const {
        return steps[step].segment->aspect_for(vehicle);
    }

    const VehicleType& type;
    LineLog& log;
    const std::size_t line;
    std::vector<Step> steps;
    std::vector<Stretch> stretches;
    std::vector<Waypoint> waypoints;
    bool has_crossing = false;
    double origin = 0;               ///< Below 0 if a merge is too near.
    std::vector<Vehicle*> vehicles;  ///< By number. Null for a vehicle that is gone.

private:
    void place_features(std::uint32_t index);
    void set_limits();

    bool caution_to_tail_;
};

inline Vehicle* Link::vehicle(VehicleNumber number) const {
    if (number == 0 || number > bookings.size()) return nullptr;
    return bookings[number - 1].route->vehicles[bookings[number - 1].number - 1];
}

}  // namespace hawser::rail
