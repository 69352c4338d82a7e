#include <hawser/pdl/resources/store.hpp>
#include "resources/quantity_checks.hpp"

namespace hawser::detail {

StoreCore::StoreCore(Simulation& sim, std::string name, std::size_t capacity)
    : Monitor(sim, std::move(name)), capacity_(capacity), contents_(sim), waiting_to_put_(sim), waiting_to_get_(sim),
      times_(sim, {}, Keep::moments), put_waits_(sim, {}, Keep::moments), get_waits_(sim, {}, Keep::moments) {
    if (capacity == 0) kernel_of(sim).fail(StoreCore::watched_name() + " needs a capacity of 1 or more");
}

void StoreCore::count_put(Time waited) {
    contents_.add();
    put_waits_.add(waited);
    changed();
    getters_.notify();
    if (detail::is_tracing()) trace_transfer(Action::put, *this, {});
}

void StoreCore::count_got(Time waited, Time entered) {
    contents_.remove();
    get_waits_.add(waited);
    times_.add(clock() - entered);
    changed();
    putters_.notify();
    if (detail::is_tracing()) trace_transfer(Action::get, *this, {});
}

void StoreCore::add_to_snapshot(Snapshot& snapshot) const {
    if (!name().empty())
        snapshot.variables.add([&] { return Snapshot::Variable{{}, name(), "holds " + std::to_string(size())}; });
}

void StoreCore::report(Figures& figures) const {
    figures.add(name() + ".mean_length", contents_.lengths.mean());
    figures.add(name() + ".max_length", contents_.lengths.max());
    figures.add(name() + ".completed", static_cast<double>(times_.count()));
    figures.add_summary(name() + ".mean_time", times_.mean(), times_.count());
    figures.add(name() + ".inside", contents_.lengths.value());
    figures.add_summary(name() + ".mean_put_wait", put_waits_.mean(), put_waits_.count());
    figures.add_summary(name() + ".mean_get_wait", get_waits_.mean(), get_waits_.count());
}

void StoreCore::add_warnings(WarningCollector& collector) const {
    if (name().empty()) return;
    if (capacity_ == SIZE_MAX) contents_.warn_of_growth(collector, "the store " + name());
    waiting_to_put_.warn_of_growth(collector, "the line for room in " + name());
    waiting_to_get_.warn_of_growth(collector, "the line to get from " + name());
}

}  // namespace hawser::detail
