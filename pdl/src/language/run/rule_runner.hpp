// Runs a method of the model for the C++ code that calls it as a rule.
#pragma once

#include <deque>
#include "language/run/interpreter.hpp"
#include "language/run/wake_time_search.hpp"

namespace hawser::language {

class RuleRunner {
public:
    RuleRunner(World& its_world, const RuleCode& its_rule) : world(its_world), rule(its_rule) {}

    [[nodiscard]] double number(SimElement& owner, Rule::Arguments arguments, std::optional<double> limit);
    [[nodiscard]] bool holds(SimElement& owner, Rule::Arguments arguments);
    [[nodiscard]] bool changes_with_time(SimElement& owner, Rule::Arguments arguments);

    World& world;
    const RuleCode& rule;

private:
    /// One call, which then stands as a condition that holds when the answer differs.
    struct Question {
        Question(World& world, const RuleCode& rule);

        Interpreter test;
        ClockWaiter waiter{test};
    };

    Question& ask(SimElement& owner, Rule::Arguments arguments);
    /// Notes the answer in the question.
    bool truth_of(Question& question) const;
    [[noreturn]] void fail_answer(const Question& question, std::string_view wanted) const;

    Evaluation evaluation_;
    std::deque<Question> questions_;
    std::size_t followed_ = 0;  // So many of the questions were asked in this event, and depend on the clock.
    std::uint64_t event_ = 0;
};

}  // namespace hawser::language
