// Replications, sweeps, warm-up advice, result files and reports.
#pragma once

#include <hawser/engine/experiment/replicate.hpp>
#include <hawser/engine/experiment/sweep.hpp>
#include <hawser/engine/experiment/warmup.hpp>
#include <hawser/engine/output/progress_bar.hpp>
#include <hawser/engine/output/writers.hpp>
#include <hawser/engine/report/report.hpp>
