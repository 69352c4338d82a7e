// Sample, distributions as values, Write and Report.

#include <algorithm>
#include <hawser/engine/detail/random/sampler.hpp>
#include <ostream>
#include "language/compile/tables.hpp"
#include "language/run/interpreter.hpp"

namespace hawser::language {

namespace {

using Kind = Value::Kind;

bool identical(const Value& a, const Value& b) {
    if (a.kind() != b.kind()) return false;
    if (a.kind() == Kind::distribution) return &a.as<Chance>() == &b.as<Chance>();
    return a.is_numeric() ? a.number() == b.number() : a.kind() == Kind::text && a.text() == b.text();
}

}  // namespace

Stream& Interpreter::stream() {
    std::optional<Stream>& own = world_.draws[current_->index].stream;
    if (!own) [[unlikely]]
        own = world_.sim.stream(code_.draws[current_->index].stream);
    return *own;
}

double Interpreter::sample_family() {
    constexpr std::size_t most_parameters = 8;
    std::array<double, most_parameters> numbers;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    std::size_t count = 0;
    for (const Value& value : operands())
        numbers.at(count++) = value.is_numeric() ? value.number() : listed_number(value);
    return code_.draws[current_->index].family->sample(stream(), {numbers.data(), count});
}

Value Interpreter::sample() {
    const Value& source = operand(Side::b);
    if (source.is_numeric()) return Value::number(source.number());
    if (source.kind() == Kind::distribution) {
        return Value::number(source.as<Chance>().distribution.sample(stream(), world_.kernel.now));
    }
    if (source.kind() == Kind::text) {
        World::DrawState& state = world_.draws[current_->index];
        if (state.arguments.empty() || !identical(state.arguments.front(), source)) {
            state.made = Value::holding(
                Kind::distribution, std::make_unique<Chance>(Distribution::parse(source.text()), source.text(), false));
            state.arguments.assign(1, source);
        }
        return Value::number(state.made.as<Chance>().distribution.sample(stream(), world_.kernel.now));
    }
    const ModelSet& from = set(Side::b);
    if (from.empty())
        fail(fmt::format("{0} is empty, so Sample has no choice; test {0}.IsNotEmpty first", quote(Side::b)));
    const std::int64_t position = stream().uniform_int(0, static_cast<std::int64_t>(from.size()) - 1);
    spend(static_cast<std::size_t>(position));
    SimElement* chosen = &from.first();
    for (std::int64_t i = 0; i < position; ++i) chosen = from.successor(*chosen);
    return reference_to(chosen);
}

// A table is built once, for as long as its arguments stay the same.
Value Interpreter::distribution() {
    World::DrawState& state = world_.draws[current_->index];
    const std::span<const Value> given = operands();
    for (const Value& value : given) {
        if (is_moving(value)) settled(value);
    }
    if (std::equal(given.begin(), given.end(), state.arguments.begin(), state.arguments.end(), identical))
        return state.made;

    constexpr std::size_t cost_per_argument = 100;
    spend(cost_per_argument * given.size());
    const Draw& draw = code_.draws[current_->index];
    const bool by_period = draw.table == Draw::Table::by_period;
    std::vector<double> numbers;
    std::vector<Distribution> parts;
    std::string text = draw.name + "(";
    for (std::size_t i = 0; i < given.size(); ++i) {
        const bool ends_pair = draw.family == nullptr && i % 2 == 1;
        const bool is_part = by_period && given[i].kind() == Kind::distribution && ends_pair;
        if (is_part && given[i].as<Chance>().by_period)
            fail("one ByPeriod cannot stand inside another; list all periods in one");
        numbers.push_back(is_part ? 0 : listed_number(given[i]));
        if (by_period && ends_pair) {
            parts.push_back(is_part ? given[i].as<Chance>().distribution : Distribution::constant(numbers.back()));
        }
        const bool is_cycle = draw.family == nullptr && !ends_pair && i + 1 == given.size();
        if (i > 0) text += ends_pair ? ": " : ", ";
        text += (is_cycle ? "cycle: " : "") + to_string(given[i]);
    }
    state.made = Value::holding(Kind::distribution,
                                std::make_unique<Chance>(distribution_of(draw, numbers, parts), text + ")", by_period));
    state.arguments.assign(given.begin(), given.end());
    return state.made;
}

std::string Interpreter::text_of(const Value& value) const {
    if (is_moving(value)) settled(value);
    if (value.is_reference() && !is_alive(value)) {
        fail(fmt::format("{} is given {}; take what is needed from it before it is destroyed",
                         code_.source.quote(written().whole), in_words(value)));
    }
    return to_string(value);
}

void Interpreter::doubt_early_result() {
    if (!world_.would_end_too_soon()) return;
    for (const Instruction* one = current_; one > instructions_ && one->line == current_->line; --one) {
        const bool is_counter = one->op == Op::get_global && code_.globals[one->index].role == Variable::Role::counter;
        const bool is_statistic = one->op == Op::ask && static_cast<Word>(one->index) > Word::waiting;
        if (!is_counter && !is_statistic && one->op != Op::ask_average && one->op != Op::set_figure) continue;
        world_.doubt(written().whole,
                     "this result is taken before anything has happened; put an Advance before it, or make it a KPI");
    }
}

void Interpreter::write() {
    doubt_early_result();
    std::string line;
    for (const Value& value : operands()) {
        if (&value != operands().data()) line += ' ';
        line += text_of(value);
    }
    constexpr std::size_t cost = 300;
    spend(cost + (4 * line.size()));
    world_.out << line + '\n';
    world_.sim.observe(line);
    if (world_.kernel.tracer != nullptr) world_.kernel.trace(subject(), Action::note, {.text = line}, site());
}

void Interpreter::write_to() {
    std::vector<Value> values;
    for (const Value& value : operands()) {
        const bool is_array = value.kind() == Kind::thing && value.as<Thing>().sort == Sort::array;
        for (const Value& item : is_array ? value.as<Thing>().items() : std::span{&value, 1})
            values.push_back(item.is_numeric() ? item : Value::text(text_of(item)));
    }
    constexpr std::size_t cost = 300;
    spend(cost + (cost * world_.written_files.write(current_->index, values) / 100));
}

Value Interpreter::read() {
    DataFile& file = world_.data_file(current_->index);
    Value value = file.next();
    if (const auto doubt = file.take_doubt()) world_.doubt(written().whole, *doubt);
    return value;
}

void Interpreter::report() {
    doubt_early_result();
    const std::span<const Value> given = operands();
    constexpr std::size_t cost = 50;
    spend(cost);
    const Figure figure{text_of(given[0]), listed_number(given[1]), given.size() > 2 ? text_of(given[2]) : ""};
    if (world_.report_kpi(figure) && position() >= code_.routines[code_.report_kpis].end) {
        world_.doubt(written().whole,
                     fmt::format("\"{}\" is reported again, and only its last value counts; for a mean, "
                                 "declare a Tally and Add each value to it",
                                 figure.name));
    }
}

}  // namespace hawser::language
