#include <cmath>
#include <hawser/pdl/tables/dates.hpp>
#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    return try_input(data, size, [](std::string_view text) {
        using hawser::tables::DateOrder;
        constexpr double ten_thousand_years = 3.2e11;
        for (const DateOrder order : {DateOrder::day_first, DateOrder::month_first}) {
            if (const auto moment = parse_moment(text, order)) require(std::abs(moment->local) < ten_thousand_years);
        }
    });
}
