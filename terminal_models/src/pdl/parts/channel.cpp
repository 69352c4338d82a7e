// The channel and the tide in PDL.
#include "pdl/parts/elements.hpp"

namespace hawser::pdl_port {

namespace {

// Between two turns, the level only rises or only falls.
std::pair<double, double> levels_between(const port::Tide& tide, Time from, Time until) {
    constexpr Time many_tides = 100;
    if (!(until - from < many_tides)) return {tide.lowest(), tide.highest()};
    auto [low, high] = std::minmax({tide.level(from), tide.level(until)});
    for (const port::Tide::Turn turn : tide.turns(from, until)) {
        if (turn.time <= from || turn.time >= until) continue;
        low = std::min(low, turn.height);
        high = std::max(high, turn.height);
    }
    return {low, high};
}

}  // namespace

ChannelElement::ChannelElement(TerminalElement& of_terminal, const std::string& name, port::Fairway given)
    : Channel(name, std::move(given)), terminal(of_terminal) {
    terminal.channels.push_back(this);
}

ChannelElement::ChannelElement(RunningModel model, const std::string& name, Named<"Transit", Time> transit,
                               Named<"Depth", double> depth, Named<"Clearance", double> clearance,
                               Named<"OneWay", bool> one_way, Named<"Tugs", double> its_tugs,
                               Named<"Tide", TideElement*> tide, Named<"ClearanceShare", double> share)
    : ChannelElement(TerminalElement::of(model), name,
                     {transit.value_or(0), depth.value_or(forever), clearance.value_or(0), one_way.value_or(false),
                      its_tugs.value_or(forever), tide ? (*tide)->tide : port::Tide{}, share.value_or(0)}) {
    if (tide && !depth) terminal.notes.warnings.push_back("the tide has no effect on " + name + ", which has no Depth");
}

void bind_channel(Library& library) {
    library.binding_of<TideElement>()
        .constructor<Time, double, std::optional<Time>>("{0}(period, range, time of a high water)")
        .created_by_host()
        .bounded_function("Level", [](const TideElement& self) -> language::BoundedFunction {
            const auto level = [&self](Time time) {
                constexpr Time farthest = 1e12;
                return self.tide.level(std::clamp(time, -farthest, farthest));
            };
            return {level, [&self](Time from, Time until) { return levels_between(self.tide, from, until); }};
        });

    using Self = ChannelElement;
    library.binding_of<Self>()
        .constructor<RunningModel, std::string, Named<"Transit", Time>, Named<"Depth", double>,
                     Named<"Clearance", double>, Named<"OneWay", bool>, Named<"Tugs", double>,
                     Named<"Tide", TideElement*>, Named<"ClearanceShare", double>>(
            R"({0}("name", Transit(1), Depth(14), Tugs(2)))")
        .created_by_host()
        .fixed_process()
        .property(
            "Tugs", [](Self& self) -> Resource& { return self.tugs; }, Effects::none)
        .property(
            "Transit", [](const Self& self) { return self.fairway.transit; }, Effects::none)
        .property(
            "Depth", [](const Self& self) { return self.fairway.depth; }, Effects::none)
        .method("BreakDown",
                [](Self& self) {
                    ++self.closures;
                    self.break_down(Site{});
                })
        .method(
            "Repair",
            [](Self& self) {
                if (self.closures == 0)
                    throw InputError("this model has not closed " + self.name() + "; each Repair undoes one BreakDown");
                --self.closures;
                self.repair(Site{});
            })
        .rule<bool, VehicleElement, bool>("MaySetOut", "MaySetOut(V: Vehicle, IsLeaving)")
        .on_creation(&Self::connect_rule);
}

}  // namespace hawser::pdl_port
