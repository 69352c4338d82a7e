// HourOfDay and DayOfWeek. Each can also bound its value over an interval of time, for a waiting condition.
#include "language/builtins/builtins.hpp"

namespace hawser::language {

namespace {

/// A value that never falls until its cycle begins again.
struct Cycle {
    double DateScale::TimeOfWeek::* part;
    double days;
    Interval whole;
};

Value value_in(const Context& ctx, const Cycle& cycle) {
    const DateScale& dates = ctx.world.model.dates.value();
    Evaluation* const evaluation = ctx.evaluation();
    if (evaluation == nullptr) return Value::number(dates.at(ctx.world.kernel.now).*cycle.part);
    const Interval span = evaluation->span;
    const Interval ends{dates.at(span.low).*cycle.part, dates.at(span.high).*cycle.part};
    const bool is_in_one_cycle = dates.days_in(span.high - span.low) < cycle.days / 2 && ends.low <= ends.high;
    return evaluation->dependent(ends.high, {is_in_one_cycle ? ends : cycle.whole, 0, false});
}

}  // namespace

void add_time_of_week(Registry& registry) {
    const auto add = [&](const char* name, Cycle cycle) {
        registry.add(TypeId::nothing, name, {TypeId::number}, Effects::reads_clock, Op::time_of_week,
                     giving([cycle](const Context& ctx) { return value_in(ctx, cycle); }));
    };
    add("HourOfDay", {&DateScale::TimeOfWeek::hour, 1, {0, std::nextafter(24.0, 0)}});
    add("DayOfWeek", {&DateScale::TimeOfWeek::day, 7, {1, 7}});
}

}  // namespace hawser::language
