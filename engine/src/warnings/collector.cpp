#include <fmt/format.h>
#include <hawser/engine/detail/warnings/collector.hpp>

namespace hawser::detail {

WarningCollector::WarningCollector(bool goes_on) : goes_on_(goes_on) {}
WarningCollector::~WarningCollector() = default;

void WarningCollector::warn(const std::string& text) { warnings_.push_back(place_ + text); }
bool WarningCollector::cover(const Monitor& monitor) { return covered_.insert(&monitor).second; }
std::vector<std::string> WarningCollector::warnings() && { return std::move(warnings_); }

void WarningCollector::move_to(std::string_view prefix) {
    place_ = prefix.empty() ? "" : fmt::format("{}: ", prefix.substr(0, prefix.size() - 1));
    names_ = {};
}

void WarningCollector::never_started(const std::string& class_name, const std::string& start) {
    warn(fmt::format("{0} has a process, but no {0} was ever started; call {1} after creating one", class_name, start));
}

void WarningCollector::count_name(std::string_view things, const std::string& name) {
    if (++names_[fmt::format("{} {}", things, name)] == 2) name_twice(things, name);
}

void WarningCollector::name_twice(std::string_view things, const std::string& name) {
    warn(fmt::format("two {} are called {}, and cannot be told apart; give each its own name", things, name));
}

void Warnings::update(const std::vector<std::string>& texts, Moment moment) {
    std::unordered_map<std::string_view, std::shared_ptr<Warning>> known;
    for (const std::shared_ptr<Warning>& warning : all_) known.emplace(warning->text, warning);
    std::unordered_set<std::string_view> kept;
    if (are_of(moment)) {
        for (const std::shared_ptr<Warning>& warning : all_) kept.insert(warning->text);
    } else {
        all_.clear();
    }
    for (const std::string& text : texts) {
        if (!kept.insert(text).second) continue;
        const auto old = known.find(text);
        all_.push_back(old != known.end() ? old->second : std::make_shared<Warning>(text, printing_));
    }
    for (const auto& [text, warning] : known) {
        if (!kept.contains(text)) warning->read = true;
    }
    moment_ = moment;
}

void Warnings::set_printing(bool on) {
    printing_ = on;
    for (const std::shared_ptr<Warning>& warning : all_) warning->prints = on;
}

void Warnings::add_all_to(Figures& figures) const {
    for (const std::shared_ptr<Warning>& warning : all_) figures.carry(warning);
}

void Warnings::add_unread_to(Figures& figures) const {
    const std::unordered_set<std::shared_ptr<Warning>> carried{figures.carried_.begin(), figures.carried_.end()};
    for (const std::shared_ptr<Warning>& warning : all_) {
        if (!warning->read && !carried.contains(warning)) figures.carry(warning);
    }
}

}  // namespace hawser::detail
