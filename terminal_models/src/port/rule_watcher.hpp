// A model's own rule may depend on anything. So while a decision rests on its answers, they are asked for again after
// every event.
#pragma once

#include <hawser/terminal_models/port/job.hpp>

namespace hawser::port {

class RuleWatcher final : public SimElement {
public:
    /// Gives `news` when an answer has changed.
    explicit RuleWatcher(const Signal& news) : news_(news) { start(Site{}); }

    /// Call it before a decision.
    void forget() {
        answers_.clear();
        is_watching_ = false;
    }
    bool ask(std::function<bool()> question) {
        const bool answer = question();
        answers_.push_back({std::move(question), answer});
        return answer;
    }
    /// Call it after the last decision of an instant.
    void watch() {
        is_watching_ = !answers_.empty();
        if (is_watching_) begun_.give();
    }

private:
    struct Answer {
        std::function<bool()> question;
        bool given;
    };

    Process process() override {
        const auto has_changed = [](const Answer& answer) { return answer.question() != answer.given; };
        while (true) {
            co_await advance_until([this] { return is_watching_; }, begun_);
            co_await advance_while([&] { return is_watching_ && std::ranges::none_of(answers_, has_changed); });
            if (std::exchange(is_watching_, false)) news_.give();
        }
    }

    const Signal& news_;
    Signal begun_{"a vehicle that a rule holds back"};
    std::vector<Answer> answers_;
    bool is_watching_ = false;
};

}  // namespace hawser::port
