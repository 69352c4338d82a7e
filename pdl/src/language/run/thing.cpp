#include "language/run/thing.hpp"
#include <cmath>
#include <hawser/engine/devs/coupled.hpp>
#include <hawser/engine/text/words.hpp>
#include "language/run/world.hpp"

namespace hawser::language {

namespace {

Value count_of(std::uint64_t count) { return Value::number(static_cast<double>(count)); }

std::string monitor_name(const Thing::Label& label) { return label.is_reported ? label.name : ""; }

double checked_capacity(const std::string& name, double capacity) {
    if (capacity >= 0) return capacity;
    throw InputError(fmt::format("{} needs a capacity of 0 or more, not {}", name, format_number(capacity)));
}

double checked_amount(const std::string& name, double amount, double most) {
    if (amount >= 0 && amount <= most && amount != forever) return amount;
    throw InputError(
        fmt::format("{} takes amounts from 0 to its capacity of {}, not {}; give less, or raise the capacity", name,
                    format_number(most), format_number(amount)));
}

double checked_observation(const std::string& name, double value) {
    if (std::isfinite(value)) return value;
    throw InputError(fmt::format("{} is given {}; only finite numbers can be averaged", name, value));
}

bool keep_histogram(Statistic& statistic, std::span<const double> shape) {
    constexpr double most_bins = 1000;
    if (shape.empty()) return false;
    const bool has_width = std::isfinite(shape[1] - shape[0]) && shape[0] < shape[1];
    if (!has_width || shape[2] < 1 || shape[2] > most_bins || shape[2] != std::floor(shape[2]))
        throw InputError("a histogram needs a low end, a higher end and 1 to 1000 bins, as in Tally(0, 10, 20)");
    statistic.keep_histogram(shape[0], shape[1], static_cast<std::size_t>(shape[2]));
    return true;
}

std::optional<Value> ask_statistic(const Statistic& statistic, bool has_histogram, Word word, double percent) {
    if (word == Word::percentile) {
        if (percent >= 0 && percent <= 100) return Value::number(statistic.percentile(percent));
        throw InputError("Percentile needs a percentage from 0 to 100, as in Percentile(95)");
    }
    if (word != Word::histogram) return std::nullopt;
    if (!has_histogram)
        throw InputError("this keeps no histogram; declare it with low, high and bins, as Tally(0, 10, 20)");
    std::string chart = statistic.histogram().text();
    if (chart.ends_with('\n')) chart.pop_back();
    return Value::text(std::move(chart));
}

}  // namespace

Thing::Thing(Sort its_sort, const Label& label, std::size_t size)
    : sort(its_sort), origin(label.origin), name(label.name), world_(label.world), size_(size) {
    world_.take_room(size);
}

Thing::~Thing() { world_.give_room(size_); }

std::optional<Value> Thing::ask(Word word, double /*argument*/) const {
    return word == Word::length && sort >= Sort::array ? std::optional{count_of(items().size())} : std::nullopt;
}

std::string Thing::text() const {
    constexpr std::size_t longest = 100'000;
    if (sort != Sort::array) return name;
    std::string shown;
    for (const Value& item : items()) {
        if (&item != items().data()) shown += ' ';
        shown += to_string(item);
        if (shown.size() > longest) return shown + " ...";
    }
    return shown;
}

std::string Thing::in_words() const { return fmt::format("{} ({})", world_.code.describe({sort}), name); }

ResourceThing::ResourceThing(const Label& label, double capacity)
    : Thing(Sort::resource, label), resource(label.world.sim, label, checked_capacity(label.name, capacity)) {}

std::optional<Value> ResourceThing::ask(Word word, double /*argument*/) const {
    switch (word) {
        case Word::capacity: return Value::number(resource.capacity());
        case Word::in_use: return Value::number(resource.in_use());
        case Word::available: return Value::number(resource.available());
        case Word::waiting: return count_of(resource.waiting());
        case Word::utilisation: return Value::number(resource.utilisation());
        case Word::mean_waiting: return Value::number(resource.line_length().mean());
        case Word::mean_wait: return Value::number(resource.waiting_times().mean());
        case Word::max_wait: return Value::number(resource.waiting_times().max());
        case Word::granted: return count_of(resource.waiting_times().count());
        case Word::preemptions: return count_of(resource.preemptions());
        default: return std::nullopt;
    }
}

bool ResourceThing::tell(Word word, double argument) {
    if (word == Word::set) resource.set_capacity(checked_capacity(name, argument));
    return word == Word::set;
}

LevelThing::LevelThing(const Label& label, double capacity, double amount)
    : Thing(Sort::level, label), level(label.world.sim, monitor_name(label), capacity,
                                       checked_amount(label.name, amount, checked_capacity(label.name, capacity))),
      highest_capacity(capacity) {}

std::optional<Value> LevelThing::ask(Word word, double /*argument*/) const {
    switch (word) {
        case Word::amount: return Value::number(level.amount());
        case Word::room: return Value::number(level.room());
        case Word::capacity: return Value::number(level.capacity());
        case Word::mean: return Value::number(level.amounts().mean());
        case Word::min: return Value::number(level.amounts().min());
        case Word::max: return Value::number(level.amounts().max());
        case Word::total_put: return Value::number(level.total_put());
        case Word::total_got: return Value::number(level.total_got());
        default: return std::nullopt;
    }
}

bool LevelThing::tell(Word word, double argument) {
    if (word == Word::set) {
        level.set_capacity(checked_capacity(name, argument));
        highest_capacity = std::max(highest_capacity, argument);
        return true;
    }
    constexpr Priority ahead_of_all{INT32_MIN};
    const double amount = checked_amount(name, argument, forever);
    if (word == Word::add ? level.try_put(amount, ahead_of_all) : level.try_get(amount, ahead_of_all)) return true;
    if (word == Word::add) {
        throw InputError(
            fmt::format("{0} has room for {1}, not for {2}; add Min({2}, {0}.Room), or wait with Put({0}, {2})", name,
                        format_number(level.room()), format_number(amount)));
    }
    throw InputError(fmt::format("{0} holds {1}, not {2}; take Min({2}, {0}.Amount), or wait with Get({0}, {2})", name,
                                 format_number(level.amount()), format_number(amount)));
}

TallyThing::TallyThing(const Label& label, std::span<const double> histogram)
    : Thing(Sort::tally, label), Monitor(label.world.sim, {}), tally_(label.world.sim, monitor_name(label)),
      has_histogram_(keep_histogram(tally_, histogram)) {}

std::optional<Value> TallyThing::ask(Word word, double argument) const {
    switch (word) {
        case Word::count: return count_of(tally_.count());
        case Word::sum: return Value::number(tally_.sum());
        case Word::mean: return Value::number(tally_.mean());
        case Word::min: return Value::number(tally_.min());
        case Word::max: return Value::number(tally_.max());
        case Word::deviation: return Value::number(tally_.standard_deviation());
        case Word::variance: return Value::number(tally_.variance());
        default: return ask_statistic(tally_, has_histogram_, word, argument);
    }
}

bool TallyThing::tell(Word word, double argument) {
    constexpr std::size_t most_kept = 1'000'000;
    if (word != Word::add) return false;
    tally_.add(checked_observation(name, argument));
    if (world_.is_recorded && !tally_.name().empty() && first_values.size() < most_kept)
        first_values.push_back(argument);
    return true;
}

TimeWeightedThing::TimeWeightedThing(const Label& label, std::span<const double> histogram, double value)
    : Thing(Sort::time_weighted, label),
      values_(label.world.sim, monitor_name(label), checked_observation(name, value)),
      has_histogram_(keep_histogram(values_, histogram)) {}

std::optional<Value> TimeWeightedThing::ask(Word word, double argument) const {
    switch (word) {
        case Word::value: return Value::number(values_.value());
        case Word::mean: return Value::number(values_.mean());
        case Word::min: return Value::number(values_.min());
        case Word::max: return Value::number(values_.max());
        case Word::integral: return Value::number(values_.integral());
        default: return ask_statistic(values_, has_histogram_, word, argument);
    }
}

bool TimeWeightedThing::tell(Word word, double argument) {
    if (word != Word::set) return false;
    values_.set(checked_observation(name, argument));
    signal_.changed();
    return true;
}

ArrayThing::ArrayThing(const Label& label, std::size_t row_count, std::size_t column_count)
    : Thing(Sort::array, label, 1 + (row_count * std::max<std::size_t>(column_count, 1))), rows(row_count),
      columns(column_count), values_(rows * std::max<std::size_t>(columns, 1)) {}

ArrayThing::~ArrayThing() {
    for (const Value& set : own_sets) world_.destroy_set(set);
}

void ArrayThing::set(std::size_t place, const Value& value) {
    values_[place] = value;
    signal_.changed();
}

PortThing::PortThing(const Label& label, const Object& owner)
    : Thing(label.origin.type.sort, label), is_of_component(label.world.components.find(owner) != nullptr) {
    devs::Component* const component = world_.components.find(owner);
    Simulation& sim = owner.element->sim();
    const std::string& shown = component != nullptr ? origin.name : name;
    if (world_.code.classes[owner.kind].form == Class::Form::element) {
        if (sort == Sort::input) inbox.emplace(sim, shown);
        if (sort == Sort::output) outbox_.emplace(sim, shown);
    } else if (sort == Sort::output) {
        output_.emplace(*component, shown);
    } else if (auto* const atomic = dynamic_cast<devs::Atomic*>(component)) {
        input_.emplace(*atomic, shown);
    } else {
        input_.emplace(static_cast<devs::Coupled&>(*component), shown);
    }
}

std::optional<Value> PortThing::ask(Word word, double /*argument*/) const {
    const std::size_t size = inbox ? inbox->size() : items().size();
    if (sort == Sort::output) return std::nullopt;
    switch (word) {
        case Word::length: return count_of(size);
        case Word::is_empty: return Value::truth(size == 0);
        case Word::is_not_empty: return Value::truth(size != 0);
        case Word::first: return items().empty() ? Value{} : items().front();
        default: return std::nullopt;
    }
}

std::span<const Value> PortThing::items() const {
    if (inbox)
        throw InputError(fmt::format("a process takes its messages one by one; write X = Receive({})", origin.name));
    return input_ ? std::span{input_->bag()} : std::span<const Value>{};
}

const Watchable& PortThing::watched() const { return inbox ? *inbox : Thing::watched(); }

devs::detail::TypedPort<Value>& PortThing::port() {
    if (sort == Sort::input) return inbox ? inbox->port() : input_.value();
    return outbox_ ? outbox_->port() : output_.value();
}

void PortThing::send(const Value& message, Site site) {
    is_fed = true;
    if (outbox_) {
        hawser::send(*outbox_, message, site);
    } else if (output_) {
        output_->send(message);
    } else {
        static_cast<devs::Input<Value>&>(port()).put(message);
    }
}

}  // namespace hawser::language
