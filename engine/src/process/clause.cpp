#include <hawser/engine/process/clause.hpp>

namespace hawser {

void detail::ProcessWait::fail_empty_handed() const {
    throw WaitEnded(Control::kernel(*actor_).locate(
        "it lost a claim or was resumed while waiting for " + description() +
        ", and has nothing to go on with; wrap the wait in within(forever, ...), or catch hawser::WaitEnded"));
}

void detail::check_spinning(Site site) { running_kernel->check_spinning(UINT16_MAX + 1, site); }

void Watchable::tell_watchers() const {
    for (const detail::Watch& watch : watches_) {
        detail::Watcher& watcher = *watch.watcher_;
        if (watcher.verdict_ == detail::Watcher::Verdict::unmet) watcher.verdict_ = detail::Watcher::Verdict::open;
        watcher.wait_ != nullptr ? watcher.wait_->suspect() : watcher.hear();
    }
}

void Watchable::dismiss(detail::Watch& watch) {
    watch.unchain();
    watch.watched_ = nullptr;
    detail::Watcher& watcher = *watch.watcher_;
    if (watcher.verdict_ != detail::Watcher::Verdict::open) return;
    const bool has_news = watcher.wait_ != nullptr && watcher.wait_->on_calendar();
    watcher.verdict_ =
        has_news && watcher.take_last_look() ? detail::Watcher::Verdict::met : detail::Watcher::Verdict::unmet;
}

}  // namespace hawser
