#include <hawser/terminal_models/detail/rail/control.hpp>
#include <hawser/terminal_models/detail/rail/segment.hpp>
#include <hawser/terminal_models/rail/model.hpp>
#include <map>

namespace hawser::rail {

namespace {

/// The four ports by which a segment, or one way through a coupled section, lies in a line.
struct Ends {
    devs::Input<Message>* in_forward;
    devs::Output<Message>* out_backward;
    devs::Output<Message>* out_forward;
    devs::Input<Message>* in_backward;
};

/// A block section, a stop or an intersection.
struct Assembly : devs::Coupled {
    struct Way {
        devs::Input<Message> in_forward;
        devs::Output<Message> out_backward;
        devs::Output<Message> out_forward;
        devs::Input<Message> in_backward;

        explicit Way(Assembly& owner)
            : in_forward(owner, "I/F"), out_backward(owner, "O/B"), out_forward(owner, "O/F"),
              in_backward(owner, "I/B") {}
    };

    std::deque<Way> ways;
    devs::Output<VehicleNumber> cleared{*this, "cleared"};
    devs::Input<VehicleNumber> cleared_beyond{*this, "cleared beyond"};
};

/// Couples parts one behind the other within one coupled model.
struct Row {
    devs::Coupled& parent;
    std::optional<Ends> ends{};

    void append(const Ends& part) {
        if (!ends) {
            ends = part;
            return;
        }
        parent.connect(*ends->out_forward, *part.in_forward);
        parent.connect(*part.out_backward, *ends->in_backward);
        ends->out_forward = part.out_forward;
        ends->in_backward = part.in_backward;
    }

    /// Makes the row a way through its assembly.
    [[nodiscard]] Ends close(Assembly& assembly) const {
        Assembly::Way& way = assembly.ways.emplace_back(assembly);
        assembly.connect(way.in_forward, *ends->in_forward);
        assembly.connect(*ends->out_backward, way.out_backward);
        assembly.connect(*ends->out_forward, way.out_forward);
        assembly.connect(way.in_backward, *ends->in_backward);
        return {&way.in_forward, &way.out_backward, &way.out_forward, &way.in_backward};
    }
};

class Timetable final : public devs::Timed {
public:
    devs::Output<VehicleNumber> due{*this, "due"};

    Timetable(const Line& line, double time_unit)
        : line_(line), time_unit_(time_unit), stream_(sim().stream("traffic." + line.sections.front().name)) {
        internal();
    }

    void output() const override { due.send(count_); }
    void internal() override {
        const double headway = 3600 / line_.vehicles_per_hour;
        const double planned = count_++ * headway;
        last_ = line_.random ? last_ + stream_.exponential(headway)
                             : std::max(last_, planned + line_.delay.sample(stream_, planned));
        hold_until(last_ / time_unit_);
    }

private:
    const Line& line_;
    double time_unit_;
    Stream stream_;
    VehicleNumber count_ = 0;
    double last_ = 0;
};

using Intersections = std::map<std::string, std::pair<Assembly*, IntersectionControl*>>;

class LineBuilder {
public:
    LineBuilder(Railway& railway, const Surroundings& around, Intersections& intersections)
        : railway_(railway), around_(around), intersections_(intersections), line_{railway} {}

    void build(const Line& line) {
        Railway::Terminus& terminus = railway_.lines.emplace_back(railway_, around_.log.name);
        auto& source = lay<Source>(line_, around_.log.name + "_source", 0, around_.vehicle.max_speed);
        railway_.connect(terminus.due, source.due);
        if (line.vehicles_per_hour > 0) {
            railway_.connect(railway_.add<Timetable>(around_.log.name + "_timetable", line, around_.time_unit).due,
                             source.due);
        }
        Assembly* wants_beyond = nullptr;
        for (auto section = line.sections.begin(); section != line.sections.end(); ++section) {
            inherited_ = section->speed_limit.value_or(inherited_);
            if (section->kind == Section::Kind::track) lay_tracks(line_, *section, section->name);
            if (section->kind == Section::Kind::stop) lay_stop(line_, *section, section->name, false);
            if (section->kind == Section::Kind::crossing) lay_crossing(*section);
            if (section->kind != Section::Kind::block) continue;
            const bool block_follows =
                section + 1 != line.sections.end() && (section + 1)->kind == Section::Kind::block;
            Assembly& block = lay_block(*section, block_follows);
            if (wants_beyond != nullptr) railway_.connect(block.cleared, wants_beyond->cleared_beyond);
            if (section->signalling == Signalling::station) railway_.connect(terminus.vacated, block.cleared_beyond);
            wants_beyond = section->signalling == Signalling::multi_block && block_follows ? &block : nullptr;
        }
        around_.log.length = position_;
        railway_.connect(lay<Sensor>(line_, around_.log.name + "_sink", around_.vehicle.length, limit_).triggered,
                         terminus.arrived);
    }

private:
    template <class Kind, class... Args>
    Kind& lay(Row& row, const std::string& name, double length, double limit, Args... args) {
        limit = std::min(limit, around_.vehicle.max_speed);
        auto& segment =
            row.parent.add<Kind>(name, around_, Extent{count_++, position_, length, limit, limit < limit_}, args...);
        row.append({&segment.in_forward, &segment.out_backward, &segment.out_forward, &segment.in_backward});
        if (last_ != nullptr) last_->next = &segment;
        last_ = &segment;
        position_ += length;
        limit_ = limit;
        return segment;
    }

    void lay_track(Row& row, const Section& section, const Track& track, const std::string& name) {
        inherited_ = track.speed_limit.value_or(section.speed_limit.value_or(inherited_));
        const double in_arc = track.radius ? std::sqrt(around_.vehicle.lateral_acceleration * *track.radius) : forever;
        lay<Segment>(row, name, track.length, std::min(inherited_, in_arc));
    }

    void lay_tracks(Row& row, const Section& section, const std::string& name) {
        for (std::size_t i = 0; i < section.tracks.size(); ++i) {
            lay_track(row, section, section.tracks[i],
                      section.tracks.size() == 1 ? name : name + "_" + std::to_string(i + 1));
        }
    }

    /// With `detected`, its `cleared` port tells when a vehicle is wholly on the first place.
    Assembly& lay_stop(Row& outer, const Section& section, const std::string& name, bool detected) {
        auto& stop = outer.parent.add<Assembly>(name);
        Row row{stop};
        const double place = around_.vehicle.spacing();
        inherited_ = section.speed_limit.value_or(inherited_);
        double end = position_;
        for (int i = 0; i < section.places; ++i) end += place;  // As the positions themselves add up.
        for (int number = section.places; number >= 1; --number) {
            if (detected && number == 1) stop.connect(lay<Sensor>(row, "sensor", 0, limit_).released, stop.cleared);
            Segment& segment = lay<Segment>(row, "place_" + std::to_string(number), place, inherited_);
            if (number == section.places)
                segment.begin_stop(end, section.dwell, railway_.sim().stream("dwell." + section.name));
        }
        outer.append(row.close(stop));
        return stop;
    }

    Assembly& lay_block(const Section& section, bool block_follows) {
        const Signalling signalling = section.signalling;
        auto& block = railway_.add<Assembly>(section.name);
        Row row{block};
        auto& signal = lay<Signal>(row, "signal", 0, limit_, Aspect::green, section.caution_speed);
        lay_tracks(row, section, "track");
        Assembly* const stop =
            section.places > 0 ? &lay_stop(row, section, "stop", signalling == Signalling::stop) : nullptr;
        signal.set_block_end(position_);
        auto& exit = lay<Sensor>(row, "exit", 0, limit_);
        line_.append(row.close(block));

        const bool looks_beyond = signalling == Signalling::multi_block && block_follows;
        auto& control =
            block.add<BlockControl>("control", section.room, looks_beyond || signalling == Signalling::stop);
        block.connect(signal.triggered, control.entered);
        block.connect(control.aspect, signal.command);
        block.connect(exit.released, block.cleared);
        if (signalling == Signalling::stop && stop != nullptr) {
            block.connect(stop->cleared, control.cleared);
            block.connect(exit.released, control.cleared_beyond);
        } else if (signalling == Signalling::station) {
            block.connect(block.cleared_beyond, control.cleared);
        } else {
            block.connect(exit.released, control.cleared);
            block.connect(block.cleared_beyond, control.cleared_beyond);
        }
        return block;
    }

    void lay_crossing(const Section& section) {
        auto& [assembly, control] = intersections_[section.intersection];
        if (assembly == nullptr) {
            assembly = &railway_.add<Assembly>(section.intersection);
            control = &assembly->add<IntersectionControl>("control");
        }
        IntersectionControl::Arm& arm = control->add_arm(section.name);
        Row row{*assembly};
        assembly->connect(lay<Sensor>(row, section.name + "_call", 0, limit_).triggered, arm.called);
        lay_track(row, section, section.tracks.at(0), section.name + "_approach");
        assembly->connect(arm.aspect,
                          lay<Signal>(row, section.name + "_signal", 0, limit_, Aspect::red, forever).command);
        lay_track(row, section, section.tracks.at(1), section.name);
        assembly->connect(lay<Sensor>(row, section.name + "_exit", 0, limit_).released, arm.cleared);
        line_.append(row.close(*assembly));
    }

    Railway& railway_;
    Surroundings around_;
    Intersections& intersections_;
    Row line_;
    Segment* last_ = nullptr;
    std::uint32_t count_ = 0;
    double position_ = 0;
    double limit_ = forever;
    double inherited_ = forever;  // Without what an arc takes off.
};

}  // namespace

Railway::Railway(const Network& network, Journal& journal) {
    journal.vehicle = network.vehicle;
    Intersections intersections;
    for (const Line& line : network.lines) {
        LineLog& log = journal.lines.emplace_back(LineLog{line.sections.at(0).name});
        LineBuilder{*this, {network.vehicle, network.time_unit, log}, intersections}.build(line);
    }
}

Journal simulate(Simulation& sim, const Scenario& scenario) {
    Journal journal;
    devs::start<Railway>(sim, "railway", scenario.network, journal);
    sim.run_until(scenario.warmup + scenario.length);
    return journal;
}

}  // namespace hawser::rail
