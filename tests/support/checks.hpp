// Helpers that all suites share.
#pragma once

#include <doctest/doctest.h>
#include <algorithm>
#include <cmath>
#include <exception>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace support {

/// The message of the `Error` that `action` throws.
template <class Error = std::exception, class Action>
std::string error_of(Action action) {
    try {
        action();
    } catch (const Error& error) {
        return error.what();
    }
    return "(nothing was thrown)";
}

/// `CHECK(text == Has{"part"})` shows both when it fails.
struct Has {
    std::string part;

    friend bool operator==(const std::string& text, const Has& has) { return text.find(has.part) != std::string::npos; }
    friend std::ostream& operator<<(std::ostream& out, const Has& has) { return out << "something with: " << has.part; }
};

/// Within a share of the expected value.
inline doctest::Approx near(double expected, double share = 1e-12) {
    return doctest::Approx(expected).epsilon(share).scale(expected == 0 ? 1 : 0);
}

}  // namespace support

template <class T>
struct doctest::StringMaker<std::vector<T>> {
    static String convert(const std::vector<T>& items) {
        String text = "[";
        for (const T& item : items) text += toString(item) + ", ";
        return text + "]";
    }
};
