// Catches what is written to std::cerr while it lives.
#pragma once

#include <iostream>
#include <sstream>
#include <string>

namespace support {

class StandardError {
public:
    StandardError() : original_(std::cerr.rdbuf(caught_.rdbuf())) {}
    StandardError(const StandardError&) = delete;
    StandardError& operator=(const StandardError&) = delete;
    ~StandardError() { std::cerr.rdbuf(original_); }

    [[nodiscard]] std::string text() const { return caught_.str(); }

private:
    std::ostringstream caught_;
    std::streambuf* original_;
};

}  // namespace support
