// The elements of a bulk terminal. Times are in hours, and masses in tonnes unless they are Kilograms.
#pragma once

#include <hawser/terminal_models/parts/breakdowns.hpp>
#include <hawser/terminal_models/parts/dispatcher.hpp>
