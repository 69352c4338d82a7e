// Where a model's elements are, and how they move: the state behind PlaceAt, MoveTo, PositionX and PositionY.
#pragma once

#include <hawser/pdl/detail/flows/ramp.hpp>
#include <unordered_map>
#include "language/run/picture.hpp"

namespace hawser::language {

class Object;

/// An element that has never been placed is at (0, 0).
class Positions {
public:
    explicit Positions(const Time& clock) : now_(clock) {}

    [[nodiscard]] detail::Ramp coordinate(const Object& element, double Point::* axis) const;
    [[nodiscard]] std::optional<Point> place_of(const Object& element) const;
    /// An element that is moving goes on from there, and arrives at the same time.
    void place(Object& element, Point at);
    void set_out(Object& element, Point goal, Time arrival);
    void halt(Object& element);
    /// `change` takes the element's Appearance. It has no effect without a picture.
    void change_appearance(Object& element, const std::function<void(Appearance&)>& change);
    /// The element is being destroyed.
    void forget(const Object& element);

    /// Begins the picture anew, with the elements that are placed now.
    void restart_picture();
    /// Ends the picture, and puts it above the rest of the scene.
    void add_picture_to(Scene& scene);

    std::optional<Picture> picture;  ///< Only while the run is recorded.

private:
    struct Motion {
        Point from{};
        Point goal{};
        Time since = 0;
        Time arrival = 0;
        bool is_placed = false;
    };

    [[nodiscard]] detail::Ramp coordinate(const Motion& motion, double Point::* axis) const;
    [[nodiscard]] Point point_of(const Motion& motion) const;
    Motion& motion_of(Object& element);
    /// Ends the element's present motion here, and begins another.
    void change(Object& element, std::optional<Point> from, std::optional<Point> goal, Time arrival);
    void record(const Object& element, const Motion& motion);

    const Time& now_;
    std::unordered_map<const Object*, Motion> motions_;
};

}  // namespace hawser::language
