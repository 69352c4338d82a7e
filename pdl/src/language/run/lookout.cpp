#include "language/run/lookout.hpp"
#include "language/run/interpreter.hpp"

namespace hawser::language {

/// One for all models in a simulation. It is a wait that is examined last and is never over, so it sees the calendar
/// as it is when the clock is about to move.
class Outlook::Lookout final : public detail::OwnedBySimulation, public detail::Wait {
public:
    static Lookout& of(detail::Kernel& kernel) {
        for (OwnedBySimulation& belonging : kernel.owned_objects) {
            if (auto* const lookout = dynamic_cast<Lookout*>(&belonging)) return *lookout;
        }
        return *new Lookout(kernel);
    }
    ~Lookout() override {
        close();
        kernel_.calendar.withdraw(alarm_);
    }

    detail::List<Outlook> outlooks;

private:
    /// After any event, the conditions on the clock are computed again.
    struct Alarm final : detail::CalendarItem {
        void on_due() override {}
        [[nodiscard]] std::string event_name() const override { return "a condition on the clock"; }
    };

    explicit Lookout(detail::Kernel& kernel) : kernel_(kernel) {
        kernel.owned_objects.push(*this);
        constexpr std::uint64_t last_ticket = std::uint64_t{1} << 47U;
        const std::uint64_t tickets = kernel.conditions.tickets();
        kernel.conditions.continue_from(last_ticket);
        open(kernel.conditions);
        kernel.conditions.continue_from(tickets);
    }

    bool over() override {
        kernel_.calendar.withdraw(alarm_);
        const detail::Entry next = kernel_.calendar.first();
        const Time horizon = next.event != nullptr ? next.time() : forever;
        Time first = horizon;
        for (const Outlook& outlook : outlooks) {
            if (first > kernel_.now) first = std::min(first, outlook.interpreter.first_moment(first));
        }
        if (first < horizon) kernel_.calendar.schedule(alarm_, first);
        return false;
    }
    void on_due() override {}
    [[nodiscard]] std::string description() const override { return alarm_.event_name(); }
    [[nodiscard]] std::string event_name() const override { return alarm_.event_name(); }

    detail::Kernel& kernel_;
    Alarm alarm_;
};

void Outlook::tell_lookout(detail::Kernel& kernel, bool is_needed) {
    detail::Kernel& outermost = kernel.outermost();
    if (!is_needed) unlist();
    if (outermost.closing) return;
    if (lookout_ == nullptr) lookout_ = &Lookout::of(outermost);
    if (is_needed && !listed()) lookout_->outlooks.push_back(*this);
    lookout_->mark_for_check();
}

}  // namespace hawser::language
