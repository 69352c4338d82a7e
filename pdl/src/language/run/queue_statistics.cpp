#include "language/run/queue_statistics.hpp"
#include <algorithm>
#include <set>

namespace hawser::language {

namespace {

constexpr std::size_t most_listed = 100;

double mean_of_both(double a, double count_a, double b, double count_b) {
    return count_b > 0 ? a + ((b - a) * count_b / (count_a + count_b)) : a;
}

}  // namespace

void QueueStatistics::Summary::add(const Summary& other) {
    length_area += other.length_area;
    max_length = std::max(max_length, other.max_length);
    mean_time = mean_of_both(mean_time, completed, other.mean_time, other.completed);
    completed += other.completed;
    max_time = std::max(max_time, other.max_time);
    mean_age = mean_of_both(mean_age, inside, other.mean_age, other.inside);
    inside += other.inside;
}

QueueStatistics::Summary QueueStatistics::summarise(const ModelSet& set, Time now) const {
    return {.length_area = set.mean_length() * (now - std::max(set.made_at, since_)),
            .mean_length = set.mean_length(),
            .max_length = static_cast<double>(set.max_length()),
            .completed = static_cast<double>(set.completed()),
            .mean_time = set.mean_time(),
            .max_time = set.max_time(),
            .inside = static_cast<double>(set.size()),
            .mean_age = set.mean_age()};
}

void QueueStatistics::open(ModelSet& set) {
    Account& account = accounts_[set.origin];
    ++account.opened;
    if (set.owner_class == no_index) set.serial = account.opened;
    const bool stands_alone = set.made_at == began_ || (set.owner_class == no_index && set.serial == 1);
    if (code_.origins[set.origin].is_queue && stands_alone && account.listed.size() < most_listed) {
        account.listed.push_back({set.watched_name(), &set, {}});
    }
}

void QueueStatistics::close(const ModelSet& set, Time now) {
    if (!code_.origins[set.origin].is_queue) return;
    Account& account = accounts_[set.origin];
    Summary last = summarise(set, now);
    last.inside = last.mean_age = 0;
    account.closed.add(last);
    for (Listed& listed : account.listed) {
        if (listed.set != &set) continue;
        listed.set = nullptr;
        listed.last = last;
    }
}

void QueueStatistics::reset(Time now) {
    since_ = now;
    for (Account& account : accounts_) {
        account.closed = {};
        for (Listed& listed : account.listed) listed.last = {};
    }
}

void QueueStatistics::report(std::span<const ModelSet* const> living, Time now, Figures& figures) const {
    std::set<std::string> taken;
    for (const Figure& figure : figures.all()) taken.insert(figure.name);
    std::set<std::string> queues;
    const auto write = [&](const AllocationSite& origin, const std::string& wanted, const Summary& summary) {
        if (origin.reassigned && summary.max_length == 0 && summary.completed == 0) return;
        std::string name = wanted;
        for (int twin = 2; !queues.insert(name).second; ++twin) name = fmt::format("{}_{}", wanted, twin);
        const auto add = [&](const char* suffix, double value, double observations = 1, bool is_time = false) {
            if (taken.contains(name + suffix)) return;
            figures.add_summary(name + suffix, value, static_cast<std::uint64_t>(observations),
                                is_time ? code_.time_unit : "");
        };
        add(".mean_length", summary.mean_length);
        add(".max_length", summary.max_length);
        add(".completed", summary.completed);
        add(".mean_time", summary.mean_time, summary.completed, true);
        add(".max_time", summary.max_time, summary.completed, true);
        add(".inside", summary.inside);
        add(".mean_age", summary.mean_age, 1, true);
    };

    std::vector<Summary> totals(accounts_.size());
    for (const ModelSet* const set : living) totals[set->origin].add(summarise(*set, now));
    for (std::size_t i = 0; i < accounts_.size(); ++i) {
        const AllocationSite& origin = code_.origins[i];
        const Account& account = accounts_[i];
        for (const Listed& one : account.listed) {
            write(origin, one.name, one.set != nullptr ? summarise(*one.set, now) : one.last);
        }
        if (!origin.is_queue || account.opened == account.listed.size()) continue;
        Summary& total = totals[i];
        total.add(account.closed);
        total.mean_length = now > since_ ? total.length_area / (now - since_) : total.inside;
        write(origin, origin.owner_class.empty() ? origin.name + ".all" : origin.owner_class + "." + origin.name,
              total);
    }
}

}  // namespace hawser::language
