#include <algorithm>
#include <hawser/studies/experiment/glossary.hpp>

namespace hawser {

// "utilisation.ship_loader.3" reads "Utilisation: ship loader 3".
std::string Glossary::label(const std::string& name, std::string_view unit) const {
    std::string text = words ? words(name) : "";
    if (!text.empty() || name.empty()) return text;
    text = name;
    if (!unit.empty() && text.ends_with("_" + std::string{unit})) text.resize(text.size() - unit.size() - 1);
    for (const std::string_view prefix : {"utilisation.", "occupancy.", "halted."}) {
        if (text.starts_with(prefix)) text.insert(prefix.size() - 1, ":");
    }
    std::ranges::replace_if(text, [](char c) { return c == '_' || c == '.'; }, ' ');
    if (!text.empty() && text[0] >= 'a' && text[0] <= 'z') text[0] = static_cast<char>(text[0] - 'a' + 'A');
    return text;
}

}  // namespace hawser
