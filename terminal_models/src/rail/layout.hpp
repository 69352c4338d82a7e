// What the lines of a network have in common while they are built: who shares which section, and its couplings.
#pragma once

#include <hawser/terminal_models/detail/rail/control.hpp>
#include <map>
#include <set>
#include "rail/route.hpp"

namespace hawser::rail {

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
    const Signal* last_active = nullptr;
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

struct Intersection {
    Assembly* assembly = nullptr;
    IntersectionControl* control = nullptr;
};

/// A section as it is built for the first line that has it, and how the lines come and go.
struct Laid {
    struct Part {
        Segment* segment;
        std::optional<Track> track;  ///< None if it has no length.
    };

    std::set<const Laid*> before;
    std::set<const Laid*> after;
    double place = 0;  ///< The length of a stopping place.

    std::shared_ptr<Link> link;  ///< If one begins here.
    std::vector<Part> parts;
    std::optional<Ends> ends;
    Assembly* block = nullptr;
    const Assembly* crosses = nullptr;

    [[nodiscard]] bool is_merge() const { return before.size() > 1; }
    [[nodiscard]] bool follows_junction() const { return is_merge() || (*before.begin())->after.size() > 1; }
};

struct Layout {
    explicit Layout(const Network& network);

    std::deque<Laid> all;
    std::vector<std::vector<Laid*>> lines;  ///< Each with its source and its sink.
    std::map<std::string, Intersection> intersections;
    std::set<std::pair<const Laid*, const Laid*>> coupled;
    std::uint32_t segments = 0;
    LimitsToTail to_tail;
};

}  // namespace hawser::rail
