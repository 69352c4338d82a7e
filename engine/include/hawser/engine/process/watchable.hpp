// Watchable objects and watched lists: how a change finds the conditions that depend on it.
#pragma once

#include <forward_list>
#include <hawser/engine/detail/kernel/condition.hpp>

namespace hawser {
class Watchable;
}

namespace hawser::detail {

/// Counts this thread's changes to watchable things, so that `standby` can tell work from a mere look.
inline constinit thread_local std::uint64_t changes_made = 0;

/// A condition with a watched list. The tie lasts while the wait is frozen, so that destructions are still heard.
class Watcher {
protected:
    enum class Verdict : std::uint8_t {
        open,
        unmet,  ///< The condition may read a destroyed object, so it is skipped until another watched object changes.
        met,    ///< The condition held just before a watched object was destroyed.
    };

    Watcher() = default;
    explicit Watcher(bool is_list) : is_list_(is_list) {}
    ~Watcher() = default;

    Wait* wait_ = nullptr;  ///< Null while the wait is frozen.
    Verdict verdict_ = Verdict::open;

private:
    friend Watchable;

    /// Evaluates the condition while a changed object is being destroyed.
    [[nodiscard]] virtual bool is_met_before_destruction() { return false; }
    /// Called for a change while `wait_` is null.
    virtual void hear() {}

    bool is_list_ = false;  // Spares a WatchList the virtual call.
};

class Watch : public ChainLink<Watch> {
public:
    explicit Watch(const Watchable& watched) : watched_(&watched) {}
    Watch(const Watch& other) noexcept : ChainLink(other), watched_(other.watched_) {}

    void begin(Watcher& watcher);

    [[nodiscard]] const Watchable* watched() const { return watched_; }

private:
    friend Watchable;

    const Watchable* watched_;
    Watcher* watcher_;  // Set by `begin`.
};

}  // namespace hawser::detail

namespace hawser {

/// A base for state that conditions can watch: call `changed` after every change.
class Watchable {
public:
    Watchable() = default;
    Watchable(const Watchable& /*other*/) noexcept {}
    Watchable& operator=(const Watchable&) = delete;

    [[nodiscard]] virtual std::string watched_name() const { return "a variable"; }

protected:
    ~Watchable() { dismiss_watchers(); }

    /// Call first in the destructor, so that watchers can still see the last change.
    void dismiss_watchers() const {
        while (!watches_.empty()) dismiss(watches_.front());
    }

    [[nodiscard]] bool has_watchers() const { return !watches_.empty(); }
    void changed() const {
        ++detail::changes_made;
        if (!watches_.empty()) notify_watchers();
    }

private:
    friend detail::Watch;

    void notify_watchers() const;
    static void dismiss(detail::Watch& watch);

    mutable detail::Chain<detail::Watch> watches_;
};

/// Changes whenever one of its members does: a watched list that is made once, of any length.
class WatchList final : public Watchable, detail::Watcher {
public:
    explicit WatchList(std::string name = "a list") : Watcher(true), name_(std::move(name)) {}
    WatchList(const WatchList&) = delete;
    ~WatchList() { dismiss_watchers(); }

    /// The list or the member may be destroyed first. Lists may hold lists, but not in a cycle.
    void add(const Watchable& member) { members_.emplace_front(member).begin(*this); }
    [[nodiscard]] std::uint64_t changes() const { return changes_; }
    [[nodiscard]] std::string watched_name() const override { return name_; }

private:
    friend Watchable;

    std::string name_;
    std::forward_list<detail::Watch> members_;
    std::uint64_t changes_ = 0;
};

inline void detail::Watch::begin(Watcher& watcher) {
    watcher_ = &watcher;
    if (watched_ != nullptr && !chained()) watched_->watches_.push(*this);
}

}  // namespace hawser
