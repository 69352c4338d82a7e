#include <fmt/format.h>
#include <hawser/pdl/resources/resource.hpp>
#include "resources/quantity.hpp"

namespace hawser {

using detail::Control;

namespace detail {

/// A paused claim in line again, in the order of its first grant and so ahead of the others of its priority.
class Comeback final : public Wait, public Demand {
public:
    explicit Comeback(Claim& paused)
        : Demand(*paused.resource_, {paused.quantity(), paused.request_.priority}, paused.owner_), claim(&paused) {
        open(Control::kernel(*claim->owner_).conditions);
        line_up(*this, *claim->owner_, claim->order_);
        suspect();
    }
    ~Comeback() {
        step_out();
        close();
    }

    Claim* claim;

private:
    [[nodiscard]] bool over() override { return Demand::over(); }
    void on_due() override {
        Claim& regained = *claim;
        regained.resource_->hold(regained, {});
        regained.end_pause();  // Destroys this.
    }
    [[nodiscard]] std::string description() const override { return "its pre-empted claim"; }
    [[nodiscard]] std::string event_name() const override { return claim->owner_->name(); }
};

Demand::Demand(Resource& resource, const Request& request, Actor* requester)
    : InLine(resource, resource.line_, {request.priority}, request.quantity), preempt_(request.preempt),
      if_preempted_(request.if_preempted), requester_(requester) {}

bool Demand::supplied() { return owner_->can_grant(request(), requester_); }

bool Demand::anything_left(double least) {
    return owner_->can_grant({least, rank().priority, owner_->has_preemptors_}, nullptr);
}

std::string Demand::describe(Wording /*wording*/) const { return alive() ? owner_->amount(quantity()) : owner_name(); }

void Demand::list_resources(std::vector<std::string>& names) const { names.push_back(owner_name()); }

void Demand::line_up(Wait& wait, Actor& requester, std::uint64_t order) {
    if (!alive()) return;
    requester_ = &requester;
    unchain();
    Control::attach(requester, *this);
    owner_->largest_wanted_ = std::max(owner_->largest_wanted_, quantity());
    join(wait, order);
}

Claiming::Claiming(Resource& resource, const Request& request)
    : Demand(resource, request, running_kernel != nullptr ? Control::actor(running_kernel->current) : nullptr) {
    if (request.preempt) resource.has_preemptors_ = true;
    if (is_quantity(request.quantity)) {
        expect_use();
        return;
    }
    fail_here(
        fmt::format("a claim on {} needs a quantity of 0 or more, not {}", resource.watched_name(), request.quantity),
        {});
}

Claim Claiming::complete() {
    unchain();
    return owner_->grant(request(), take_waiting_time());
}

}  // namespace detail

Claim::Claim() noexcept = default;

Claim::Claim(Resource& resource, Actor& owner, const Request& request, std::uint64_t order)
    : resource_(&resource), owner_(&owner), request_(request), order_(order) {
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

Claim::~Claim() {
    if (listed()) resource_->has_dropped_claim_ = true;
    release({});
}

void Claim::take_over(Claim& other) noexcept {
    resource_ = other.resource_;
    owner_ = other.owner_;
    request_ = other.request_;
    order_ = other.order_;
    lost_ = other.lost_;
    comeback_ = std::move(other.comeback_);
    if (comeback_) comeback_->claim = this;
    if (other.listed()) resource_->holders_.replace(other, *this);
    if (other.chained()) Control::attach(*owner_, *this);
    other.unchain();
}

void Claim::pause(Site site) {
    Control::pause(*owner_, site);
    comeback_ = std::make_unique<detail::Comeback>(*this);
}

void Claim::end_pause() {
    comeback_.reset();
    Control::end_pause(*owner_);
}

void Claim::release(Site site) {
    unchain();
    if (comeback_) end_pause();
    if (listed()) resource_->let_go(*this, quantity(), Action::release, site);
}

void Claim::release_part(double part, Site site) {
    if (!detail::is_quantity(part) || !detail::at_most(part, quantity())) {
        detail::fail_here(
            fmt::format("release_part({}) needs a quantity from 0 to the {} of this claim", part, quantity()), site);
    }
    if (detail::at_most(quantity(), part)) {
        release(site);
        return;
    }
    if (listed()) resource_->let_go(*this, part, Action::release, site);
    request_.quantity -= part;
    if (comeback_) comeback_->set_rank(rank(), quantity());
}

}  // namespace hawser
