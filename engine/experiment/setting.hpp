// A value that overrides one of a model's, as `--set run.length="30 days"` does.
#pragma once

#include <string>

namespace hawser {

struct Setting {
    std::string key;
    std::string value;

    friend bool operator==(const Setting&, const Setting&) = default;
};

}  // namespace hawser
