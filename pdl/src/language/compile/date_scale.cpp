#include "language/compile/date_scale.hpp"
#include <cmath>
#include <hawser/engine/base/error.hpp>
#include <hawser/pdl/tables/units.hpp>
#include "tables/date_readings.hpp"
#include "tables/unit_words.hpp"

namespace hawser::language {

namespace {

using tables::seconds_per_day;
using tables::seconds_per_hour;

constexpr double seconds_per_week = 7 * seconds_per_day;
constexpr double first_monday = 4 * seconds_per_day;  // 5 January 1970

double seconds_in(std::string_view unit) try {
    return unit.empty() ? seconds_per_hour : tables::parse_quantity(fmt::format("1{}", unit), tables::Dimension::time);
} catch (const InputError&) {
    return 0;
}

}  // namespace

DateScale::DateScale(std::string_view time_unit)
    : seconds_per_unit_(tables::has_digit(time_unit) ? 0 : seconds_in(time_unit)), start_{first_monday} {
    if (seconds_per_unit_ > 0) return;
    throw InputError(
        fmt::format("Run.Start, HourOfDay and DayOfWeek need to know how long the Run.TimeUnit \"{}\" is; "
                    "write \"s\", \"min\", \"h\" or \"d\"",
                    text::excerpt(time_unit)));
}

void DateScale::set_start(const std::string& text) {
    const tables::DateReadings readings{text};
    if (readings.error(readings.order())) {
        throw InputError(fmt::format(
            "Run.Start cannot be \"{}\", which {}; write it as in \"2025-03-01\" or "
            "\"2025-03-01 06:00\"",
            text::excerpt(text), readings.is_date() ? "may have the day or the month first" : "is no date"));
    }
    start_ = readings.moment(readings.order());
    start_.local = std::round(start_.local);
    start_text_ = text;
}

std::string DateScale::unit_name() const {
    for (const char* const name : {"s", "min", "h", "d", "week"}) {
        if (seconds_in(name) == seconds_per_unit_) return name;
    }
    return "year";
}

Time DateScale::time_of(tables::Moment date) {
    if (date.has_zone && !std::exchange(start_.has_zone, true)) start_.offset = date.offset;
    return (date.local - start_.local - (date.has_zone ? date.offset - start_.offset : 0)) / seconds_per_unit_;
}

std::optional<Time> DateScale::second_near(Time time) const {
    const Time nearest = std::round(time * seconds_per_unit_) / seconds_per_unit_;
    return std::abs(nearest - time) <= 1e-13 * time ? std::optional{nearest} : std::nullopt;
}

DateScale::TimeOfWeek DateScale::at(Time time) const {
    const double second = std::round(time * seconds_per_unit_);
    if (!std::isfinite(second)) return {1, 0};
    const double beyond = time - (second / seconds_per_unit_);
    double of_week = std::fmod(std::fmod(second, seconds_per_week) + start_.local - first_monday, seconds_per_week);
    // The moments before a midnight belong to the day that ends there.
    if (of_week < 0 || (of_week == 0 && beyond < 0)) of_week += seconds_per_week;
    const double days = beyond < 0 ? std::ceil(of_week / seconds_per_day) - 1 : std::floor(of_week / seconds_per_day);
    const double whole = (of_week - (days * seconds_per_day)) / seconds_per_hour;
    const double hour = whole + (beyond * seconds_per_unit_ / seconds_per_hour);
    // Rounding must not make the moment before or after a second look like that second.
    const double distinct = hour == whole && beyond != 0 ? std::nextafter(whole, beyond * forever) : hour;
    return {days + 1, std::clamp(distinct, 0.0, std::nextafter(24.0, 0))};
}

double DateScale::days_in(Time duration) const { return duration * seconds_per_unit_ / seconds_per_day; }

}  // namespace hawser::language
