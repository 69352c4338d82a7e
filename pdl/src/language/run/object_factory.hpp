// Makes the built-in objects of a model, and keeps those that are reported. As with queues, those are the ones that are
// made before the clock first moves, up to 100 of a declaration.
#pragma once

#include "language/run/arrays_and_ports.hpp"

namespace hawser::language {

class ObjectFactory {
public:
    explicit ObjectFactory(World& world);

    /// Gives None for a variable that only refers to other objects. `owner` is the Self of the declaration.
    [[nodiscard]] Value make(Index origin, Object& owner, std::span<const double> sizes, std::span<const Value> values);
    [[nodiscard]] const std::vector<Value>& reported() const { return reported_; }
    /// Leaves out the names that `figures` has already.
    void report(Figures& figures) const;
    /// Warns if the messages of an Output went nowhere, while an Input gets none.
    void warn_of_unconnected_ports(detail::WarningCollector& collector) const;
    void clear() { reported_.clear(); }

private:
    Value make_one(ObjectArguments arguments, const Value* value);
    Value make_array(Index origin, const ObjectArguments& arguments, std::span<const Value> values);

    World& world_;
    struct Count {
        std::uint64_t made = 0;
        std::size_t reported = 0;
    };
    std::vector<Count> counts_;  // One for each AllocationSite.
    std::vector<Value> reported_;
};

}  // namespace hawser::language
