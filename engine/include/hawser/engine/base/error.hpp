// The two exceptions that Hawser throws. Each message says where, what, and what to do.
#pragma once

#include <hawser/engine/base/diagnostic.hpp>
#include <memory>
#include <stdexcept>

namespace hawser {

namespace detail {

class LocatedError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
    explicit LocatedError(const Diagnostic& diagnostic);
    LocatedError(const std::string& text, std::vector<Diagnostic> parts);

    std::shared_ptr<const std::vector<Diagnostic>> diagnostics;  // Shared, so that copying cannot throw.
};

}  // namespace detail

/// The model broke a rule or threw. A foreign exception is nested inside (see std::rethrow_if_nested).
class ModelError : public detail::LocatedError {
public:
    using LocatedError::LocatedError;
};

/// A file, text or parameter cannot be used.
class InputError : public detail::LocatedError {
public:
    using LocatedError::LocatedError;
};

/// What an exception says, as data. An exception that knows no location gives one diagnostic without a line.
[[nodiscard]] std::vector<Diagnostic> diagnostics_of(const std::exception& error);

}  // namespace hawser
