// The port library. Times are in hours, and masses in tonnes unless their type is Kilograms.
#pragma once

#include <hawser/terminal_models/port/breakdowns.hpp>
#include <hawser/terminal_models/port/dispatcher.hpp>
