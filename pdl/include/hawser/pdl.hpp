// All that a process model needs.
#pragma once

#include <hawser/devs.hpp>
#include <hawser/engine/random/distribution.hpp>
#include <hawser/engine/simulation/simulation.hpp>
#include <hawser/engine/statistics/statistic.hpp>
#include <hawser/pdl/adapter/mailbox.hpp>
#include <hawser/pdl/adapter/ports.hpp>
#include <hawser/pdl/clauses/advance.hpp>
#include <hawser/pdl/clauses/combine.hpp>
#include <hawser/pdl/clauses/var.hpp>
#include <hawser/pdl/element/element_ref.hpp>
#include <hawser/pdl/element/end_of.hpp>
#include <hawser/pdl/element/sim_element.hpp>
#include <hawser/pdl/element/start_process.hpp>
#include <hawser/pdl/resources/level.hpp>
#include <hawser/pdl/resources/resource.hpp>
#include <hawser/pdl/resources/store.hpp>
#include <hawser/pdl/sets/set.hpp>
