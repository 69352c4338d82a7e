// The state that lines share while they are built: the sections, their junctions and their couplings.
#pragma once

#include <hawser/terminal_models/detail/rail/control.hpp>
#include <map>
#include <set>
#include "rail/route.hpp"

namespace hawser::rail {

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
    [[nodiscard]] Ports close(CoupledSection& coupled_section) const {
        CoupledSection::Way& way = coupled_section.ways.emplace_back(coupled_section);
        coupled_section.connect(way.in_forward, *ports->in_forward);
        coupled_section.connect(*ports->out_backward, way.out_backward);
        coupled_section.connect(*ports->out_forward, way.out_forward);
        coupled_section.connect(way.in_backward, *ports->in_backward);
        return {&way.in_forward, &way.out_backward, &way.out_forward, &way.in_backward};
    }
};

struct Intersection {
    CoupledSection* coupled_section = nullptr;
    IntersectionControl* control = nullptr;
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
    std::map<std::string, Intersection> intersections;
    std::set<std::pair<const BuiltSection*, const BuiltSection*>> coupled;
    std::uint32_t segments = 0;
    LimitsToTail to_tail;
};

}  // namespace hawser::rail
