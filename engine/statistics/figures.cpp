#include <fmt/core.h>

#include <hawser/engine/kernel/error.hpp>
#include <hawser/engine/statistics/figures.hpp>
#include <hawser/engine/text/words.hpp>

namespace hawser {

void Figures::add(std::string name, double value, std::string unit) {
    figures_.push_back({std::move(name), value, std::move(unit)});
}

void Figures::add(const Figures& more) {
    figures_.insert(figures_.end(), more.figures_.begin(), more.figures_.end());
    warnings_.insert(warnings_.end(), more.warnings_.begin(), more.warnings_.end());
}

double Figures::at(std::string_view name) const {
    for (const Figure& figure : figures_) {
        if (figure.name == name) return figure.value;
    }
    std::vector<std::string> names;
    names.reserve(figures_.size());
    for (const Figure& figure : figures_) names.push_back(figure.name);
    throw InputError(fmt::format("there is no figure {}; {}", name, text::suggestion(name, names)));
}

}  // namespace hawser
