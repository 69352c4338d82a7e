// A set of a running model: the engine's own, with its name, and the indices that keep long sets fast.
#pragma once

#include <hawser/pdl/sets/set.hpp>
#include <map>
#include "language/compile/bytecode.hpp"
#include "language/run/key_index.hpp"
#include "language/run/value.hpp"

namespace hawser::language {

class ModelSet final : public Set<SimElement> {
public:
    ModelSet(World& world, Index from, Object& own);
    ~ModelSet() override;

    /// "JobQ" or "MachineGroup.2.JobQ", put together only when it is asked for.
    [[nodiscard]] std::string watched_name() const override;
    [[nodiscard]] bool is_unused() const { return max_length() == 0 && completed() == 0; }
    /// How many elements have entered since the statistics were reset.
    [[nodiscard]] std::uint64_t entries() const { return completed() + size(); }

    /// Changes when the element enters or leaves, and when it becomes the first or stops being that.
    [[nodiscard]] const Watchable& place_of(const SimElement& element);

    /// The element at which SortedOn may begin its walk towards the head, or null. The key is the attribute `member`.
    [[nodiscard]] SimElement* start_of_walk(const Object& entering, Index member);
    void note_new_key(const Object& changed, Index member);
    void drop_key_indices();

    Object& object;
    Index origin;
    Index holds;
    Time made_at;
    Index owner_class = no_index;
    std::uint64_t serial = 0;  ///< The serial number of its owner, if it has one.
    std::size_t item = 0;      ///< Its place in an array, if it has one.
    std::uint64_t steps = 0;   ///< How many steps the model's loops have taken through it.
    std::uint64_t entries_at_last_look = 0;

private:
    struct Indices {
        std::unordered_map<const SimElement*, Signal> places;  // Those that are watched.
        std::map<Index, KeyIndex> keys;                        // By the attribute.
    };

    Indices& indices();
    void on_member_move(const detail::Membership& membership, bool enters) override;
    void add_warnings(detail::WarningCollector& collector) const override;

    World& world_;
    std::unique_ptr<Indices> indices_;  // Null for most sets.
};

}  // namespace hawser::language
