#include <algorithm>
#include <hawser/terminal_models/calls/waits.hpp>
#include <numeric>

namespace hawser::bulk {

const char* to_string(Lack lack) {
    constexpr std::array names{"stock", "berth", "machine", "turn", "tide", "channel", "tugs"};
    return names.at(static_cast<std::size_t>(lack));
}

Waits& Waits::operator+=(const Waits& more) {
    for (const Lack lack : all_lacks) (*this)[lack] += more[lack];
    return *this;
}

void Waits::complete(Time total) {
    constexpr Time rounding = 1e-6;
    const Time rest = total - std::accumulate(hours_.begin(), hours_.end(), 0.0);
    if (rest != 0) (rest > rounding ? (*this)[Lack::turn] : *std::ranges::max_element(hours_)) += rest;
}

}  // namespace hawser::bulk
