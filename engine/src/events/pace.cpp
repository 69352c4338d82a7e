#include <chrono>
#include <cmath>
#include <condition_variable>
#include <hawser/engine/events/callbacks.hpp>
#include <hawser/engine/events/pace.hpp>
#include <mutex>

namespace hawser {

namespace {

class SteadyClock final : public WallClock {
public:
    double now() override { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }
    void sleep_until(double time) override {
        constexpr double longest_sleep = 3600;  // A longer sleep could overflow the system's count.
        std::unique_lock lock{mutex_};
        woken_.wait_for(lock, std::chrono::duration<double>{std::min(time - now(), longest_sleep)},
                        [this] { return is_woken_; });
        is_woken_ = false;
    }
    void wake() override {
        const std::scoped_lock lock{mutex_};
        is_woken_ = true;
        woken_.notify_one();
    }

private:
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::mutex mutex_;
    std::condition_variable woken_;
    bool is_woken_ = false;
};

}  // namespace

namespace detail {

class Pacer {
public:
    Pacer(double units_per_second, std::shared_ptr<WallClock> clock)
        : rate_(units_per_second), clock_(std::move(clock)) {}

    /// Sleeps until the next event, or the end of the run, is due.
    void keep_pace(Kernel& kernel) {
        if (!origin_) origin_ = {kernel.now, clock_->now()};
        while (true) {
            const bool expects_more = take_in(kernel);
            const Time next = std::min(kernel.next_due().time, kernel.limit());
            const bool is_endless = next == std::numeric_limits<Time>::max();
            if (is_endless && !expects_more) return;
            const double due = is_endless ? forever : origin_->wall + ((next - origin_->model) / rate_);
            if (const double late = clock_->now() - due; late >= 0) {
                lag = late > lag.most ? Pace::Lag{late, next, late} : Pace::Lag{lag.most, lag.most_at, late};
                return;
            }
            clock_->sleep_until(due);
        }
    }

    /// From any thread. `event` may be empty.
    void post(std::function<void(Time)> event, int handovers_opened) {
        std::unique_lock lock{mutex_};
        if (event) handed_.push_back(std::move(event));
        open_handovers_ += handovers_opened;
        lock.unlock();
        clock_->wake();
    }

    Pace::Lag lag;
    bool is_active = true;

private:
    using Handed = std::vector<std::function<void(Time)>>;
    struct Origin {
        Time model;
        double wall;
    };

    // Each value gets a later instant of its own, so that its place among the events depends on its time alone.
    bool take_in(Kernel& kernel) {
        std::unique_lock lock{mutex_};
        Handed handed = std::exchange(handed_, {});
        const bool expects_more = open_handovers_ > 0;
        lock.unlock();
        for (std::function<void(Time)>& event : handed) {
            const Time shown = origin_->model + ((clock_->now() - origin_->wall) * rate_);
            last_handed_ = std::max(shown, std::nextafter(std::max(kernel.now, last_handed_), forever));
            schedule_handed_in(kernel.simulation, last_handed_,
                               [event = std::move(event), time = last_handed_] { event(time); });
        }
        return expects_more;
    }

    double rate_;
    std::shared_ptr<WallClock> clock_;
    std::optional<Origin> origin_;
    Time last_handed_ = 0;

    std::mutex mutex_;
    Handed handed_;
    int open_handovers_ = 0;
};

void count_handover(Pacer& pacer, int change) { pacer.post({}, change); }
void hand_in(Pacer& pacer, std::function<void(Time)> event) { pacer.post(std::move(event), 0); }

void schedule_handed_in(Simulation& sim, Time time, std::function<void()> action) {
    schedule_at(sim, time, std::move(action), {"handed in", Priority{INT16_MIN}}, {});
}

}  // namespace detail

Pace::Pace(Simulation& sim, double units_per_second, std::shared_ptr<WallClock> clock)
    : pacer_(std::make_shared<detail::Pacer>(units_per_second,
                                             clock ? std::move(clock) : std::make_shared<SteadyClock>())) {
    detail::Kernel& kernel = detail::kernel_of(sim);
    if (!(units_per_second > 0 && std::isfinite(units_per_second)))
        throw InputError("a pace of " + format_number(units_per_second) +
                         " cannot be kept; give the units of model time in a second, above 0");
    if (kernel.outer != nullptr)
        kernel.fail("the simulation behind an adapter runs as a part of the outer one; pace that instead");
    // A single step has no limit, and is not paced.
    const auto keep_pace = [&kernel, pacer = pacer_] {
        if (pacer->is_active && kernel.limit() >= 0 && !kernel.stopping()) pacer->keep_pace(kernel);
    };
    before_run(sim, keep_pace);
    after_each_event(sim, keep_pace);
}

Pace::~Pace() { pacer_->is_active = false; }

Pace::Lag Pace::lag() const { return pacer_->lag; }

}  // namespace hawser
