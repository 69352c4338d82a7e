// The two ways in which Hawser fails. Each message says where, what, and what to do.
#pragma once

#include <stdexcept>
#include <string>

namespace hawser {

/// The model broke a rule or threw. A foreign exception is nested in it (see std::rethrow_if_nested).
class ModelError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A file, text or parameter cannot be used.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace hawser
