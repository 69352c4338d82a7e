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

}  // namespace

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
