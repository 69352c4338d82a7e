#include <cmath>
#include <hawser/pdl/tables/units.hpp>
#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using hawser::tables::Dimension;
    for (const Dimension dimension : {Dimension::time, Dimension::mass, Dimension::flow, Dimension::speed}) {
        try_input(data, size, [&](std::string_view text) { require(std::isfinite(parse_quantity(text, dimension))); });
        try_input(data, size, [&](std::string_view text) {
            require(!std::isnan(parse_distribution(text, dimension, 60).least()));
        });
    }
    return 0;
}
