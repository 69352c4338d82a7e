#include <hawser/engine/detail/random/generator.hpp>

namespace hawser::detail {

namespace {

// One step of SplitMix64 (Steele, Lea and Flood, 2014): a bijection in which every bit depends on every other.
std::uint64_t scramble(std::uint64_t x) {
    x += 0x9E3779B97F4A7C15U;
    x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27U)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31U);
}

}  // namespace

// Stored results depend on this derivation: it must never change.
Generator::Generator(std::uint64_t seed, std::uint64_t replication, std::string_view name) {
    std::uint64_t lane = 0;
    for (std::uint64_t& word : state_) {
        word = scramble(scramble(scramble(++lane) ^ seed) ^ replication);
        for (const char c : name) word = scramble(word ^ static_cast<unsigned char>(c));
        word = scramble(word ^ name.size());
    }
}

}  // namespace hawser::detail
