#include <cmath>
#include <hawser/engine/random/distribution.hpp>
#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    return try_input(data, size, [](std::string_view text) {
        const auto distribution = hawser::Distribution::parse(text);
        require(!std::isnan(distribution.mean()));
        hawser::Stream stream{1, 0, ""};
        for (int i = 0; i < 20; ++i) {
            const double value = distribution.sample(stream, i * 7.3);
            require(value >= distribution.least() && value <= distribution.most());
        }
    });
}
