// Records one replication, and averages recorded series.
#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <hawser/studies/experiment/model.hpp>

namespace hawser {

void Recording::Series::change(Time time, double by) {
    const double value = (steps.empty() ? 0 : steps.back().value) + by;
    if (!steps.empty() && steps.back().time == time) steps.pop_back();
    steps.push_back({time, value});
}

void detail::add_corner(Recording::Series& ramp, Observation point) {
    std::vector<Observation>& points = ramp.steps;
    if (points.size() >= 2) {
        const Observation first = points[points.size() - 2];
        const Observation middle = points.back();
        const Time length = point.time - first.time;
        const double share = length > 0 ? (middle.time - first.time) / length : 0;
        const double off_line = first.value + (share * (point.value - first.value)) - middle.value;
        if (length == 0 || std::abs(off_line) <= 1e-9 * (std::abs(first.value) + std::abs(point.value)))
            points.pop_back();
    }
    if (points.empty() || points.back() != point) points.push_back(point);
}

std::vector<double> Recording::Series::means(Time horizon, std::size_t count) const {
    std::vector<double> result(count);
    const Time width = horizon / static_cast<double>(count);
    for (std::size_t i = 0; i < steps.size() && width > 0; ++i) {
        const Time from = steps[i].time;
        const Time until = i + 1 < steps.size() ? steps[i + 1].time : horizon;
        for (auto part = static_cast<std::size_t>(std::min(from, horizon) / width); part < count; ++part) {
            const Time left = width * static_cast<double>(part);
            if (left >= until) break;
            result[part] +=
                steps[i].value * std::max(0.0, std::min(until, left + width) - std::max(from, left)) / width;
        }
    }
    return result;
}

std::string describe_data(std::string_view content) {
    return fmt::format("data file: {} bytes, fingerprint {:016x}\n", content.size(), detail::fingerprint(content));
}

Recording record(const Model& model, std::uint64_t seed, std::size_t replication) {
    Simulation sim{seed, replication};
    sim.print_warnings(false);  // The results already carry the warnings.
    return model.record ? model.record(sim) : detail::record_trace(model.run, sim);
}

}  // namespace hawser
