#include "language/compile/builtins.hpp"
#include <array>
#include <hawser/engine/text/words.hpp>

namespace hawser::language {

namespace {

using Takes = Builtin::Takes;

constexpr Builtin figure(std::string_view name, SetFigure which) {
    return {Sort::set, name, Op::set_figure, Takes::nothing, Sort::number, static_cast<Index>(which)};
}
constexpr Builtin query(std::string_view name, Query which, Sort result = Sort::truth) {
    return {Sort::element, name, Op::query, Takes::nothing, result, static_cast<Index>(which)};
}

constexpr auto builtins = std::to_array<Builtin>({
    {Sort::element, "Start", Op::start, Takes::time, Sort::nothing},
    {Sort::element, "Interrupt", Op::interrupt, Takes::time, Sort::nothing},
    {Sort::element, "Resume", Op::resume, Takes::time, Sort::nothing},
    {Sort::element, "Proceed", Op::proceed, Takes::time, Sort::nothing},
    {Sort::element, "Cancel", Op::cancel, Takes::nothing, Sort::nothing},
    {Sort::element, "Finish", Op::finish, Takes::nothing, Sort::nothing},
    {Sort::element, "Destroy", Op::destroy, Takes::nothing, Sort::nothing},
    {Sort::element, "Depart", Op::destroy, Takes::nothing, Sort::nothing},
    {Sort::element, "Deliver", Op::destroy, Takes::nothing, Sort::nothing},
    {Sort::element, "Free", Op::destroy, Takes::nothing, Sort::nothing},
    {Sort::element, "Enter", Op::enter, Takes::placement, Sort::nothing},
    {Sort::element, "Leave", Op::leave, Takes::partner, Sort::nothing},
    {Sort::element, "IsIn", Op::is_in, Takes::partner, Sort::truth},
    {Sort::element, "Successor", Op::successor, Takes::partner, Sort::element},
    {Sort::element, "Predecessor", Op::predecessor, Takes::partner, Sort::element},
    {Sort::element, "SetTime", Op::set_time, Takes::partner, Sort::number},
    {Sort::element, "TimeIn", Op::time_in, Takes::partner, Sort::number},
    query("Name", Query::name, Sort::text),
    query("SerialNumber", Query::serial, Sort::number),
    query("Exists", Query::exists),
    query("IsScheduled", Query::is_scheduled),
    query("IsWaiting", Query::is_waiting),
    query("IsPassive", Query::is_passive),
    query("IsInterrupted", Query::is_interrupted),
    query("IsFinished", Query::is_finished),

    {Sort::set, "Add", Op::enter, Takes::placement, Sort::nothing},
    {Sort::set, "Remove", Op::leave, Takes::partner, Sort::nothing},
    {Sort::set, "Clear", Op::clear, Takes::nothing, Sort::nothing},
    {Sort::set, "Destroy", Op::destroy, Takes::nothing, Sort::nothing},
    {Sort::set, "Free", Op::destroy, Takes::nothing, Sort::nothing},
    {Sort::set, "Length", Op::length, Takes::nothing, Sort::number},
    {Sort::set, "First", Op::first, Takes::nothing, Sort::element},
    {Sort::set, "Last", Op::last, Takes::nothing, Sort::element},
    {Sort::set, "Successor", Op::successor, Takes::partner, Sort::element},
    {Sort::set, "Predecessor", Op::predecessor, Takes::partner, Sort::element},
    {Sort::set, "Contains", Op::contains, Takes::partner, Sort::truth},
    {Sort::set, "IsEmpty", Op::is_empty, Takes::nothing, Sort::truth},
    {Sort::set, "IsNotEmpty", Op::is_not_empty, Takes::nothing, Sort::truth},
    figure("MeanLength", SetFigure::mean_length),
    figure("MaxLength", SetFigure::max_length),
    figure("MinLength", SetFigure::min_length),
    figure("MeanTime", SetFigure::mean_time),
    figure("MaxTime", SetFigure::max_time),
    figure("MinTime", SetFigure::min_time),
    figure("Completed", SetFigure::completed),
});

constexpr auto thing_words = std::to_array<ThingWord>({
    {Sort::resource, "Available", Word::available},
    {Sort::resource, "InUse", Word::in_use},
    {Sort::resource, "Capacity", Word::capacity},
    {Sort::resource, "Waiting", Word::waiting},
    {Sort::resource, "Utilisation", Word::utilisation},
    {Sort::resource, "Utilization", Word::utilisation},
    {Sort::resource, "MeanWaiting", Word::mean_waiting},
    {Sort::resource, "MeanWait", Word::mean_wait},
    {Sort::resource, "MaxWait", Word::max_wait},
    {Sort::resource, "Granted", Word::granted},
    {Sort::resource, "Preemptions", Word::preemptions},

    {Sort::level, "Amount", Word::amount},
    {Sort::level, "Room", Word::room},
    {Sort::level, "Capacity", Word::capacity},
    {Sort::level, "Add", Word::add, Sort::nothing, true},
    {Sort::level, "Take", Word::take, Sort::nothing, true},
    {Sort::level, "Mean", Word::mean},
    {Sort::level, "Min", Word::min},
    {Sort::level, "Max", Word::max},
    {Sort::level, "TotalPut", Word::total_put},
    {Sort::level, "TotalGot", Word::total_got},

    {Sort::tally, "Mean", Word::mean},
    {Sort::tally, "Add", Word::add, Sort::nothing, true},
    {Sort::tally, "Count", Word::count},
    {Sort::tally, "Sum", Word::sum},
    {Sort::tally, "Min", Word::min},
    {Sort::tally, "Max", Word::max},
    {Sort::tally, "Deviation", Word::deviation},
    {Sort::tally, "Variance", Word::variance},
    {Sort::tally, "Percentile", Word::percentile, Sort::number, true},
    {Sort::tally, "Histogram", Word::histogram, Sort::text},

    {Sort::time_weighted, "Mean", Word::mean},
    {Sort::time_weighted, "Min", Word::min},
    {Sort::time_weighted, "Max", Word::max},
    {Sort::time_weighted, "Integral", Word::integral},
    {Sort::time_weighted, "Percentile", Word::percentile, Sort::number, true},
    {Sort::time_weighted, "Histogram", Word::histogram, Sort::text},

    {Sort::array, "Length", Word::length},

    {Sort::input, "First", Word::first, Sort::any},
    {Sort::input, "Length", Word::length},
    {Sort::input, "IsEmpty", Word::is_empty, Sort::truth},
    {Sort::input, "IsNotEmpty", Word::is_not_empty, Sort::truth},
});

}  // namespace

const ThingWord* find_word(Sort owner, const std::string& key) {
    for (const ThingWord& word : thing_words) {
        if ((owner == Sort::any || owner == word.owner) && text::lower(word.name) == key) return &word;
    }
    return nullptr;
}

std::vector<std::string> word_names(Sort owner) {
    std::vector<std::string> names;
    for (const ThingWord& word : thing_words) {
        if (owner == word.owner) names.emplace_back(word.name);
    }
    return names;
}

std::string how_to_read(Sort thing, const std::string& name) {
    if (thing == Sort::array) return fmt::format("; take an item, as in {}(1)", name);
    if (thing == Sort::output) return how_to_change(thing, name);
    return fmt::format("; did you mean {}.{}?", name, word_names(thing).front());
}

std::string how_to_change(Sort thing, const std::string& name) {
    switch (thing) {
        case Sort::resource: return fmt::format("; write Claim({0}), Release({0}) or {0}.Capacity = 2", name);
        case Sort::level: return fmt::format("; write Put({0}, 5) or Get({0}, 5), or {0}.Add(5) or {0}.Take(5)", name);
        case Sort::tally: return fmt::format("; give it an observation with {}.Add(5)", name);
        case Sort::time_weighted: return fmt::format("; write {0} = 5 or {0} += 1", name);
        case Sort::array: return fmt::format("; assign an item, as in {}(1) = 5", name);
        case Sort::input: return fmt::format("; a process takes a message with Receive({})", name);
        default: return fmt::format("; write Send({}, Message)", name);
    }
}

const Builtin* find_builtin(Sort owner, const std::string& key) {
    for (const Builtin& builtin : builtins) {
        const bool fits = owner == Sort::any || owner == builtin.owner;
        if (fits && builtin.name.size() == key.size() && text::lower(builtin.name) == key) return &builtin;
    }
    return nullptr;
}

std::vector<std::string> builtin_names(Sort owner) {
    std::vector<std::string> names;
    for (const Builtin& builtin : builtins) {
        if (owner == Sort::any || owner == builtin.owner) names.emplace_back(builtin.name);
    }
    return names;
}

}  // namespace hawser::language
