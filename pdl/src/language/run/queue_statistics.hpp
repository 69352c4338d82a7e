// The statistics of a model's queues, in bounded memory. Those that exist before the clock first moves are reported
// one by one; those that come later, such as one per job, are reported together.
#pragma once

#include "language/run/element_and_set_objects.hpp"

namespace hawser::language {

class QueueStatistics {
public:
    QueueStatistics(const Code& code, Time now)
        : code_(code), accounts_(code.origins.size()), began_(now), since_(now) {}

    /// Numbers the set, unless it has an owner.
    void open(ModelSet& set);
    void close(const ModelSet& set, Time now);
    void reset(Time now);
    /// Leaves out the names that `figures` has already.
    void report(std::span<const ModelSet* const> living, Time now, Figures& figures) const;

private:
    /// The figures of one queue, or of several taken together.
    struct Summary {
        Time length_area = 0;
        double mean_length = 0;
        double max_length = 0;
        double completed = 0;
        Time mean_time = 0;
        Time max_time = 0;
        double inside = 0;
        Time mean_age = 0;

        void add(const Summary& other);
    };
    struct Listed {
        std::string name;
        const ModelSet* set;  ///< Null once the set is destroyed.
        Summary last;
    };
    struct Account {
        std::uint64_t opened = 0;
        std::vector<Listed> listed;
        Summary closed;
    };

    [[nodiscard]] Summary summarise(const ModelSet& set, Time now) const;

    const Code& code_;
    std::vector<Account> accounts_;  // One for each AllocationSite.
    Time began_;
    Time since_;
};

}  // namespace hawser::language
