// Makes the things of a model, and keeps those that are reported: as with queues, the ones that are made before the
// clock first moves, up to 100 of a declaration.
#pragma once

#include "language/run/thing.hpp"

namespace hawser::language {

class Inventory {
public:
    explicit Inventory(World& world);

    /// None for a variable that only points at others. `owner` is the Self of the declaration.
    [[nodiscard]] Value make(Index origin, Object& owner, std::span<const double> sizes, std::span<const Value> values);
    [[nodiscard]] const std::vector<Value>& reported() const { return reported_; }
    /// Leaves out the names that `figures` has already.
    void report(Figures& figures) const;
    /// Where messages went nowhere, while an Input gets none.
    void review_ports(detail::WarningCollector& collector) const;
    void clear() { reported_.clear(); }

private:
    Value make_one(Sort sort, Thing::Label label, const Object& owner, std::span<const double> sizes,
                   const Value* value);
    Value make_array(Index origin, const Thing::Label& label, const Object& owner, std::span<const double> sizes,
                     std::span<const Value> values);

    World& world_;
    struct Count {
        std::uint64_t made = 0;
        std::size_t reported = 0;
    };
    std::vector<Count> counts_;  // Per origin.
    std::vector<Value> reported_;
};

}  // namespace hawser::language
