#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/figures/figures.hpp>
#include <hawser/engine/text/strings.hpp>
#include <iostream>

namespace hawser {

detail::Warning::~Warning() {
    if (prints && !read) std::cerr << "warning: " + text + "\n";
}

void Figures::warn(std::string warning) { warnings_.push_back(std::move(warning)); }
void Figures::warn(Diagnostic warning) { warn(located_.emplace_back(std::move(warning)).text()); }

bool operator==(const Figures& a, const Figures& b) { return a.figures_ == b.figures_ && a.warnings_ == b.warnings_; }

void Figures::add(std::string name, double value, std::string unit) {
    figures_.push_back({std::move(name), value, std::move(unit)});
}

void Figures::add_summary(std::string name, double value, std::uint64_t observations, std::string unit) {
    if (observations == 0) unobserved_.push_back(figures_.size());
    add(std::move(name), value, std::move(unit));
}

void Figures::add(const Figures& more) {
    for (const std::size_t position : more.unobserved_) unobserved_.push_back(figures_.size() + position);
    counts_unobserved_ = counts_unobserved_ || more.counts_unobserved_;
    figures_.insert(figures_.end(), more.figures_.begin(), more.figures_.end());
    warnings_.insert(warnings_.end(), more.warnings_.begin(), more.warnings_.end());
    located_.insert(located_.end(), more.located_.begin(), more.located_.end());
    carried_.insert(carried_.end(), more.carried_.begin(), more.carried_.end());
}

void Figures::add_under(const std::string& part, Figures more) {
    for (Figure& figure : more.figures_) figure.name = part + "." + figure.name;
    for (std::string& warning : more.warnings_) warning = fmt::format("{}: {}", part, warning);
    add(more);
}

bool Figures::is_observed(std::size_t position) const {
    return !std::binary_search(unobserved_.begin(), unobserved_.end(), position);
}

const std::vector<std::string>& Figures::warnings() const {
    for (const std::shared_ptr<detail::Warning>& warning : carried_) warning->read = true;
    return warnings_;
}

void Figures::carry(const std::shared_ptr<detail::Warning>& warning) {
    warnings_.push_back(warning->text);
    carried_.push_back(warning);
}

double Figures::at(std::string_view name) const {
    const auto found = std::ranges::find(figures_, name, &Figure::name);
    if (found != figures_.end()) return found->value;
    std::vector<std::string> names;
    names.reserve(figures_.size());
    for (const Figure& figure : figures_) names.push_back(figure.name);
    throw InputError(fmt::format("there is no figure {}; {}", name, text::suggestion(name, names)));
}

}  // namespace hawser
