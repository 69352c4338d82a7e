#include <hawser/pdl/resources/store.hpp>

namespace hawser::detail {

StoreCore::StoreCore(Simulation& sim, std::string name, std::size_t capacity)
    : Monitor(sim, std::move(name)), kernel_(&kernel_of(sim)), capacity_(capacity), lengths_(sim, {}, 0, Keep::moments),
      times_(sim, {}, Keep::moments), put_waits_(sim, {}, Keep::moments), get_waits_(sim, {}, Keep::moments) {
    if (capacity == 0) kernel_->fail(StoreCore::watched_name() + " needs a capacity of 1 or more");
}

void StoreCore::count_put(Time waited) {
    lengths_.add(1);
    put_waits_.add(waited);
    changed();
    getters_.notify();
    if (kernel_->tracer != nullptr) trace(Action::put, "an item in ");
}

void StoreCore::count_got(Time waited, Time entered) {
    lengths_.add(-1);
    get_waits_.add(waited);
    times_.add(clock() - entered);
    changed();
    putters_.notify();
    if (kernel_->tracer != nullptr) trace(Action::get, "an item from ");
}

void StoreCore::trace(Action action, const char* words) const {
    if (const Actor* const actor = kernel_->current) {
        Control::trace(*actor, action, words + watched_name(), Control::site(*actor));
    }
}

void StoreCore::report(Figures& figures) const {
    figures.add(name() + ".mean_length", lengths_.mean());
    figures.add(name() + ".max_length", lengths_.max());
    figures.add(name() + ".completed", static_cast<double>(times_.count()));
    figures.add(name() + ".mean_time", times_.mean());
    figures.add(name() + ".inside", lengths_.value());
    figures.add(name() + ".mean_put_wait", put_waits_.mean());
    figures.add(name() + ".mean_get_wait", get_waits_.mean());
}

}  // namespace hawser::detail
