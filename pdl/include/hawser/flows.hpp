// Cargo that moves at a rate: flows between levels, and conduits. Not part of pdl.hpp, since its names are common
// words.
#pragma once

#include <hawser/pdl.hpp>
#include <hawser/pdl/flows/conduit.hpp>
#include <hawser/pdl/flows/flow.hpp>
#include <hawser/pdl/flows/thresholds.hpp>
#include <hawser/pdl/flows/with_notice.hpp>
