#pragma once

#include <array>
#include "activities.hpp"
#include "atomics.hpp"
#include "customers.hpp"
#include "events.hpp"
#include "mixed.hpp"
#include "servers.hpp"

struct Way {
    const char* name;
    Departures (*run)(hawser::Simulation&, const std::vector<Call>&);
};

inline constexpr std::array<Way, 6> six_ways{{{"events", events::run},
                                              {"activities", activities::run},
                                              {"servers", servers::run},
                                              {"customers", customers::run},
                                              {"atomics", atomics::run},
                                              {"mixed", mixed::run}}};
