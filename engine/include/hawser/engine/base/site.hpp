// A place in a model's source, for traces and errors.
#pragma once

#include <source_location>
#include <string>

namespace hawser {

struct Site {
    const char* file = nullptr;
    unsigned line = 0;

    /// As a default argument, this is the caller's line.
    static constexpr Site here(std::source_location caller = std::source_location::current()) {
        return {caller.file_name(), caller.line()};
    }

    /// "crane.cpp:27", or nothing for an unknown place.
    [[nodiscard]] std::string text() const;
};

}  // namespace hawser
