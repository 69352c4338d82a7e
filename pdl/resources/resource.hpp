// A resource has a capacity, of which processes claim a quantity for a while.
// Requests are served strictly by priority and then arrival: a large one is not overtaken by smaller ones.
#pragma once

#include <cstdint>
#include <hawser/engine/kernel/simulation.hpp>
#include <hawser/pdl/clauses/line.hpp>
#include <memory>
#include <string>

namespace hawser {

class Resource;

/// What becomes of a process whose claim is taken by a more urgent one.
enum class IfPreempted : std::uint8_t {
    pause,  ///< It is interrupted, and proceeds when its claim has come through the line again.
    abort,  ///< Its present wait ends at once, and `Claim::lost()` is true.
};

struct Request {
    double quantity = 1;
    std::int16_t priority = 0;  ///< Lower goes first.
    bool preempt = false;       ///< May take the claims of lower priority, the least urgent and latest first.
    IfPreempted if_preempted = IfPreempted::pause;
};

namespace detail {
class Claiming;
class Comeback;
}  // namespace detail

/// Holds a quantity until `release`, the end of its scope, or the end of the process that made it.
class [[nodiscard("a claim is released at once unless you keep it in a variable")]] Claim final
    : detail::Attachment,
      detail::ListLink<Claim> {
public:
    Claim() noexcept;
    Claim(Claim&& other) noexcept;
    Claim& operator=(Claim&& other) noexcept;
    ~Claim();

    void release(Site site = Site::here());
    [[nodiscard]] bool held() const { return listed(); }
    [[nodiscard]] bool lost() const { return lost_; }
    [[nodiscard]] double quantity() const { return request_.quantity; }

private:
    friend Resource;
    friend detail::Comeback;
    friend detail::List<Claim>;

    Claim(Resource& resource, Actor& owner, const Request& request);
    void release_pause();
    void take_over(Claim& other) noexcept;
    void process_ended() override { release({}); }

    Resource* resource_ = nullptr;
    Actor* owner_ = nullptr;
    Request request_;
    bool lost_ = false;
    std::unique_ptr<detail::Comeback> comeback_;  // While it is pre-empted and in line again.
};

class Resource : public Watchable, public Monitor {
public:
    explicit Resource(Simulation& sim, std::string name = {}, double capacity = 1);
    virtual ~Resource();

    /// `Claim claim = co_await crane.claim();`
    detail::Claiming claim(Request request = {});
    detail::Claiming claim(double quantity);

    /// Lowering it takes nothing from those who hold a claim.
    void set_capacity(double capacity, Site site = Site::here());
    [[nodiscard]] double capacity() const { return capacity_.value(); }
    [[nodiscard]] double in_use() const { return usage_.value(); }
    [[nodiscard]] double available() const { return capacity() > in_use() ? capacity() - in_use() : 0; }
    [[nodiscard]] std::size_t waiting() const { return static_cast<std::size_t>(line_length_.value()); }

    /// Use over capacity, both summed over time, with the claims that are still held.
    [[nodiscard]] double utilisation() const;
    [[nodiscard]] std::uint64_t preemptions() const { return preemptions_; }
    [[nodiscard]] TimeWeighted& usage() { return usage_; }
    [[nodiscard]] TimeWeighted& line_length() { return line_length_; }
    /// Of the requests that were granted.
    [[nodiscard]] Tally& waiting_times() { return waiting_times_; }

    [[nodiscard]] std::string watched_name() const override { return name().empty() ? "a resource" : name(); }

private:
    friend Claim;
    friend detail::Claiming;
    friend detail::Comeback;

    [[nodiscard]] bool fits(double quantity, double used) const;
    [[nodiscard]] bool can_grant(const Request& request, const Actor* requester) const;
    Claim grant(const Request& request, Time waited);
    void hold(Claim& claim, Site site);
    void let_go(Claim& claim, Action action, Site site);
    void preempt(Claim& victim, Site site);
    [[nodiscard]] std::string amount(double quantity) const;
    void reset() override { preemptions_ = 0; }
    void report(Figures& figures) const override;

    detail::Kernel* kernel_;
    TimeWeighted capacity_;
    TimeWeighted usage_;
    TimeWeighted line_length_;
    Tally waiting_times_;
    std::uint64_t preemptions_ = 0;
    detail::List<Claim> holders_;  // By priority, then time of grant.
    detail::Line line_{&line_length_};
};

namespace detail {

class HAWSER_CLAUSE Claiming : public InLine<Resource> {
public:
    Claiming(Resource& resource, const Request& request);

    [[nodiscard]] bool over() const { return alive() && place_.is_first() && owner_->can_grant(request_, requester_); }
    Claim complete() { return owner_->grant(request_, waited()); }
    [[nodiscard]] std::string describe(Wording /*wording*/) const {
        return alive() ? owner_->amount(request_.quantity) : owner_name();
    }

private:
    Request request_;
    const Actor* requester_;  // Never pre-empts itself.
};

}  // namespace detail

inline detail::Claiming Resource::claim(Request request) { return {*this, request}; }
inline detail::Claiming Resource::claim(double quantity) { return {*this, {.quantity = quantity}}; }

}  // namespace hawser
