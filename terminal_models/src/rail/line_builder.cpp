// Builds the lines of a network from segments, control units and their couplings.
#include <hawser/terminal_models/detail/rail/control.hpp>
#include <hawser/terminal_models/rail/model.hpp>
#include <map>
#include <set>
#include "rail/route.hpp"

namespace hawser::rail {

namespace {

/// The four ports by which a segment, or one way through a coupled section, lies in a line.
struct Ports {
    devs::Input<Message>* in_forward;
    devs::Output<Message>* out_backward;
    devs::Output<Message>* out_forward;
    devs::Input<Message>* in_backward;
};

/// A block section, a stop or an intersection.
struct CoupledSection : devs::Coupled {
    struct Way {
        devs::Input<Message> in_forward;
        devs::Output<Message> out_backward;
        devs::Output<Message> out_forward;
        devs::Input<Message> in_backward;

        explicit Way(CoupledSection& owner)
            : in_forward(owner, "I/F"), out_backward(owner, "O/B"), out_forward(owner, "O/F"),
              in_backward(owner, "I/B") {}
    };

    std::deque<Way> ways;
    const Signal* last_active = nullptr;
    IntersectionControl* control = nullptr;  ///< Set for an intersection.
    devs::Output<VehicleNumber> cleared{*this, "cleared"};
    devs::Input<VehicleNumber> cleared_beyond{*this, "cleared beyond"};
};

/// Couples parts one behind the other within one coupled model.
struct Chain {
    devs::Coupled& parent;
    std::optional<Ports> ports{};

    void append(const Ports& part) {
        if (!ports) {
            ports = part;
            return;
        }
        parent.connect(*ports->out_forward, *part.in_forward);
        parent.connect(*part.out_backward, *ports->in_backward);
        ports->out_forward = part.out_forward;
        ports->in_backward = part.in_backward;
    }

    /// Makes the chain a way through the section.
    [[nodiscard]] Ports close(CoupledSection& section) const {
        CoupledSection::Way& way = section.ways.emplace_back(section);
        section.connect(way.in_forward, *ports->in_forward);
        section.connect(*ports->out_backward, way.out_backward);
        section.connect(*ports->out_forward, way.out_forward);
        section.connect(way.in_backward, *ports->in_backward);
        return {&way.in_forward, &way.out_backward, &way.out_forward, &way.in_backward};
    }
};

/// A section as built for the first line that has it, with its neighbours on all lines.
struct BuiltSection {
    struct Part {
        Segment* segment;
        std::optional<Track> track;  ///< Empty for a segment of no length.
    };

    std::set<const BuiltSection*> before;
    std::set<const BuiltSection*> after;
    double place = 0;  ///< The length of a stopping place.

    std::shared_ptr<Link> link;  ///< Set if a link begins here.
    std::vector<Part> parts;
    std::optional<Ports> ports;
    CoupledSection* block = nullptr;
    const CoupledSection* crosses = nullptr;

    [[nodiscard]] bool is_merge() const { return before.size() > 1; }
    [[nodiscard]] bool follows_junction() const { return is_merge() || (*before.begin())->after.size() > 1; }
};

/// The state that lines share while they are built: the sections, their junctions and their couplings.
struct TrackLayout {
    explicit TrackLayout(const Network& network) {
        std::map<std::string, BuiltSection*> shared;
        bool is_plain = true;
        for (const Line& line : network.lines) {
            std::vector<BuiltSection*>& own = lines.emplace_back(1, &all.emplace_back());
            for (const Section& section : line.sections) {
                BuiltSection* const fresh = &all.emplace_back();
                BuiltSection* const built =
                    section.shared ? shared.try_emplace(section.name, fresh).first->second : fresh;
                if (built != fresh && std::count(own.begin(), own.end(), built) > 0)
                    throw InputError("a line runs through the section " + section.name + " twice; lines cannot loop");
                built->place = std::max(built->place, line.vehicle.value_or(network.vehicle).spacing());
                own.push_back(built);
                is_plain = is_plain && !section.shared && !line.vehicle;
            }
            own.push_back(&all.emplace_back());
            for (std::size_t i = 1; i < own.size(); ++i) {
                own[i]->before.insert(own[i - 1]);
                own[i - 1]->after.insert(own[i]);
            }
        }
        to_tail = network.limits_to_tail.value_or(is_plain ? LimitsToTail::posted : LimitsToTail::all);
    }

    std::deque<BuiltSection> all;
    std::vector<std::vector<BuiltSection*>> lines;  ///< Each line includes its source and its sink.
    std::map<std::string, CoupledSection*> intersections;
    std::set<std::pair<const BuiltSection*, const BuiltSection*>> coupled;
    std::uint32_t segments = 0;
    LimitsToTail to_tail;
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

class LineBuilder {
public:
    LineBuilder(Railway& railway, const Surroundings& around, TrackLayout& layout)
        : railway_(railway), around_(around), layout_(layout), built_(layout.lines[railway.lines.size()]),
          route_(std::make_shared<Route>(around, railway.lines.size(), layout.to_tail == LimitsToTail::all)),
          limit_(around.vehicle.max_speed) {}

    void build(const Line& line) {
        const std::string& name = around_.log.name;
        Railway::Terminus& terminus = railway_.lines.emplace_back(railway_, name);
        route_->join(std::make_shared<Link>(), 0);
        Chain start{railway_};
        auto& source = lay<Source>(start, name + "_source");
        source.route = route_;
        finish(start);
        railway_.connect(terminus.due, source.due);
        if (line.vehicles_per_hour > 0)
            railway_.connect(railway_.add<Timetable>(name + "_timetable", line, around_.time_unit).due, source.due);
        for (std::size_t i = 0; i < line.sections.size(); ++i) {
            add_section(line, i, terminus);
            around_.log.section_ends.push_back(position_);
        }
        around_.log.length = position_;
        Chain end{railway_};
        join_link();
        railway_.connect(lay<Sensor>(end, name + "_sink").triggered, terminus.arrived);
        finish(end);
    }

private:
    [[nodiscard]] BuiltSection& present() const { return *built_[done_]; }

    void join_link() {
        if (!present().follows_junction()) return;
        if (!present().link) present().link = std::make_shared<Link>();
        route_->join(present().link, position_);
    }

    void finish(const Chain& chain) {
        BuiltSection& built = present();
        if (!built.ports) built.ports = chain.ports;
        const bool in_one_intersection =
            done_ > 0 && !built.is_merge() && built.crosses != nullptr && built.crosses == built_[done_ - 1]->crosses;
        if (done_ > 0 && !in_one_intersection && layout_.coupled.emplace(built_[done_ - 1], &built).second)
            Chain{railway_, built_[done_ - 1]->ports}.append(*built.ports);
        ++done_;
    }

    // A signal looks beyond its block only where no junction lies between.
    [[nodiscard]] bool looks_beyond(const Line& line, std::size_t index) const {
        return line.sections[index].signalling == Signalling::multi_block &&
               line.sections[index].kind == Section::Kind::block && index + 1 < line.sections.size() &&
               line.sections[index + 1].kind == Section::Kind::block && !built_[index + 2]->follows_junction();
    }

    void add_section(const Line& line, std::size_t index, Railway::Terminus& terminus) {
        section_ = &line.sections[index];
        const Section& section = *section_;
        BuiltSection& built = present();
        inherited_ = section.speed_limit.value_or(inherited_);
        if (section.kind == Section::Kind::crossing) route_->has_crossing = true;
        join_link();
        Chain chain{railway_};
        if (built.ports) {
            for (const auto& [segment, track] : built.parts) {
                if (auto* const signal = dynamic_cast<Signal*>(segment)) signal->log_to(around_.log, position_);
                take_limit(track);
                pass(*segment, track);
            }
        } else {
            if (built.is_merge()) lay<Merge>(chain, section.name + "_merge");
            if (section.kind == Section::Kind::track) lay_tracks(chain, section.name);
            if (section.kind == Section::Kind::stop) lay_stop(chain, section.name, false);
            if (section.kind == Section::Kind::crossing) lay_crossing(chain);
            if (section.kind == Section::Kind::block) built.block = &lay_block(chain, looks_beyond(line, index));
            if (index > 0 && looks_beyond(line, index - 1))
                railway_.connect(built.block->cleared, built_[index]->block->cleared_beyond);
        }
        if (built.block != nullptr && section.signalling == Signalling::station)
            railway_.connect(terminus.vacated, built.block->cleared_beyond);
        finish(chain);
    }

    void take_limit(const std::optional<Track>& track) {
        if (!track) return;
        const VehicleType& type = around_.vehicle;
        inherited_ = track->speed_limit.value_or(section_->speed_limit.value_or(inherited_));
        const double posted = std::min(inherited_, type.max_speed);
        limit_ = std::min(posted, track->radius ? std::sqrt(type.lateral_acceleration * *track->radius) : forever);
        to_tail_ = std::array{forever, posted, limit_}.at(static_cast<std::size_t>(layout_.to_tail));
    }

    void pass(Segment& segment, const std::optional<Track>& track) {
        route_->add(segment, position_, limit_, to_tail_);
        if (track) position_ += track->length;
    }

    template <class Kind, class... Args>
    Kind& lay(Chain& chain, const std::string& name, const std::optional<Track>& track = {}, Args... args) {
        take_limit(track);
        auto& segment = chain.parent.add<Kind>(
            name, around_, Extent{layout_.segments++, position_, track ? track->length : 0, limit_}, args...);
        chain.append({&segment.in_forward, &segment.out_backward, &segment.out_forward, &segment.in_backward});
        present().parts.push_back({&segment, track});
        pass(segment, track);
        return segment;
    }

    void lay_tracks(Chain& chain, const std::string& name) {
        const std::vector<Track>& tracks = section_->tracks;
        for (std::size_t i = 0; i < tracks.size(); ++i)
            lay<Segment>(chain, tracks.size() == 1 ? name : name + "_" + std::to_string(i + 1), tracks[i]);
    }

    /// With `detected`, the stop's `cleared` port reports a vehicle that is wholly on the first place.
    CoupledSection& lay_stop(Chain& outer, const std::string& name, bool detected) {
        const Section& section = *section_;
        auto& stop = outer.parent.add<CoupledSection>(name);
        Chain chain{stop};
        const double place = present().place;
        double end = position_;
        for (int i = 0; i < section.places; ++i) end += place;  // Rounds as the positions do.
        for (int number = section.places; number >= 1; --number) {
            if (detected && number == 1) stop.connect(lay<Sensor>(chain, "sensor").released, stop.cleared);
            auto& segment = lay<Segment>(chain, "place_" + std::to_string(number), Track{place});
            if (number == section.places)
                segment.begin_stop(end, section.dwell, railway_.sim().stream("dwell." + section.name));
        }
        outer.append(chain.close(stop));
        return stop;
    }

    CoupledSection& lay_block(Chain& outer, bool sees_next) {
        const Section& section = *section_;
        const Signalling signalling = section.signalling;
        auto& block = railway_.add<CoupledSection>(section.name);
        Chain chain{block};
        auto& signal = lay<Signal>(chain, "signal", {}, Aspect::green, section.caution_speed);
        if (section.room == 1 && signalling != Signalling::station) signal.guard_with(block.last_active = &signal);
        lay_tracks(chain, "track");
        CoupledSection* const stop =
            section.places > 0 ? &lay_stop(chain, "stop", signalling == Signalling::stop) : nullptr;
        signal.set_block_end(position_);
        auto& exit = lay<Sensor>(chain, "exit");
        outer.append(chain.close(block));

        auto& control = block.add<BlockControl>("control", section.room, sees_next || signalling == Signalling::stop);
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

    void lay_crossing(Chain& outer) {
        const Section& section = *section_;
        CoupledSection*& intersection = layout_.intersections[section.intersection];
        if (intersection == nullptr) {
            intersection = &railway_.add<CoupledSection>(section.intersection);
            intersection->control = &intersection->add<IntersectionControl>("control");
        }
        present().crosses = intersection;
        IntersectionControl::Arm& arm = intersection->control->add_arm(section.name);
        Chain chain{*intersection};
        intersection->connect(lay<Sensor>(chain, section.name + "_call").triggered, arm.called);
        lay<Segment>(chain, section.name + "_approach", section.tracks.at(0));
        auto& signal = lay<Signal>(chain, section.name + "_signal", {}, Aspect::red, forever);
        signal.guard_with(intersection->last_active);
        intersection->connect(arm.aspect, signal.command);
        lay<Segment>(chain, section.name, section.tracks.at(1));
        intersection->connect(lay<Sensor>(chain, section.name + "_exit").released, arm.cleared);
        outer.append(chain.close(*intersection));
    }

    Railway& railway_;
    Surroundings around_;
    TrackLayout& layout_;
    const std::vector<BuiltSection*>& built_;
    std::shared_ptr<Route> route_;
    std::size_t done_ = 0;
    const Section* section_ = nullptr;
    double position_ = 0;
    double limit_;
    double to_tail_ = forever;
    double inherited_ = forever;  // The posted limit, ignoring arcs.
};

}  // namespace

Railway::Railway(const Network& network, Journal& journal) {
    journal.vehicle = network.vehicle;
    TrackLayout layout{network};
    for (const Line& line : network.lines) {
        LineLog& log = journal.lines.emplace_back(LineLog{line.sections.at(0).name});
        log.vehicle = line.vehicle;
        LineBuilder{*this, {line.vehicle ? *line.vehicle : network.vehicle, network.time_unit, log}, layout}.build(
            line);
    }
}

Journal simulate(Simulation& sim, const Scenario& scenario) {
    Journal journal;
    devs::start<Railway>(sim, "railway", scenario.network, journal);
    sim.run_until(scenario.warmup + scenario.length);
    return journal;
}

}  // namespace hawser::rail
