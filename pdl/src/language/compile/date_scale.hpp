// Converts between a model's clock and dates, days of the week and hours of the day.
#pragma once

#include <hawser/engine/base/time.hpp>
#include <hawser/pdl/tables/dates.hpp>

namespace hawser::language {

/// A whole second is at the time that is nearest to it, and conversions are exact there. So an hour that no time can
/// hold exactly, as 7/24 of a day, is still one moment, whether it is read from a file or waited for.
class DateScale {
public:
    /// Time 0 is a Monday's midnight. An empty unit is hours. Throws InputError for a unit that is not one of time.
    explicit DateScale(std::string_view time_unit);
    /// Throws InputError unless the text is one date.
    void set_start(const std::string& text);

    /// As it was written. Empty if there is no start.
    [[nodiscard]] const std::string& start_text() const { return start_text_; }
    /// In seconds since 1970 began.
    [[nodiscard]] double start() const { return start_.local; }
    [[nodiscard]] double seconds_per_unit() const { return seconds_per_unit_; }
    /// The one spelling of the unit that reports know.
    [[nodiscard]] std::string unit_name() const;

    /// A start without a time zone takes that of the first date that has one.
    [[nodiscard]] Time time_of(tables::Moment date);
    /// The time of a whole second, if this time differs from it only by rounding.
    [[nodiscard]] std::optional<Time> second_near(Time time) const;

    struct TimeOfWeek {
        double day;   ///< 1 for Monday.
        double hour;  ///< From 0 up to, but never, 24.
    };
    [[nodiscard]] TimeOfWeek at(Time time) const;
    [[nodiscard]] double days_in(Time duration) const;

private:
    double seconds_per_unit_;
    tables::Moment start_;
    std::string start_text_;
};

}  // namespace hawser::language
