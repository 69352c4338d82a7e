#include <fmt/core.h>

#include <hawser/engine/text/format.hpp>
#include <hawser/pdl/resources/quantity.hpp>
#include <hawser/pdl/resources/resource.hpp>

namespace hawser {

using detail::Control;

namespace detail {

/// A paused claim in line again, ahead of the others of its priority since it was served before them.
class Comeback final : public Wait {
public:
    explicit Comeback(Claim& paused) : claim(&paused), place_(paused.resource_->line_, {paused.request_.priority}) {
        open(Control::kernel(*claim->owner_).conditions);
        place_.go_ahead_of_equals();
        place_.join(*this);
        suspect();
    }
    ~Comeback() {
        place_.step_out();
        close();
    }

    Claim* claim;

private:
    [[nodiscard]] bool over() override {
        return place_.line_exists() && place_.is_first() &&
               claim->resource_->fits(claim->quantity(), claim->resource_->in_use());
    }
    void on_due() override {
        Claim& regained = *claim;
        regained.resource_->hold(regained, {});
        regained.release_pause();  // Destroys this.
    }
    [[nodiscard]] std::string description() const override { return "its pre-empted claim"; }
    [[nodiscard]] std::string event_name() const override { return claim->owner_->name(); }

    Place place_;
};

Claiming::Claiming(Resource& resource, const Request& request)
    : InLine(resource, resource.line_, {request.priority}), request_(request), requester_(resource.kernel_->current) {
    if (!is_quantity(request.quantity)) {
        resource.kernel_->fail(fmt::format("a claim on {} needs a quantity of 0 or more, not {}",
                                           resource.watched_name(), request.quantity));
    }
}

}  // namespace detail

Claim::Claim() noexcept = default;

Claim::Claim(Resource& resource, Actor& owner, const Request& request)
    : resource_(&resource), owner_(&owner), request_(request) {
    Control::attach(owner, *this);
}

Claim::Claim(Claim&& other) noexcept { take_over(other); }

Claim& Claim::operator=(Claim&& other) noexcept {
    if (this != &other) {
        release({});
        take_over(other);
    }
    return *this;
}

Claim::~Claim() { release({}); }

void Claim::take_over(Claim& other) noexcept {
    resource_ = other.resource_;
    owner_ = other.owner_;
    request_ = other.request_;
    lost_ = other.lost_;
    comeback_ = std::move(other.comeback_);
    if (comeback_) comeback_->claim = this;
    if (other.listed()) list_before(other);
    if (other.chained()) Control::attach(*owner_, *this);
    other.unlist();
    other.unchain();
}

void Claim::release_pause() {
    comeback_.reset();
    if (owner_->status() == Status::interrupted) owner_->proceed(Site{});
}

void Claim::release(Site site) {
    unchain();
    if (comeback_) release_pause();
    if (listed()) resource_->let_go(*this, Action::release, site);
}

Resource::Resource(Simulation& sim, std::string name, double capacity)
    : Monitor(sim, std::move(name)), kernel_(&detail::kernel_of(sim)), capacity_(sim, {}, 0, Keep::moments),
      usage_(sim, {}, 0, Keep::moments), line_length_(sim, {}, 0, Keep::moments),
      waiting_times_(sim, {}, Keep::moments) {
    set_capacity(capacity, {});
}

Resource::~Resource() = default;

void Resource::set_capacity(double capacity, Site site) {
    if (!detail::is_quantity(capacity)) {
        kernel_->fail(
            fmt::format("{} needs a finite capacity of 0 or more, not {}", Resource::watched_name(), capacity), site);
    }
    capacity_.set(capacity);
    changed();
    line_.notify();
}

bool Resource::fits(double quantity, double used) const { return detail::at_most(used + quantity, capacity()); }

bool Resource::can_grant(const Request& request, const Actor* requester) const {
    if (fits(request.quantity, in_use())) return true;
    if (!request.preempt) return false;
    double kept = 0;
    for (const Claim& holder : holders_) {
        if (holder.request_.priority <= request.priority || holder.owner_ == requester) kept += holder.quantity();
    }
    return fits(request.quantity, kept);
}

Claim Resource::grant(const Request& request, Time waited) {
    Actor& owner = detail::running_actor();
    const Site site = Control::site(owner);
    for (Claim* holder = holders_.last(); holder != nullptr && !fits(request.quantity, in_use());) {
        Claim& victim = *std::exchange(holder, holders_.before(*holder));
        if (victim.owner_ != &owner) preempt(victim, site);
    }
    waiting_times_.add(waited);
    Claim claim{*this, owner, request};
    hold(claim, site);
    return claim;
}

void Resource::hold(Claim& claim, Site site) {
    holders_.insert_sorted(claim,
                           [](const Claim& a, const Claim& b) { return a.request_.priority < b.request_.priority; });
    usage_.add(claim.quantity());
    changed();
    if (kernel_->tracer != nullptr) Control::trace(*claim.owner_, Action::claim, amount(claim.quantity()), site);
}

void Resource::let_go(Claim& claim, Action action, Site site) {
    claim.unlist();
    usage_.set(holders_.empty() ? 0 : in_use() - claim.quantity());  // No rounding error outlives the last claim.
    changed();
    line_.notify();
    if (kernel_->tracer != nullptr) Control::trace(*claim.owner_, action, amount(claim.quantity()), site);
}

void Resource::preempt(Claim& victim, Site site) {
    ++preemptions_;
    let_go(victim, Action::preempt, site);
    if (victim.request_.if_preempted == IfPreempted::pause) {
        victim.owner_->interrupt(site);
        victim.comeback_ = std::make_unique<detail::Comeback>(victim);
    } else {
        victim.lost_ = true;
        Control::cut_wait_short(*victim.owner_);
    }
}

std::string Resource::amount(double quantity) const {
    return quantity == 1 ? watched_name() : format_number(quantity) + " of " + watched_name();
}

double Resource::utilisation() const {
    const double offered = capacity_.integral();
    return offered > 0 ? usage_.integral() / offered : 0;
}

void Resource::report(Figures& figures) const {
    figures.add(name() + ".utilisation", utilisation(), "fraction");
    figures.add(name() + ".granted", static_cast<double>(waiting_times_.count()));
    figures.add(name() + ".mean_wait", waiting_times_.mean());
    figures.add(name() + ".max_wait", waiting_times_.max());
    figures.add(name() + ".mean_waiting", line_length_.mean());
    figures.add(name() + ".waiting", line_length_.value());
    if (waiting_times_.count() > 0 && usage_.integral() == 0 && in_use() == 0) {
        figures.warn("every claim on " + name() +
                     " was released at once; keep it, as in: Claim c = co_await r.claim()");
    }
}

}  // namespace hawser
