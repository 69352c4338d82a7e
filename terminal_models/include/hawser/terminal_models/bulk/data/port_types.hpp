// The port library's data types, under the namespace of the bulk terminal.
#pragma once

#include <hawser/terminal_models/port/berthing_policies.hpp>
#include <hawser/terminal_models/port/tide.hpp>
#include <hawser/terminal_models/port/wait_causes.hpp>

namespace hawser::bulk {

using port::all_lacks, port::Fairway, port::Lack, port::Tide, port::Waits;
using port::any_load, port::from_tonnes, port::Kilograms, port::to_tonnes;
using port::arrival_order, port::BerthingPolicy, port::earlier, port::first_fit, port::priority_after, port::Waiting;
using port::both_sides, port::opposite, port::PerSide, port::Side, port::to_string;
using port::for_each_parcel, port::Hull, port::Parcel, port::Reach, port::Stage, port::Visit;

}  // namespace hawser::bulk
