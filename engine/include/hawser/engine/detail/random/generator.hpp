// The xoshiro256++ generator of Blackman and Vigna ("Scrambled linear pseudorandom number generators", 2021).
// Boost.Random has it only from version 1.88.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <string_view>

namespace hawser::detail {

class Generator {
public:
    using result_type = std::uint64_t;

    /// Every seed, replication and name gives its own starting point among 2^256.
    Generator(std::uint64_t seed, std::uint64_t replication, std::string_view name);
    explicit Generator(const std::array<std::uint64_t, 4>& state) : state_(state) {}

    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return UINT64_MAX; }

    result_type operator()() {
        auto& [a, b, c, d] = state_;
        const result_type result = std::rotl(a + d, 23) + a;
        const result_type shifted = b << 17U;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = std::rotl(d, 45);
        return result;
    }

private:
    std::array<std::uint64_t, 4> state_{};
};

}  // namespace hawser::detail
