// Any bytes must be refused with an InputError, or give something sound.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <hawser/engine/base/error.hpp>
#include <string_view>

inline void require(bool holds) {
    if (!holds) std::abort();
}

template <class Use>
int try_input(const std::uint8_t* data, std::size_t size, Use use) {
    try {
        use(std::string_view{reinterpret_cast<const char*>(data), size});
    } catch (const hawser::InputError& error) {
        require(*error.what() != '\0');
    }
    return 0;
}
