// The out-of-line parts of clause waits and watchable objects.
#include <hawser/engine/process/clause.hpp>

namespace hawser {

void detail::ProcessWait::fail_without_result() const {
    throw WaitEnded(Control::kernel(*actor_).locate(
        "it lost a claim or was resumed while waiting for " + description() +
        ", and has nothing to go on with; wrap the wait in within(forever, ...), or catch hawser::WaitEnded"));
}

void detail::check_spinning(Site site) { running_kernel->check_spinning(UINT16_MAX + 1, site); }

void Watchable::notify_watchers() const {
    for (auto next = watches_.begin(); next != watches_.end();) {
        detail::Watcher& watcher = *(*next).watcher_;
        ++next;
        if (watcher.is_list_) {
            auto& list = static_cast<WatchList&>(watcher);
            ++list.changes_;
            if (next == watches_.end()) {  // The usual case needs no recursion.
                next = list.watches_.begin();
            } else {
                list.notify_watchers();
            }
            continue;
        }
        if (watcher.verdict_ == detail::Watcher::Verdict::unmet) watcher.verdict_ = detail::Watcher::Verdict::open;
        watcher.wait_ != nullptr ? watcher.wait_->mark_for_check() : watcher.hear();
    }
}

void Watchable::dismiss(detail::Watch& watch) {
    watch.unchain();
    watch.watched_ = nullptr;
    detail::Watcher& watcher = *watch.watcher_;
    if (watcher.verdict_ != detail::Watcher::Verdict::open) return;
    const bool has_news = watcher.wait_ != nullptr && watcher.wait_->on_calendar();
    watcher.verdict_ = has_news && watcher.is_met_before_destruction() ? detail::Watcher::Verdict::met
                                                                       : detail::Watcher::Verdict::unmet;
}

}  // namespace hawser
