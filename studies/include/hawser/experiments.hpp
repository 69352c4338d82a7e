// Replications, sweeps, searches, warm-up advice, comparisons, drawings, result files and reports.
#pragma once

#include <hawser/studies/compare/compare_ties.hpp>
#include <hawser/studies/experiment/replicate.hpp>
#include <hawser/studies/experiment/warmup.hpp>
#include <hawser/studies/output/graph.hpp>
#include <hawser/studies/output/progress_bar.hpp>
#include <hawser/studies/output/writers.hpp>
#include <hawser/studies/report/report.hpp>
#include <hawser/studies/search/alternatives.hpp>
#include <hawser/studies/search/search.hpp>
#include <hawser/studies/step/stepper.hpp>
#include <hawser/studies/sweep/sweep.hpp>
