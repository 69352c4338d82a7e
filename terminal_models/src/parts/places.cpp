#include <fmt/format.h>
#include <hawser/terminal_models/parts/places.hpp>

namespace hawser::parts {

Berth::Berth(Simulation& sim, std::string name, double max_load)
    : Resource(sim, std::move(name)), max_load_(max_load < forever ? from_tonnes(max_load) : bulk::any_load) {
    if (!(max_load > 0))
        throw ModelError(fmt::format("{} needs a largest load above 0 t, not {}", Berth::watched_name(), max_load));
}

Belt::Belt(Simulation& sim, std::string name, double tonnes_an_hour, Time runs_out_in)
    : Resource(sim, std::move(name)), rate(tonnes_an_hour), run_out(runs_out_in) {
    if (!(rate > 0 && run_out >= 0)) {
        throw ModelError(fmt::format("{} needs a rate above 0 t/h and a run-out of 0 h or more, not {} and {}",
                                     Belt::watched_name(), rate, run_out));
    }
}

Pile::Pile(Simulation& sim, std::string name, double capacity, double tonnes)
    : Level(sim, std::move(name), capacity, tonnes) {
    // From this line on, a report can follow the pile through the trace.
    if (TraceSink* const trace = sim.trace_sink()) {
        trace->record(
            TraceEntry::of(sim.now(), {}, this->name(), Action::put, {.object = this->name(), .quantity = tonnes}));
    }
}

}  // namespace hawser::parts
