// Values that override a model's, as `--set run.length="30 days"` and `--vary` do.
#pragma once

#include <string>
#include <vector>

namespace hawser {

struct Setting {
    std::string key;
    std::string value;

    friend bool operator==(const Setting&, const Setting&) = default;
};

/// Settings that belong together, under a name.
struct Design {
    std::string name;
    std::vector<Setting> settings{};
    std::string origin{};  ///< Where the design was written, for messages.
};

struct Factor {
    std::string key;
    std::vector<std::string> values;

    /// Parses "KEY=A,B,C". Commas within brackets or quotes do not separate values. "1..4" is 1,2,3,4, and "12..13:0.5
    /// m" is three lengths. Throws InputError.
    static Factor parse(std::string_view text);
};

}  // namespace hawser
