// A blend is a customer without stock, whose outbound loads come from the piles of other customers.
#pragma once

#include <hawser/terminal_models/bulk/data/port_types.hpp>
#include <utility>

namespace hawser::bulk {

struct Ingredient {
    std::size_t customer;
    double share;  ///< The shares of a blend add up to 1.
};

/// Each ingredient's part of the load, in whole kilograms that add up to the load.
[[nodiscard]] inline std::vector<Parcel> parts_of(const std::vector<Ingredient>& blend, Kilograms load) {
    constexpr double off_the_half = 1e-3;  // So that two boundaries at half a kilogram round the same way.
    std::vector<Parcel> parts;
    double shares = 0;
    Kilograms before = 0;
    for (const Ingredient& ingredient : blend) {
        shares += ingredient.share;
        const Kilograms until =
            &ingredient == &blend.back() ? load : std::llround((static_cast<double>(load) * shares) - off_the_half);
        if (until > before) parts.push_back({ingredient.customer, until - before});
        before = until;
    }
    return parts;
}

/// The largest load of the blend, if `amount_of` each ingredient's customer is there.
template <class AmountOf>
[[nodiscard]] Kilograms most_of(const std::vector<Ingredient>& blend, AmountOf amount_of) {
    constexpr double rounding = 1e-4;
    auto most = static_cast<double>(any_load);
    for (const auto& [customer, share] : blend)
        most = std::fmin(most, (static_cast<double>(amount_of(customer)) + rounding) / share);
    return static_cast<Kilograms>(most);
}

/// What an outbound visit takes from each customer's piles. Each of `customers` has a `blend`, which may be empty.
template <class Customers>
[[nodiscard]] std::vector<Parcel> stock_needed(const Visit& visit, const Customers& customers) {
    std::vector<Parcel> needed;
    const auto add = [&](Parcel part) {
        for (Parcel& known : needed) {
            if (known.customer == part.customer) known.load += std::exchange(part.load, 0);
        }
        if (part.load > 0) needed.push_back(part);
    };
    for_each_parcel(visit, [&](const Visit& parcel) {
        const std::vector<Ingredient>& blend = customers[parcel.customer].blend;
        if (blend.empty()) add({parcel.customer, parcel.load});
        for (const Parcel& part : parts_of(blend, parcel.load)) add(part);
    });
    return needed;
}

}  // namespace hawser::bulk
