// Machines, belts, breakdowns and jobs in PDL.
#include <fmt/format.h>
#include <hawser/flows.hpp>
#include "pdl/parts/elements.hpp"

namespace hawser::pdl_port {

namespace {

struct BreakdownsElement : port::Breakdowns {
    using Breakdowns::Breakdowns;
};

Process run_job(double tonnes, const std::vector<SimElement*>& equipment,
                const Named<"SideBySide", std::vector<MachineElement*>>& side_by_side,
                const Named<"From", Level*>& source, const Named<"Into", Level*>& destination, RunningModel model) {
    auto& job = model.sim().create<port::Job>();
    if (side_by_side) job.use(std::vector<port::Machine*>{side_by_side->begin(), side_by_side->end()});
    for (SimElement* const part : equipment) {
        if (auto* const machine = dynamic_cast<MachineElement*>(part)) {
            job.use(*machine);
        } else if (auto* const belt = dynamic_cast<BeltElement*>(part)) {
            job.use(belt->part);
        } else {
            throw InputError(fmt::format(
                "a job runs on machines and belts, and {} is neither; for a pile, write From or Into", part->name()));
        }
    }
    if (source) job.use(from(**source));
    if (destination) job.use(into(**destination));
    job.move(tonnes);
    job.start(Site{});
    co_await end_of(job);
}

}  // namespace

MachineElement::MachineElement(RunningModel model, const std::string& name, double tonnes_an_hour,
                               std::optional<Time> setup_time)
    : Machine(name, tonnes_an_hour, setup_time.value_or(0)) {
    TerminalElement::of(model).machines.push_back(this);
}

port::Job& MachineElement::taken_job(std::string_view step) const {
    if (status() != Status::current)
        throw InputError(fmt::format("{} is a step of the machine's own process; write it in Loader.Process", step));
    if (!job_taken_) throw InputError(fmt::format("{} needs a job; write NextJob before it", step));
    return *job_taken_;
}

void MachineElement::bind(Library& library) {
    using Self = MachineElement;
    auto machine = library.binding_of<Self>();
    machine.constructor<RunningModel, std::string, double, std::optional<Time>>(R"({0}("name", rate, set-up time))")
        .created_by_host()
        .property("Number", &Self::number, Effects::none)
        .property("Rate", &Self::current_rate, &Self::set_rate)
        .property("SetUpTime", &Self::setup, Effects::none)
        .property("IsDown", &Self::is_down)
        .property("IsFree", &Self::is_free)
        .property("Tonnes", &Self::tonnes, Effects::total)
        .property("Utilisation", &Self::utilisation, Effects::statistic | Effects::continuous)
        .property("Vehicle",
                  [](const Self& self) {
                      return static_cast<VehicleElement*>(self.current_job() != nullptr ? self.current_job()->vehicle()
                                                                                        : nullptr);
                  })
        .method("AddBelt",
                [](Self& self, RunningModel model, BeltElement& belt) {
                    TerminalElement& terminal = TerminalElement::of(model);
                    terminal.require_own("the belts of its machines");
                    self.add_belt(belt.part);
                    if (std::ranges::count(terminal.belts, &belt) == 0) terminal.belts.push_back(&belt);
                })
        .method("BreakDown",
                [](Self& self) {
                    if (self.status() == Status::current)
                        throw InputError("a machine cannot repair itself; in its own process, write Pause(hours)");
                    self.break_down(Site{});
                })
        .method("Repair", [](Self& self) {
            if (!self.is_down()) throw InputError(self.name() + " is not down; each Repair undoes one BreakDown");
            self.repair(Site{});
        });

    machine.method("NextJob", [](Self& self) -> Process {
        if (self.status() != Status::current) static_cast<void>(self.taken_job("NextJob"));
        if (self.job_taken_) throw InputError("NextJob cannot come here; write EndJob before it");
        port::Job& job = co_await self.next_job();
        self.job_taken_ = job;
    });
    machine.method("SetUp", [](Self& self) -> Process {
        static_cast<void>(self.taken_job("SetUp"));
        co_await self.set_up();
    });
    machine.method("Handle", [](Self& self, double tonnes, std::optional<double> rate) -> Process {
        static_cast<void>(self.taken_job("Handle"));
        co_await self.handle(tonnes, rate.value_or(forever));
    });
    machine.method("WorkFor", [](Self& self, Time hours) -> Process {
        static_cast<void>(self.taken_job("WorkFor"));
        co_await self.work(checked("the time of WorkFor", hours));
    });
    machine.method("Pause", [](Self& self, Time hours) -> Process {
        if (self.status() != Status::current)
            throw InputError("Pause is a step of the machine's own process; elsewhere, use BreakDown and Repair");
        co_await self.pause(checked("a pause", hours));
    });
    machine.method("EndJob", [](Self& self) {
        self.taken_job("EndJob").done(self);
        self.job_taken_ = {};
    });
    machine.property("JobTonnes",
                     [](const Self& self) { return self.job_taken_ ? self.job_taken_->turn_of(self).tonnes : 0; });
    for (const char* const name : {"Loader", "Unloader", "Dumper", "Stacker", "Reclaimer"}) machine.subclass(name);

    library.add_class<BreakdownsElement>("Breakdowns")
        .constructor<MachineElement&, Distribution, Distribution>("{0}(Machine, time between, repair time)");
    library.add_function("RunJob", run_job);
}

}  // namespace hawser::pdl_port
