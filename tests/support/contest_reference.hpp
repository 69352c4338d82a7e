// The rules of docs/event-order.md and docs/resources.md, followed in the most literal way: after every event it looks
// at every wait, and for each at every other.
#pragma once

#include <algorithm>
#include <hawser/engine/process/actor.hpp>
#include <list>
#include <optional>
#include <set>
#include <tuple>
#include "contest.hpp"

namespace contest {

class Reference {
public:
    explicit Reference(const Program& program) : program_(program), all_(program.size()) {
        for (std::size_t i = 0; i < all_.size(); ++i) {
            all_[i].id = i;
            wake_at(all_[i], 0);
        }
    }

    std::vector<Entry> run() {
        while (run_wait() || run_timed()) {
        }
        return log_;
    }

    // How often the rules that are hard to hit came into play.
    long gave_way = 0;
    long circles = 0;
    long comebacks = 0;

private:
    using Status = hawser::Status;
    struct Process;

    struct Holding {
        Process* owner;
        Want want;
        long granted;
        enum : std::uint8_t { held, paused, lost } state = held;
    };
    struct Wait {
        Process* process;
        Do shape;
        std::vector<Want> wants;
        long began = -1;  // -1 for one that only asks.
        Holding* comeback = nullptr;

        [[nodiscard]] bool is_party() const { return shape != Do::one && shape != Do::one_within && shape != Do::any; }
    };
    struct Process {
        std::size_t id = 0;
        Status status = Status::created;
        int interrupts = 0;
        int pauses = 0;
        std::size_t next = 0;
        std::vector<Want> wants{};  // Of its latest wait, with the priorities that they have been given since.
        bool in_step = false;
        bool timed_out = false;
        std::optional<std::pair<double, long>> timer;  // While frozen, the time is what is left.
        std::list<Holding> holdings;
        std::optional<Want> outage;

        [[nodiscard]] bool frozen() const { return interrupts + pauses > 0; }
    };

    static int line_of(const Want& want) {
        if (want.kind == Kind::claim) return -1 - static_cast<int>(want.resource);
        return static_cast<int>(want.kind == Kind::store_pick ? Kind::store_get : want.kind);
    }
    static int priority_of(const Want& want) {
        return want.kind == Kind::claim || want.kind == Kind::level_get || want.kind == Kind::level_put ? want.priority
                                                                                                        : 0;
    }
    static bool has_filter(const Want& want) { return want.kind == Kind::store_pick || want.kind == Kind::take; }
    static bool accepts(const Want& want, int item) { return !has_filter(want) || item % 2 == want.amount % 2; }
    static bool in_line(const Wait& wait) { return wait.comeback != nullptr || !wait.process->frozen(); }
    static auto rank(const Wait& wait, const Want& want) {
        const long order = wait.comeback != nullptr ? wait.comeback->granted : wait.began;
        return std::tuple{priority_of(want), wait.comeback == nullptr, wait.began < 0, order};
    }

    std::vector<int>& items_for(const Want& want) { return want.kind == Kind::take ? queue_ : store_; }
    int choice(const Want& want) {
        for (const int item : items_for(want)) {
            if (accepts(want, item)) return item;
        }
        return 0;
    }
    /// The least urgent and latest first.
    std::vector<Holding*> holders(std::size_t resource) {
        std::vector<Holding*> found;
        for (Process& process : all_) {
            for (Holding& holding : process.holdings) {
                if (holding.state == Holding::held && holding.want.resource == resource) found.push_back(&holding);
            }
        }
        std::ranges::sort(found, std::greater{}, [](auto* h) { return std::pair{h->want.priority, h->granted}; });
        return found;
    }
    int in_use(std::size_t resource) {
        int sum = 0;
        for (const Holding* holding : holders(resource)) sum += holding->want.amount;
        return sum;
    }
    int on_offer(std::size_t resource) {
        int left = capacity_.at(resource);
        for (const Process& process : all_) {
            if (process.outage && process.outage->resource == resource) left -= process.outage->amount;
        }
        return std::max(left, 0);
    }

    bool supplied(const Wait& wait, const Want& want) {
        switch (want.kind) {
            case Kind::claim: {
                int kept = 0;
                for (const Holding* holding : holders(want.resource)) {
                    if (!want.preempts || holding->want.priority <= want.priority || holding->owner == wait.process)
                        kept += holding->want.amount;
                }
                return kept + want.amount <= on_offer(want.resource);
            }
            case Kind::store_put: return store_.size() < store_capacity;
            case Kind::level_get: return level_ && *level_ >= want.amount;
            case Kind::level_put: return level_ && *level_ + want.amount <= level_capacity;
            case Kind::flag: return flag_;
            default: return choice(want) != 0;
        }
    }

    template <class Test>
    bool any_ahead(const Wait& wait, const Want& want, Test test) {
        for (const Wait& other : waits_) {
            for (const Want& theirs : other.wants) {
                if (&other != &wait && in_line(other) && want.kind != Kind::flag && line_of(theirs) == line_of(want) &&
                    rank(other, theirs) < rank(wait, want) && test(other, theirs)) {
                    return true;
                }
            }
        }
        return false;
    }

    template <class Test>
    static bool combined(const Wait& wait, Test test) {
        if (wait.shape == Do::all_of_any) return test(wait.wants[0]) && (test(wait.wants[1]) || test(wait.wants[2]));
        return wait.is_party() ? std::ranges::all_of(wait.wants, test) : std::ranges::any_of(wait.wants, test);
    }

    bool possible(const Wait& wait, const Want& want) {
        const auto is_plain = [](const Wait& other, const Want& theirs) {
            return !other.is_party() && !has_filter(theirs);
        };
        return supplied(wait, want) && !any_ahead(wait, want, is_plain);
    }
    bool could_go(const Wait& wait, const Want& want) {
        return possible(wait, want) &&
               (!wait.is_party() || combined(wait, [&](const Want& part) { return possible(wait, part); }));
    }

    bool is_behind(const Wait& wait, const Wait& goal, std::set<const Wait*>& seen) {
        if (&wait == &goal) return true;
        if (!seen.insert(&wait).second) return false;
        return std::ranges::any_of(wait.wants, [&](const Want& want) {
            return could_go(wait, want) && any_ahead(wait, want, [&](const Wait& other, const Want& theirs) {
                       return priority_of(theirs) < priority_of(want) && could_go(other, theirs) &&
                              is_behind(other, goal, seen);
                   });
        });
    }

    bool over(const Wait& wait, const Want& want) {
        if (!could_go(wait, want)) return false;
        const bool yields = any_ahead(wait, want, [&](const Wait& other, const Want& theirs) {
            if (!could_go(other, theirs) || (has_filter(theirs) && !accepts(theirs, choice(want)))) return false;
            if (wait.began < 0) return true;
            if (priority_of(theirs) == priority_of(want)) return false;  // The earlier is examined first.
            std::set<const Wait*> seen;
            if (!is_behind(other, wait, seen)) return true;
            ++circles;
            return false;
        });
        gave_way += yields ? 1 : 0;
        return !yields;
    }
    bool over(const Wait& wait) {
        return combined(wait, [&](const Want& want) { return over(wait, want); });
    }

    void wake_at(Process& process, double time) {
        drop_wait(process);
        process.status = Status::scheduled;
        process.timer = {process.frozen() ? 0 : time, generated_++};
    }
    void drop_wait(Process& process) {
        waits_.remove_if([&](const Wait& wait) { return wait.process == &process && wait.comeback == nullptr; });
        process.timed_out = false;
    }
    void freeze(Process& process, int& count) const {
        if (!process.frozen() && process.timer) process.timer->first -= now_;
        ++count;
    }
    void thaw(Process& process, int& count) {
        --count;
        if (!process.frozen() && process.timer) process.timer = {process.timer->first + now_, generated_++};
    }

    void make_room(std::size_t resource, int amount, const Process& caller, std::optional<bool> aborts) {
        for (Holding* const victim : holders(resource)) {
            if (in_use(resource) + amount <= on_offer(resource)) return;
            if (victim->owner == &caller) continue;
            if (aborts.value_or(victim->want.aborts)) {
                victim->state = Holding::lost;
                wake_at(*victim->owner, now_);
                continue;
            }
            victim->state = Holding::paused;
            freeze(*victim->owner, victim->owner->pauses);
            Want again = victim->want;
            again.preempts = false;
            waits_.push_back({victim->owner, Do::one, {again}, generated_++, victim});
        }
    }

    int complete(Process& process, const Want& want) {
        if (want.kind == Kind::claim) {
            make_room(want.resource, want.amount, process, {});
            process.holdings.push_back({&process, want, generated_++});
        } else if (want.kind == Kind::store_put) {
            store_.push_back(item_of(process.id, process.next));
        } else if (want.kind == Kind::level_get || want.kind == Kind::level_put) {
            *level_ += want.kind == Kind::level_put ? want.amount : -want.amount;
        } else if (want.kind != Kind::flag) {
            const int item = choice(want);
            std::erase(items_for(want), item);
            return item;
        }
        return 1;
    }

    std::vector<int> complete(const Wait& wait) {
        std::vector<int> results(wait.wants.size());
        const std::size_t certain = wait.shape == Do::all_of_any ? 1 : (wait.is_party() ? results.size() : 0);
        if (!over(wait)) {
            const bool throws = wait.shape != Do::one_within && wait.shape != Do::all_within && wait.shape != Do::any;
            if (wait.shape == Do::one && wait.wants[0].kind == Kind::flag) return {1};
            return throws ? std::vector{-1} : results;
        }
        for (std::size_t i = 0; i < certain; ++i) results[i] = complete(*wait.process, wait.wants[i]);
        // Of a when_any, the first that is over; within a when_all, else the first that is there.
        const auto rest = wait.wants.begin() + static_cast<std::ptrdiff_t>(certain);
        auto chosen = std::find_if(rest, wait.wants.end(), [&](const Want& want) { return over_alone(wait, want); });
        if (chosen == wait.wants.end())
            chosen = std::find_if(rest, wait.wants.end(), [&](const Want& want) { return possible(wait, want); });
        if (chosen != wait.wants.end())
            results[static_cast<std::size_t>(chosen - wait.wants.begin())] = complete(*wait.process, *chosen);
        return results;
    }
    /// As `over`, for a part whose fellows have taken theirs already.
    bool over_alone(const Wait& wait, const Want& want) {
        if (wait.shape != Do::all_of_any) return over(wait, want);
        return possible(wait, want) && !any_ahead(wait, want, [&](const Wait& other, const Want& theirs) {
                   if (!could_go(other, theirs) || (has_filter(theirs) && !accepts(theirs, choice(want)))) return false;
                   std::set<const Wait*> seen;
                   return wait.began < 0 || (priority_of(theirs) < priority_of(want) && !is_behind(other, wait, seen));
               });
    }

    bool run_wait() {
        const auto found = std::ranges::find_if(waits_, [&](const Wait& wait) {
            return in_line(wait) && ((wait.comeback == nullptr && wait.process->timed_out) || over(wait));
        });
        if (found == waits_.end()) return false;
        Process& process = *found->process;
        if (Holding* const regained = found->comeback) {
            ++comebacks;
            regained->state = Holding::held;
            waits_.erase(found);
            thaw(process, process.pauses);
        } else {
            execute(process, &*found);
        }
        return true;
    }

    bool run_timed() {
        Process* first = nullptr;
        for (Process& process : all_) {
            if (process.timer && !process.frozen() && (first == nullptr || process.timer < first->timer))
                first = &process;
        }
        if (first == nullptr) return false;
        now_ = first->timer->first;
        first->timer.reset();
        first->timed_out = first->status == Status::waiting;
        if (!first->timed_out) execute(*first, nullptr);
        return true;
    }

    void execute(Process& process, const Wait* ended) {
        process.status = Status::current;
        process.timer.reset();
        for (; process.next < program_[process.id].size(); ++process.next) {
            const Step& step = program_[process.id][process.next];
            const bool begins = !std::exchange(process.in_step, false);
            if (begins && lacks_level(step)) continue;
            std::vector<int> results;
            if (step.action < Do::advance) {
                Wait wait{&process, step.action, begins ? step.wants : process.wants};
                if (begins && !over(wait)) {
                    begin_wait(wait, step);
                    return;
                }
                results = complete(begins || ended == nullptr ? wait : *ended);
                drop_wait(process);
            } else if (step.action == Do::advance && begins) {
                process.in_step = true;
                wake_at(process, now_ + step.time);
                return;
            } else if (step.action != Do::advance) {
                results = {act(process, step)};
            }
            log_.push_back({now_, process.id, process.next, results, state()});
        }
        end(process);
    }

    void begin_wait(Wait wait, const Step& step) {
        Process& process = *wait.process;
        process.in_step = true;
        process.status = Status::waiting;
        if (step.action == Do::one_within || step.action == Do::all_within)
            process.timer = {now_ + step.time, generated_++};
        process.wants = wait.wants;
        wait.began = generated_++;
        waits_.push_back(wait);
    }

    [[nodiscard]] bool lacks_level(const Step& step) const {
        const Kind kind = step.wants.back().kind;
        return !level_ && (kind == Kind::level_get || kind == Kind::level_put);
    }

    void end(Process& process) {
        waits_.remove_if([&](const Wait& wait) { return wait.process == &process; });
        process = {.id = process.id, .status = Status::finished, .timer = {}, .holdings = {}, .outage = {}};
    }

    int act(Process& process, const Step& step) {
        const Want& want = step.wants[0];
        switch (step.action) {
            case Do::release:
            case Do::release_part: {
                if (process.holdings.empty()) return 0;
                Holding& oldest = process.holdings.front();
                const int result = oldest.state == Holding::lost ? 2 : 1;
                if (step.action == Do::release || --oldest.want.amount == 0) process.holdings.pop_front();
                return result;
            }
            case Do::attempt: {
                const Wait asking{&process, Do::one, {want}};
                return over(asking) ? complete(process, want) : 0;
            }
            case Do::enter: queue_.push_back(item_of(process.id, process.next)); return 0;
            case Do::toggle: flag_ = !flag_; return 0;
            case Do::set_capacity:
                capacity_.at(want.resource) = capacities.at(want.resource) + (step.time % 2);
                return 0;
            case Do::outage:
                process.outage = process.outage ? std::nullopt : std::optional{want};
                if (process.outage)
                    make_room(want.resource, 0, process, step.time < 2 ? std::optional{want.aborts} : std::nullopt);
                return 0;
            case Do::destroy_level: level_.reset(); return 0;
            default: return control(all_[step.other], step);
        }
    }

    int control(Process& other, const Step& step) {
        if (other.status == Status::finished || other.status == Status::current) return 0;
        if (step.action == Do::set_priority) return set_priority(other, step.wants[0]) ? 2 : 1;
        if (step.action == Do::interrupt) freeze(other, other.interrupts);
        if (step.action == Do::proceed && other.interrupts > 0) thaw(other, other.interrupts);
        if (step.action == Do::resume && !other.frozen()) wake_at(other, now_);
        if (step.action == Do::destroy) end(other);
        return 1;
    }

    bool set_priority(Process& process, const Want& to) {
        bool found = false;
        const auto change = [&](Want& want) {
            if (want.kind != Kind::claim || want.resource != to.resource) return;
            want.priority = to.priority;
            found = true;
        };
        for (Holding& holding : process.holdings) {
            if (holding.state != Holding::lost) change(holding.want);
        }
        for (Wait& wait : waits_) {
            if (wait.process != &process) continue;
            std::ranges::for_each(wait.wants, change);
            if (wait.comeback == nullptr) process.wants = wait.wants;
        }
        return found;
    }

    std::vector<int> state() {
        std::vector<int> numbers;
        for (std::size_t resource = 0; resource < capacities.size(); ++resource) {
            numbers.push_back(in_use(resource));
            numbers.push_back(0);
            for (const Wait& wait : waits_) {
                for (const Want& want : wait.wants)
                    numbers.back() += in_line(wait) && want.kind == Kind::claim && want.resource == resource ? 1 : 0;
            }
        }
        numbers.insert(numbers.end(),
                       {static_cast<int>(store_.size()), static_cast<int>(queue_.size()), level_.value_or(-1)});
        return numbers;
    }

    const Program& program_;
    std::vector<Process> all_;
    std::list<Wait> waits_;  // In the order in which they began.
    std::array<int, 3> capacity_ = capacities;
    std::vector<int> store_;
    std::vector<int> queue_;
    std::optional<int> level_ = level_at_start;
    bool flag_ = false;
    double now_ = 0;
    long generated_ = 0;
    std::vector<Entry> log_;
};

}  // namespace contest
