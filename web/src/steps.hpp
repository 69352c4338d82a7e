// A step of a run, as the page takes it. page/types.d.ts has the same form.
#pragma once

#include <hawser/studies/step/stepper.hpp>
#include <nlohmann/json.hpp>

namespace hawser::web {

using Json = nlohmann::json;

/// `forever` becomes null.
[[nodiscard]] Json describe(const Stepper::Step& step);

}  // namespace hawser::web
