// Requests, holds, pauses and releases claims.
#include <fmt/format.h>
#include <hawser/pdl/resources/resource.hpp>
#include "resources/quantity_checks.hpp"

namespace hawser {

using detail::Control;

namespace detail {

/// A pre-empted claim that queues again, in the order of its first grant and so ahead of others of its priority. On a
/// stretch, it waits for its old place.
class RequeuedClaim final : public Wait, public ClaimRequest {
public:
    explicit RequeuedClaim(Claim& paused)
        : ClaimRequest(*paused.resource_, {paused.quantity(), paused.request_.priority},
                       {paused.position_, paused.position_ + paused.quantity()}, paused.owner_),
          claim(&paused) {
        open(Control::kernel(*claim->owner_).conditions);
        enqueue(*this, *claim->owner_, claim->order_);
        mark_for_check();
    }
    ~RequeuedClaim() {
        leave_queue();
        close();
    }

    Claim* claim;

private:
    [[nodiscard]] bool over() override { return ClaimRequest::over(); }
    void on_due() override {
        Claim& regained = *claim;
        if (owner_->is_stretch_) regained.position_ = owner_->find_place(request(), marks_, nullptr).value_or(0);
        regained.resource_->hold(regained, {});
        regained.end_pause();  // Destroys this.
    }
    [[nodiscard]] std::string description() const override { return "its pre-empted claim"; }
    [[nodiscard]] std::string event_name() const override { return claim->owner_->name(); }
};

ClaimRequest::ClaimRequest(Resource& resource, const Request& request, Marks marks, Actor* requester)
    : QueuedClause(resource, resource.queue_, {request.priority}, request.quantity), marks_(marks),
      preempt_(request.preempt), if_preempted_(request.if_preempted), requester_(requester) {}

bool ClaimRequest::is_available() {
    return owner_->is_stretch_ ? owner_->has_place(*this) : owner_->can_grant(request(), requester_);
}

bool ClaimRequest::anything_left(double least) {
    return owner_->can_grant({least, rank().priority, owner_->has_preemptors_}, nullptr) || owner_->is_stretch_;
}

std::string ClaimRequest::describe(Wording /*wording*/) const {
    if (!alive()) return owner_name();
    std::string amount = owner_->amount(quantity());
    if (marks_.low == 0 && marks_.high == forever) return amount;
    return fmt::format("{} between {} and {}", amount, format_number(marks_.low), format_number(marks_.high));
}

void ClaimRequest::list_resources(std::vector<std::string>& names) const { names.push_back(owner_name()); }

void ClaimRequest::enqueue(Wait& wait, Actor& requester, std::uint64_t order) {
    if (!alive()) return;
    requester_ = &requester;
    unchain();
    Control::attach(requester, *this);
    owner_->largest_wanted_ = std::max(owner_->largest_wanted_, quantity());
    join(wait, order);
}

ClaimClause::ClaimClause(Resource& resource, const Request& request, Marks marks)
    : ClaimRequest(resource, request, marks,
                   running_kernel != nullptr ? Control::actor(running_kernel->current) : nullptr) {
    if (request.preempt) resource.has_preemptors_ = true;
    if (!is_quantity(request.quantity)) {
        fail_here(fmt::format("a claim on {} needs a quantity of 0 or more, not {}", resource.watched_name(),
                              request.quantity),
                  {});
    }
    if (resource.is_stretch_) [[unlikely]]
        check_place();
    expect_use();
}

[[gnu::cold]] void ClaimClause::check_place() {
    const Actor* const requester = running_kernel != nullptr ? Control::actor(running_kernel->current) : nullptr;
    if (const std::optional<Marks> booked =
            requester != nullptr ? owner_->place_booked_for(*requester) : std::nullopt) {
        marks_ = *booked;
        set_rank(rank(), marks_.high - marks_.low);
    }
    owner_->require_place(quantity(), marks_);
}

Claim ClaimClause::complete() {
    unchain();
    if (owner_->is_stretch_) [[unlikely]]
        return owner_->grant_place(request(), marks_, take_waiting_time());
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
    if (listed() || requeued_) release({});
}

void Claim::take_over(Claim& other) noexcept {
    resource_ = other.resource_;
    owner_ = other.owner_;
    request_ = other.request_;
    order_ = other.order_;
    position_ = other.position_;
    lost_ = other.lost_;
    requeued_ = std::move(other.requeued_);
    if (requeued_) requeued_->claim = this;
    if (other.listed()) resource_->holders_.replace(other, *this);
    if (other.chained()) Control::attach(*owner_, *this);
    other.unchain();
}

void Claim::pause(Site site) {
    Control::pause(*owner_, site);
    requeued_ = std::make_unique<detail::RequeuedClaim>(*this);
}

void Claim::end_pause() {
    requeued_.reset();
    Control::end_pause(*owner_);
}

void Claim::release(Site site) {
    unchain();
    if (requeued_) end_pause();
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
    if (requeued_) requeued_->set_rank(rank(), quantity());
}

}  // namespace hawser
