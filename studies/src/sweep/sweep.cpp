#include <hawser/studies/sweep/sweep.hpp>
#include "sweep/study.hpp"

namespace hawser {

SweepResults run_sweep(const ModelAt& model_at, const Sweep& sweep) {
    SweepResults results;
    detail::Study::conduct(model_at, sweep, false, [&](detail::Study& study) {
        study.run_up_to(std::vector(study.results().points.size(), sweep.plan.replications));
        results = study.finish();
    });
    return results;
}

}  // namespace hawser
