// The piles in the import area of one stacking lane: rule 7 of docs/container.md. Bays count from 0.
#pragma once

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <vector>

namespace hawser::container {

class ImportArea {
public:
    ImportArea(int bays, int rows, int tiers)
        : bays_(static_cast<std::size_t>(bays)), rows_(static_cast<std::size_t>(rows)),
          tiers_(static_cast<std::size_t>(tiers)) {}

    /// Puts the container in that bay, or else in the nearest with room, and returns the bay. There must be room.
    int put(int container, int bay) {
        const Place place = lowest_near(bay, nullptr).value();
        pile_at(place).push_back(container);
        places_[container] = place;
        return place.bay;
    }

    [[nodiscard]] int bay_of(int container) const { return places_.at(container).bay; }

    /// From the top down.
    [[nodiscard]] std::vector<int> above(int container) {
        const Pile& pile = pile_at(places_.at(container));
        return {pile.rbegin(), std::find(pile.rbegin(), pile.rend(), container)};
    }

    /// Moves the container to another pile, and returns that pile's bay. Nothing if no other pile has room.
    std::optional<int> move_away(int container) {
        Place& place = places_.at(container);
        const std::optional<Place> other = lowest_near(place.bay, &pile_at(place));
        if (!other) return std::nullopt;
        std::erase(pile_at(place), container);
        place = *other;
        pile_at(place).push_back(container);
        return place.bay;
    }

    void remove(int container) {
        std::erase(pile_at(places_.at(container)), container);
        places_.erase(container);
    }

private:
    using Pile = std::vector<int>;  // From the ground up.
    struct Place {
        int bay;
        std::size_t row;
    };

    Pile& pile_at(Place place) { return bays_[static_cast<std::size_t>(place.bay)][place.row]; }

    std::optional<Place> lowest_in(int bay, const Pile* except) {
        if (bay < 0 || bay >= std::ssize(bays_)) return std::nullopt;
        std::vector<Pile>& piles = bays_[static_cast<std::size_t>(bay)];
        piles.resize(rows_);  // Only now, since most bays of a huge stack stay empty.
        std::optional<Place> lowest;
        for (std::size_t row = 0; row < rows_; ++row) {
            if (&piles[row] != except && piles[row].size() < (lowest ? piles[lowest->row].size() : tiers_))
                lowest = Place{bay, row};
        }
        return lowest;
    }

    std::optional<Place> lowest_near(int bay, const Pile* except) {
        for (int distance = 0; distance < std::ssize(bays_); ++distance) {
            for (const int other : {bay + distance, bay - distance}) {
                if (const std::optional<Place> place = lowest_in(other, except)) return place;
            }
        }
        return std::nullopt;
    }

    std::vector<std::vector<Pile>> bays_;
    std::size_t rows_;
    std::size_t tiers_;
    std::unordered_map<int, Place> places_;
};

}  // namespace hawser::container
