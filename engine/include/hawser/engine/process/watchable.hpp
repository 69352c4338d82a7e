// Watched lists: how a change finds the conditions that it may concern.
#pragma once

#include <forward_list>
#include <hawser/engine/detail/kernel/condition.hpp>

namespace hawser {
class Watchable;
}

namespace hawser::detail {

/// Counts this thread's changes to watchable things, so that `standby` can tell work from a mere look.
inline constinit thread_local std::uint64_t changes_made = 0;

/// A condition with a watched list. It stays tied to that list while its wait is frozen, to learn of what is destroyed.
class Watcher {
protected:
    enum class Verdict : std::uint8_t {
        open,
        unmet,  ///< It may read what has been destroyed, so it is not asked until something else on its list changes.
        met,    ///< It was met just before that destruction.
    };

    ~Watcher() = default;

    Wait* wait_ = nullptr;  ///< Null while it is frozen.
    Verdict verdict_ = Verdict::open;

private:
    friend Watchable;

    /// Whether it is met, by something that has changed and is now being destroyed.
    [[nodiscard]] virtual bool take_last_look() { return false; }
    /// Of a change while it has no wait.
    virtual void hear() {}
};

/// Ties a watcher to one thing.
class Watch : public ChainLink<Watch> {
public:
    explicit Watch(const Watchable& watched) : watched_(&watched) {}
    Watch(const Watch& other) noexcept : ChainLink(other), watched_(other.watched_) {}

    void begin(Watcher& watcher);

    /// Null once that has been destroyed.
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
    /// Watchers stay with the original.
    Watchable(const Watchable& /*other*/) noexcept {}
    Watchable& operator=(const Watchable&) = delete;

    /// What lists of waiting processes call it.
    [[nodiscard]] virtual std::string watched_name() const { return "a variable"; }

protected:
    ~Watchable() { dismiss_watchers(); }

    /// Call it first in the destructor, so that those who watch can still see the last change.
    void dismiss_watchers() const {
        while (!watches_.empty()) dismiss(watches_.front());
    }

    void changed() const {
        ++detail::changes_made;
        if (!watches_.empty()) tell_watchers();
    }

private:
    friend detail::Watch;

    void tell_watchers() const;
    static void dismiss(detail::Watch& watch);

    mutable detail::Chain<detail::Watch> watches_;
};

/// Changes whenever one of its members does: a watched list that is made once, of any length.
class WatchList final : public Watchable, detail::Watcher {
public:
    explicit WatchList(std::string name = "a list") : name_(std::move(name)) {}
    WatchList(const WatchList&) = delete;
    ~WatchList() { dismiss_watchers(); }

    /// Either may be destroyed first. Lists may hold lists, but not in a ring.
    void add(const Watchable& member) { members_.emplace_front(member).begin(*this); }
    [[nodiscard]] std::uint64_t changes() const { return changes_; }
    [[nodiscard]] std::string watched_name() const override { return name_; }

private:
    void hear() override {
        ++changes_;
        changed();
    }

    std::string name_;
    std::forward_list<detail::Watch> members_;
    std::uint64_t changes_ = 0;
};

inline void detail::Watch::begin(Watcher& watcher) {
    watcher_ = &watcher;
    if (watched_ != nullptr && !chained()) watched_->watches_.push(*this);
}

}  // namespace hawser
