// Lays out a rail network for the replay. Each line has its own row, but joins an earlier line's row for shared
// sections. The line's other sections are stretched to fit in between.
#include "rail/plan_view.hpp"
#include <fmt/format.h>
#include <map>

namespace hawser::rail {

namespace {

constexpr double view_width = 1000;
constexpr double view_margin = 20;
constexpr double row_height = 56;
constexpr double track_width = 4;
constexpr std::size_t most_sprites = 600;

struct Strip {
    double from = 0;
    double to = 0;
    std::size_t row = 0;
};

std::vector<std::vector<Strip>> arrange(const Network& network, const Journal& journal) {
    std::vector<std::vector<Strip>> all;
    std::map<std::string, Strip> drawn;
    for (std::size_t row = 0; row < network.lines.size(); ++row) {
        const std::vector<Section>& sections = network.lines[row].sections;
        const LineLog& log = journal.lines[row];
        const auto is_new = [&](const Section& section) { return !section.shared || !drawn.contains(section.name); };
        std::vector<Strip>& strips = all.emplace_back();
        while (strips.size() < sections.size()) {
            const std::size_t first = strips.size();
            std::size_t beyond = first;
            while (beyond < sections.size() && is_new(sections[beyond])) ++beyond;
            const std::optional<Strip> anchor =
                beyond < sections.size() ? std::optional{drawn.at(sections[beyond].name)} : std::nullopt;
            const double length = start_of(log, beyond) - start_of(log, first);
            const double from = first > 0 ? strips.back().to : (anchor ? anchor->from - length : 0);
            const double to = anchor ? anchor->from : from + length;
            const auto x_of = [&](std::size_t index) {
                return from + ((to - from) * (start_of(log, index) - start_of(log, first)) / length);
            };
            for (std::size_t index = first; index < beyond; ++index) {
                strips.push_back({x_of(index), x_of(index + 1), row});
                if (sections[index].shared) drawn.emplace(sections[index].name, strips.back());
            }
            if (anchor) strips.push_back(*anchor);
        }
    }
    return all;
}

class PlanViewBuilder {
public:
    PlanViewBuilder(const Network& network, const Journal& journal, double end)
        : network_(network), journal_(journal), strips_(arrange(network, journal)) {
        double right = -forever;
        for (const std::vector<Strip>& strips : strips_) {
            for (const Strip& strip : strips) {
                left_ = std::min({left_, strip.from, strip.to});
                right = std::max({right, strip.from, strip.to});
            }
        }
        scale_ = (view_width - (2 * view_margin)) / (right - left_);
        std::vector<double> entries;
        for (const LineLog& line : journal.lines) {
            for (const Trip& trip : line.trips) entries.push_back(trip.pieces.front().time);
        }
        std::sort(entries.begin(), entries.end());
        scene_.until = entries.size() > most_sprites ? entries[most_sprites] : end;
    }

    Scene draw() {
        scene_.width = view_width;
        scene_.height = y_of(strips_.size()) - (row_height / 4);
        scene_.pace = 20;
        scene_.shapes.push_back({Scene::Look::ground, {0, 0, scene_.width, scene_.height}});
        for (std::size_t line = 0; line < strips_.size(); ++line) {
            draw_track(line);
            for (const SignalLog& signal : journal_.lines[line].signals) draw_signal(line, signal);
            for (std::size_t trip = 0; trip < journal_.lines[line].trips.size(); ++trip) draw_trip(line, trip);
        }
        return std::move(scene_);
    }

private:
    [[nodiscard]] double x_of(double at) const { return view_margin + ((at - left_) * scale_); }
    [[nodiscard]] static double y_of(std::size_t row) { return (static_cast<double>(row) + 0.75) * row_height; }

    /// The x and row of a position. The end of a section belongs to the next section.
    [[nodiscard]] std::pair<double, std::size_t> point_of(std::size_t line, double position) const {
        const std::vector<double>& ends = journal_.lines[line].section_ends;
        const auto index =
            static_cast<std::size_t>(std::upper_bound(ends.begin(), ends.end() - 1, position) - ends.begin());
        const double start = start_of(journal_.lines[line], index);
        const Strip& strip = strips_[line][index];
        return {x_of(strip.from +
                     ((strip.to - strip.from) * std::clamp((position - start) / (ends[index] - start), 0.0, 1.0))),
                strip.row};
    }

    void add_track(double x, std::size_t row, double other_x, std::size_t other_row) {
        const double top = y_of(std::min(row, other_row));
        scene_.shapes.push_back(
            {Scene::Look::track,
             {std::min(x, other_x) - (track_width / 2), top - (track_width / 2), std::abs(x - other_x) + track_width,
              y_of(std::max(row, other_row)) - top + track_width}});
    }

    void draw_track(std::size_t line) {
        const std::vector<Strip>& strips = strips_[line];
        for (std::size_t i = 0; i < strips.size(); ++i) {
            const double from = x_of(strips[i].from);
            const double to = x_of(strips[i].to);
            if (i > 0 && (strips[i - 1].to != strips[i].from || strips[i - 1].row != strips[i].row)) {
                const double last = x_of(strips[i - 1].to);
                const std::size_t via = std::abs(last - from) < 1 ? strips[i].row : line;
                add_track(last, strips[i - 1].row, last, via);
                add_track(last, via, from, via);
                add_track(from, via, from, strips[i].row);
            }
            if (strips[i].row != line) continue;
            const Section& section = network_.lines[line].sections[i];
            const Scene::Box beside{std::min(from, to), y_of(line) + 5, std::abs(to - from), 5};
            if (section.places > 0) scene_.shapes.push_back({Scene::Look::strip, beside});
            add_track(from, line, to, line);
            // Names go above and below in turn, so that short sections have room for theirs.
            const std::string name = section.intersection.empty()
                                         ? section.name
                                         : fmt::format("{} × {}", section.name, section.intersection);
            const double room =
                beside.width +
                (i + 1 < strips.size() ? std::abs(strips[i + 1].to - strips[i + 1].from) * scale_ : view_margin);
            scene_.shapes.push_back(
                {Scene::Look::label, {beside.x, y_of(line) + (i % 2 == 0 ? -26 : 11), room, 12}, name});
        }
    }

    void draw_signal(std::size_t line, const SignalLog& signal) {
        const auto [x, row] = point_of(line, signal.position);
        if (row != line) return;
        Scene::Sprite lamp{Scene::Look::machine, 6, 6, "Signal of " + signal.name};
        for (const auto& [time, aspect] : signal.aspects) {
            if (time < scene_.until) lamp.poses.push_back({time, x, y_of(row) - 9, colour_of(aspect)});
        }
        lamp.poses.push_back({scene_.until, x, y_of(row) - 9, Activity::stopped});
        scene_.sprites.push_back(std::move(lamp));
    }

    void draw_trip(std::size_t line, std::size_t index) {
        const LineLog& log = journal_.lines[line];
        const Trip& trip = log.trips[index];
        constexpr double speed_step = 4;
        std::vector<Motion> samples = samples_of(trip, scene_.until, speed_step);
        if (samples.empty()) return;
        const double half = log.vehicle.value_or(journal_.vehicle).length / 2;
        for (const double end : log.section_ends) {
            constexpr double margin = 0.01;
            for (const double position : {end + half - margin, end + half + margin}) {
                if (const double time = trip.reaches(position); time < std::min(trip.arrived, scene_.until))
                    samples.push_back(trip.at(time));
            }
        }
        std::sort(samples.begin(), samples.end(), [](const Motion& a, const Motion& b) { return a.time < b.time; });
        Scene::Sprite sprite{Scene::Look::vehicle, std::max(4.0, 2 * half * scale_), 8,
                             fmt::format("{} {}", log.name, index + 1)};
        for (const Motion& motion : samples) {
            const auto [x, row] = point_of(line, motion.position - half);
            const Motion then = trip.at(motion.time + 1e-3);
            sprite.poses.push_back({motion.time, x, y_of(row), then.speed > 0 ? Activity::moving : Activity::waiting});
        }
        scene_.sprites.push_back(std::move(sprite));
    }

    const Network& network_;
    const Journal& journal_;
    std::vector<std::vector<Strip>> strips_;
    double left_ = forever;
    double scale_;
    Scene scene_;
};

}  // namespace

Activity colour_of(Aspect aspect) {
    return std::array{Activity::stopped, Activity::caution, Activity::clear}.at(static_cast<std::size_t>(aspect));
}

double start_of(const LineLog& line, std::size_t section) { return section > 0 ? line.section_ends[section - 1] : 0; }

std::vector<Motion> samples_of(const Trip& trip, double end, double speed_step) {
    std::vector<Motion> samples;
    end = std::min(end, trip.arrived);
    for (std::size_t i = 0; i < trip.pieces.size() && trip.pieces[i].time < end; ++i) {
        const Motion& piece = trip.pieces[i];
        const double span = std::min(end, i + 1 < trip.pieces.size() ? trip.pieces[i + 1].time : end) - piece.time;
        const int steps = std::clamp(static_cast<int>(std::abs(piece.acceleration) * span / speed_step), 1, 30);
        for (int step = samples.empty() ? 0 : 1; step <= steps; ++step)
            samples.push_back(piece.after(span * step / steps));
    }
    return samples;
}

Scene plan_view(const Network& network, const Journal& journal, double end) {
    return PlanViewBuilder{network, journal, end}.draw();
}

}  // namespace hawser::rail
