#include "language/run/rule_runner.hpp"

namespace hawser::language {

namespace {

Value value_of(World& world, const Scalar& scalar) {
    if (SimElement* const* const element = std::get_if<SimElement*>(&scalar))
        return *element != nullptr ? world.objects.of(**element).as_element() : Value{};
    if (const bool* const truth = std::get_if<bool>(&scalar)) return Value::boolean(*truth);
    if (const double* const number = std::get_if<double>(&scalar)) return Value::number(*number);
    if (const auto* const text = std::get_if<std::string>(&scalar)) return Value::text(*text);
    return {};
}

}  // namespace

RuleRunner::Question::Question(World& world, const RuleCode& rule) : test(world, world.main(), rule.test) {
    test.await(rule.condition, rule.declaration->name);
}

RuleRunner::Question& RuleRunner::ask(SimElement& owner, Rule::Arguments arguments) {
    if (const std::uint64_t event = world.kernel.outermost().events(); std::exchange(event_, event) != event)
        followed_ = 0;
    if (followed_ == questions_.size()) questions_.emplace_back(world, rule);
    Question& question = questions_[followed_];
    question.waiter.last_event = 0;
    const Routine& method = world.code.routines[rule.method];
    if (method.owner != root_class) question.test.self() = world.objects.of(owner).as_element();
    Register place = 1;
    for (const Scalar& argument : std::span{arguments.begin(), method.arguments.size()})
        question.test.at(place++) = value_of(world, argument);
    question.test.at(place) = Value::boolean(false);
    static_cast<void>(question.test.wait_is_over(evaluation_));
    return question;
}

double RuleRunner::number(SimElement& owner, Rule::Arguments arguments, std::optional<double> limit) {
    const Question& question = ask(owner, arguments);
    const Value& answer = question.test.at(rule.answer);
    if (!answer.is_numeric()) fail_answer(question, "a number");
    if (limit && !(answer.number() > *limit)) fail_answer(question, "a number above " + format_number(*limit));
    return answer.number();
}

bool RuleRunner::truth_of(Question& question) const {
    const Value& answer = question.test.at(rule.answer);
    if (!answer.is_numeric() || (answer.number() != 0 && answer.number() != 1)) fail_answer(question, "True or False");
    const bool truth = answer.number() != 0;
    question.test.at(static_cast<Register>(world.code.routines[rule.method].arguments.size() + 1)) =
        Value::boolean(truth);
    return truth;
}

bool RuleRunner::holds(SimElement& owner, Rule::Arguments arguments) {
    Question& question = ask(owner, arguments);
    if (evaluation_.is_nonlinear || evaluation_.alarm != forever) {
        ++followed_;
        question.waiter.last_event = event_;
        question.waiter.follow(world.kernel, true);
    }
    return truth_of(question);
}

bool RuleRunner::changes_with_time(SimElement& owner, Rule::Arguments arguments) {
    Question& question = ask(owner, arguments);
    static_cast<void>(truth_of(question));
    return ends_with_time(question.test);
}

void RuleRunner::fail_answer(const Question& question, std::string_view wanted) const {
    std::string subjects;
    for (Register place = 1; place <= world.code.routines[rule.method].arguments.size(); ++place) {
        const Value& argument = question.test.at(place);
        if (argument.is_reference()) subjects += (subjects.empty() ? " for " : " and ") + describe(argument);
    }
    const Value& answer = question.test.at(rule.answer);
    if (answer.kind() == Value::Kind::none)
        question.test.fail("it ends without a result{}; let it Return {} in every case", subjects, wanted);
    question.test.fail("its result{} is {}; let it Return {}", subjects, describe(answer), wanted);
}

}  // namespace hawser::language
