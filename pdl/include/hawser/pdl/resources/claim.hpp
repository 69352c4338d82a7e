// Claims on a resource: the request, the clause that waits, and the Claim that is held.
#pragma once

#include <cstdint>
#include <hawser/pdl/clauses/advance.hpp>
#include <hawser/pdl/detail/clauses/wait_queue.hpp>
#include <memory>
#include <string>

namespace hawser {

class Resource;

enum class IfPreempted : std::uint8_t {
    pause,  ///< The process is interrupted, and proceeds when its claim is granted again.
    abort,  ///< The present wait ends at once, and `Claim::lost()` is true.
};

struct Request {
    double quantity = 1;
    int priority = 0;      ///< Lower goes first.
    bool preempt = false;  ///< May take the claims of lower priority, the least urgent and latest first.
    IfPreempted if_preempted = IfPreempted::pause;
};

namespace detail {
class RequeuedClaim;
class DeadlockSearch;

/// The part of a stretch in which a claim must lie.
struct Marks {
    double low = 0;
    double high = forever;
};
}  // namespace detail

/// Holds a quantity until `release`, the end of its scope, or the end of the process that made it.
class [[nodiscard("a claim is released at once unless you keep it in a variable")]] Claim final
    : public detail::Attachment,
      detail::ListLink<Claim> {
public:
    Claim() noexcept;
    Claim(Claim&& other) noexcept;
    Claim& operator=(Claim&& other) noexcept;
    ~Claim();

    void release(Site site = Site::here());
    void release_part(double quantity, Site site = Site::here());
    [[nodiscard]] bool held() const { return listed(); }
    [[nodiscard]] bool lost() const { return lost_; }
    [[nodiscard]] double quantity() const { return request_.quantity; }
    /// Where a claim on a stretch begins.
    [[nodiscard]] double position() const { return position_; }

private:
    friend Resource;
    friend detail::RequeuedClaim;
    friend detail::DeadlockSearch;
    friend detail::List<Claim>;
    friend detail::PriorityList<Claim>;

    Claim(Resource& resource, Actor& owner, const Request& request, std::uint64_t order);
    [[nodiscard]] detail::Rank rank() const { return {request_.priority, order_}; }
    void pause(Site site);
    void end_pause();
    void take_over(Claim& other) noexcept;
    void process_ended() override { release({}); }

    Resource* resource_ = nullptr;
    Actor* owner_ = nullptr;
    Request request_;
    std::uint64_t order_ = 0;  // The sequence number of the first grant.
    double position_ = 0;
    bool lost_ = false;
    std::unique_ptr<detail::RequeuedClaim> requeued_;  // Set while the claim is pre-empted and queued again.
};

namespace detail {

/// An entry in a resource's queue. The attachment lets the entry be found from its element.
class ClaimRequest : public QueuedClause<ClaimRequest, Resource>, public Attachment {
public:
    [[nodiscard]] bool is_available() final;
    [[nodiscard]] bool is_deadlocked() const { return stuck_; }
    [[nodiscard]] std::string describe(Wording wording) const;
    void list_resources(std::vector<std::string>& names) const;

protected:
    ClaimRequest(Resource& resource, const Request& request, Marks marks, Actor* requester);
    ClaimRequest(const ClaimRequest&) = default;
    ~ClaimRequest() = default;

    [[nodiscard]] Request request() const { return {quantity(), rank().priority, preempt_, if_preempted_}; }
    void enqueue(Wait& wait, Actor& requester, std::uint64_t order = UINT64_MAX);

    Marks marks_;
    bool preempt_;

private:
    friend Resource;
    friend DeadlockSearch;

    [[nodiscard]] bool anything_left(double least) final;
    void process_ended() final {}

    IfPreempted if_preempted_;
    bool stuck_ = false;
    Actor* requester_;  // An element never pre-empts itself.
};

class HAWSER_CLAUSE ClaimClause final : public ClaimRequest {
public:
    ClaimClause(Resource& resource, const Request& request, Marks marks = {});

    [[nodiscard]] bool over() {
        note_use();
        return ClaimRequest::over();
    }
    void begin(Wait& wait) { enqueue(wait, static_cast<ProcessWait&>(wait).actor()); }
    void add_to_joint_request(JointRequest& joint) {
        // What the claim can pre-empt depends on the requester.
        if (preempt_ || marks_.low > 0 || marks_.high != forever) joint.set_unique();
        joint.add(*this);
    }
    void abandoned() { unchain(); }
    Claim complete();

private:
    void check_place();
};

}  // namespace detail

}  // namespace hawser
