// What happened in one run, as data for the charts and the replay of a report. Every part is optional.
#pragma once

#include <cstddef>
#include <cstdint>
#include <hawser/engine/statistics/statistic.hpp>
#include <hawser/engine/trace/trace.hpp>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace hawser {

/// A plan view, to be replayed. Lengths are in any unit; y runs down.
struct Scene {
    enum class Look : std::uint8_t {
        water,
        ground,
        strip,
        track,
        label,
        ship,
        train,
        vehicle,
        machine,
        box,
        circle,
        line
    };

    struct Box {
        double x = 0;
        double y = 0;
        double width = 0;
        double height = 0;
    };
    /// A part of the background. A `line` goes from the box's corner, over its width and height.
    struct Shape {
        Look look;
        Box box;
        std::string label{};
        std::string colour{};  ///< As in CSS. By default that of the look.
    };
    /// A sprite's centre moves in a straight line from each pose to the next. The sprite exists between its poses only.
    struct Pose {
        Time time;
        double x;
        double y;
        Activity activity;
    };
    struct Sprite {
        Look look;
        double width;
        double height;
        std::string label;  ///< The name by which a reader finds and follows the sprite.
        std::vector<Pose> poses{};
        std::string colour{};  ///< As in CSS. By default that of the pose's activity.
        std::string text{};    ///< Written on the sprite. A ship has its label there by default.
        std::string remark{};  ///< Shown under the pointer, and while the sprite is followed.
        /// With a first heading, the sprite turns to where it moves. In radians, from the x axis towards the y axis.
        std::optional<double> heading{};
    };
    /// A box that is filled from the left, to a share from 0 to 1.
    struct Gauge {
        Box box;
        std::string label;
        std::vector<Observation> shares{};
    };

    /// A level that moves by half a cosine from each turn to the next, as a tide does.
    struct Wave {
        Box box;
        std::string label;
        std::string unit;
        std::vector<Observation> turns{};
    };

    /// Shows the tokens that are present, side by side, sorted by `order`.
    struct Row {
        struct Token {
            Time from;
            Time until;
            std::size_t order;
            Activity activity;
            std::string label;
            std::string remark{};
        };

        Box box;
        std::string label;
        std::vector<Token> tokens{};
    };

    double width = 0;
    double height = 0;
    Time pace = 1;  ///< The model's time per second of replay.
    std::vector<Shape> shapes;
    std::vector<Gauge> gauges;
    std::vector<Sprite> sprites;
    std::vector<Wave> waves{};
    std::vector<Row> rows{};
    /// The part of the run that the scene shows.
    Time from = 0;
    Time until = forever;
};

struct Recording {
    /// Each value holds until the next.
    struct Series {
        std::string name;
        std::string unit;
        std::vector<Observation> steps{};

        /// Appends a step that differs by `by` from the last step, or from 0.
        void change(Time time, double by);
        /// Time averages over `count` equal parts of the time from 0 to `horizon`.
        [[nodiscard]] std::vector<double> means(Time horizon, std::size_t count) const;
    };
    /// Values for a histogram.
    struct Sample {
        std::string name;
        std::string unit;
        std::vector<double> values{};
        std::vector<double> measured{};  ///< What really happened, to be drawn over the values.
    };
    /// Simulated against measured values, one by one.
    struct Scatter {
        struct Point {
            double measured;
            double simulated;
            std::string label;
        };

        std::string name;
        std::string unit;
        std::vector<Point> points{};
    };
    struct Span {
        Time from;
        Time until;
        Activity activity;
        std::string label{};
    };
    /// A row of the Gantt chart.
    struct Lane {
        std::string name;
        std::vector<Span> spans{};
    };
    /// Lines in a plane, such as a time-distance diagram.
    struct Diagram {
        struct Point {
            double x;
            double y;
        };
        struct Line {
            Activity activity;
            std::string label;
            std::vector<Point> points{};
        };

        std::string title;
        std::string x_axis;
        std::string y_axis;
        double x_window = 0;  ///< How much of the x axis shows at first; 0 is all.
        std::vector<Line> lines{};
    };

    /// Place against time: who held which piece of a stretch.
    struct PlaceChart {
        struct Piece {
            Time from;
            Time until;
            double low;
            double high;
            std::string label;
        };

        std::string name;
        std::vector<Piece> pieces{};  ///< In order of `from`.
    };

    /// Rows of text under a heading; the first row is the header.
    struct Table {
        std::string title;
        std::vector<std::vector<std::string>> rows;
    };

    /// Empty, a number or a text.
    using Cell = std::variant<std::monostate, double, std::string>;
    /// A row for each ship or train. The column "name" has the label of its sprite.
    struct Calls {
        std::vector<Cell> header;
        std::vector<std::pair<Time, std::vector<Cell>>> rows;  ///< Each with the time of its arrival.
    };

    std::string time_unit;  ///< "h" and "s" are shown as days and clock times.
    Time warmup = 0;
    Time end = 0;
    std::string remark;
    std::vector<std::string> headline;  ///< The KPIs to show first.
    std::vector<Series> series;
    std::vector<Sample> samples;
    std::vector<Lane> lanes;
    std::vector<Diagram> diagrams;
    std::vector<Table> tables;
    Scene scene;
    /// With a start, `time_unit` is "s", "min", "h", "d", "week" or "year".
    std::optional<double> start{};  ///< The date of time 0, in seconds since 1970 began.
    /// Series whose points are joined by straight lines. Two points at one time are a jump.
    std::vector<Series> ramps{};
    std::vector<PlaceChart> place_charts{};
    std::vector<Scatter> scatters{};
    /// The part of the run that can reach a steady state. A suggested warm-up counts from its beginning.
    Time active_from = 0;
    Time active_until = forever;
    Calls calls{};
    std::optional<Time> end_of_run{};  ///< If the charts `end` earlier.
};

namespace detail {
/// Appends a point to one of Recording::ramps, in place of the last if that lies on the way.
void add_corner(Recording::Series& ramp, Observation point);
}  // namespace detail

}  // namespace hawser
