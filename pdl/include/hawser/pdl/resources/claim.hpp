// What a process asks of a resource, and what it then holds.
#pragma once

#include <cstdint>
#include <hawser/pdl/clauses/advance.hpp>
#include <hawser/pdl/detail/clauses/line.hpp>
#include <memory>
#include <string>

namespace hawser {

class Resource;

/// What becomes of a process whose claim is taken from it.
enum class IfPreempted : std::uint8_t {
    pause,  ///< It is interrupted, and proceeds when its claim has come through the line again.
    abort,  ///< Its present wait ends at once, and `Claim::lost()` is true.
};

struct Request {
    double quantity = 1;
    int priority = 0;      ///< Lower goes first.
    bool preempt = false;  ///< May take the claims of lower priority, the least urgent and latest first.
    IfPreempted if_preempted = IfPreempted::pause;
};

namespace detail {
class Comeback;
class Deadlocks;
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
    /// Gives back this much, and keeps the rest.
    void release_part(double quantity, Site site = Site::here());
    [[nodiscard]] bool held() const { return listed(); }
    [[nodiscard]] bool lost() const { return lost_; }
    [[nodiscard]] double quantity() const { return request_.quantity; }

private:
    friend Resource;
    friend detail::Comeback;
    friend detail::Deadlocks;
    friend detail::List<Claim>;
    friend detail::Ranked<Claim>;

    Claim(Resource& resource, Actor& owner, const Request& request, std::uint64_t order);
    [[nodiscard]] detail::Rank rank() const { return {request_.priority, order_}; }
    void pause(Site site);
    void end_pause();
    void take_over(Claim& other) noexcept;
    void process_ended() override { release({}); }

    Resource* resource_ = nullptr;
    Actor* owner_ = nullptr;
    Request request_;
    std::uint64_t order_ = 0;  // Of its first grant.
    bool lost_ = false;
    std::unique_ptr<detail::Comeback> comeback_;  // While it is paused and in line again.
};

namespace detail {

/// A place in the line of a resource. It is attached to its element, so that it can be found from there.
class Demand : public InLine<Demand, Resource>, public Attachment {
public:
    [[nodiscard]] bool supplied() final;
    [[nodiscard]] bool hopeless() const { return stuck_; }
    [[nodiscard]] std::string describe(Wording wording) const;
    void list_resources(std::vector<std::string>& names) const;

protected:
    Demand(Resource& resource, const Request& request, Actor* requester);
    Demand(const Demand&) = default;
    ~Demand() = default;

    /// With the priority that it has now.
    [[nodiscard]] Request request() const { return {quantity(), rank().priority, preempt_, if_preempted_}; }
    void line_up(Wait& wait, Actor& requester, std::uint64_t order = UINT64_MAX);

    bool preempt_;

private:
    friend Resource;
    friend Deadlocks;

    [[nodiscard]] bool anything_left(double least) final;
    void process_ended() final {}

    IfPreempted if_preempted_;
    bool stuck_ = false;
    Actor* requester_;  // Never pre-empts itself.
};

class HAWSER_CLAUSE Claiming final : public Demand {
public:
    Claiming(Resource& resource, const Request& request);

    [[nodiscard]] bool over() {
        note_use();
        return Demand::over();
    }
    void begin(Wait& wait) { line_up(wait, static_cast<ProcessWait&>(wait).actor()); }
    void enrol(Party& party) {
        if (preempt_) party.set_unique();  // What it can take depends on who asks.
        party.add(*this);
    }
    void abandoned() { unchain(); }
    Claim complete();
};

}  // namespace detail

}  // namespace hawser
