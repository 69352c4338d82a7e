// A stretch is a resource whose claims have a place, such as a quay of 600 m. Its capacity is its length.
#pragma once

#include <hawser/pdl/resources/resource.hpp>

namespace hawser {

/// `Between{200, 600}`: the marks between which a claim must lie.
using Between = detail::Marks;

/// A claim waits for its quantity in one piece, and takes the lowest place that has it: see Claim::position.
class Stretch : public Resource {
public:
    Stretch(Simulation& sim, std::string name, double length) : Resource(sim, std::move(name), length) {
        give_claims_a_place();
    }

    using Resource::claim;
    detail::ClaimClause claim(Request request, Between marks) { return {*this, request, marks}; }
    detail::ClaimClause claim(double length, Between marks) { return {*this, {.quantity = length}, marks}; }
};

}  // namespace hawser
