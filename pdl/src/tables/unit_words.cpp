#include "tables/unit_words.hpp"
#include <hawser/engine/text/strings.hpp>

namespace hawser::tables {

namespace {

constexpr std::string_view harmless =
    "import export imp exp in of to total net gross approx est estimated expected planned actual nominated declared bl "
    "b l metric wet bulk x s";
constexpr std::string_view other_measures =
    "m lakh lakhs crore hundred cbm cubic bbl bbls barrel barrels teu teus bu bushel bushels litres liters gal gallons "
    "units pcs wagons cars bags fathoms";

/// "Tonnes (000)" and "short tons" are products of their words. A repeated factor counts once.
std::optional<double> product_of(const std::vector<std::string>& words, Dimension dimension) {
    std::vector<double> factors;
    double product = 1;
    for (const std::string& word : words) {
        const std::optional<double> factor = factor_of(word, dimension);
        if (factor && std::ranges::count(factors, *factor) == 0) product *= factors.emplace_back(*factor);
    }
    return factors.empty() ? std::nullopt : std::optional{product};
}

/// Only masses multiply. "Height (m, or ft)" and "Height (0.1 m)" name no unit that is known.
bool is_one_unit(const std::vector<std::string>& words, Dimension dimension) {
    std::optional<double> first;
    for (std::size_t i = 0; i < words.size() && dimension != Dimension::mass; ++i) {
        const std::optional<double> factor = factor_of(words[i], dimension);
        if (!factor) continue;
        if (first.value_or(*factor) != factor || (i > 1 && is_digit(words[i - 1][0]) && is_digit(words[i - 2][0])))
            return false;
        first = factor;
    }
    return true;
}

/// True for "Units: feet" and "heights are in feet"; false for "12 feet" and "for heights in feet see ...".
bool declares_unit(const std::vector<std::string>& words, std::size_t unit, std::string_view own_words) {
    std::size_t next = unit;
    while (next > 0 && is_in(words[next - 1], "in are is given shown expressed table")) --next;
    if (next == 0 || (next > 1 && words[next - 2] == "for")) return false;
    const std::string_view subject = words[next - 1];
    return is_in(subject, "unit units") || is_in(subject, own_words) ||
           (subject.ends_with('s') && is_in(subject.substr(0, subject.size() - 1), own_words));
}

}  // namespace

std::optional<double> Words::unit(Dimension dimension) const {
    const auto is_known = [&](const std::string& word) { return factor_of(word, dimension) || word == "metric"; };
    if (words_.empty() || !std::ranges::all_of(words_, is_known) || !is_one_unit(words_, dimension))
        return std::nullopt;
    return product_of(words_, dimension).value_or(1);
}

HeaderUnit unit_of(const Header& header, Dimension dimension, std::string_view own_words, bool any_name) {
    std::vector<std::string> all = header.words.all();
    all.insert(all.end(), header.remark.all().begin(), header.remark.all().end());
    HeaderUnit unit{product_of(all, dimension), !is_one_unit(all, dimension)};
    // Beside a complete unit, an unknown word is a remark. Otherwise the word may scale the unit, as in "(lakh MT)".
    const bool is_whole =
        dimension == Dimension::mass
            ? std::ranges::any_of(header.words.all(),
                                  [](const std::string& word) { return factor_of(word, Dimension::mass) == 1; })
            : unit.size.has_value();
    const bool has_unit_in_remark = product_of(header.remark.all(), dimension).has_value();
    const std::string_view remark =
        std::string_view{header.text}.substr(std::min(header.text.find_first_of("(["), header.text.size()));
    const auto begins_other_letter = [](char c) { return static_cast<unsigned char>(c) >= 0xC3 && c != '\xE2'; };
    unit.is_unknown = unit.is_unknown || (!is_whole && std::ranges::any_of(remark, begins_other_letter));
    for (std::size_t i = 0; i < all.size(); ++i) {
        const std::string& word = all[i];
        const bool is_remark = i >= header.words.all().size();
        const bool may_be_inches =
            dimension == Dimension::length && !unit.size && word == "in" && is_remark && i + 1 == all.size();
        if (may_be_inches) unit.size = factor_of("inches", dimension);
        if (factor_of(word, dimension) || is_in(word, harmless) || is_in(word, own_words)) continue;
        if (is_in(word, other_measures) || !(is_whole || ((any_name || has_unit_in_remark) && !is_remark)))
            unit.is_unknown = true;
    }
    return unit;
}

std::optional<double> unit_in_notes(std::string_view notes, Dimension dimension, std::string_view own_words) {
    const Words words{notes};
    const std::vector<std::string>& all = words.all();
    std::optional<double> found;
    for (std::size_t i = 0; i < all.size(); ++i) {
        const std::string_view before = i > 0 ? std::string_view{all[i - 1]} : "";
        std::optional<double> factor = factor_of(all[i], dimension);
        if (dimension == Dimension::mass) {
            if (factor == 1 && is_in(before, "thousand thousands million short long"))
                return factor_of(before, dimension);
            if (before == "in" && is_in(all[i], "kt kg 000 1000 thousands")) return factor;
            continue;
        }
        if (is_in(before, "unit units") && is_in(all[i], "metric english"))
            factor = factor_of(all[i] == "metric" ? "m" : "ft", dimension);
        if (!factor || !declares_unit(all, i, own_words)) continue;
        if (found && found != factor) return std::nullopt;
        found = factor;
    }
    return found;
}

bool is_unit(const Words& words, Dimension dimension) {
    return words.unit(dimension) || (dimension == Dimension::mass && words.any_in(other_measures));
}

bool describes_a_column(std::string_view cell) {
    const Words words{cell};
    const bool begins_with_length = !words.all().empty() && factor_of(words.all().front(), Dimension::length);
    return cell.starts_with('(') || cell.starts_with('[') || is_unit(words, Dimension::mass) || begins_with_length ||
           words.all_in(
               "date datetime day time local lt utc gmt and of expected estimated actual planned scheduled call dd mm "
               "yy yyyy mmm hh hhmm ss h hrs name text");
}

std::pair<std::string_view, std::string_view> number_and_unit(std::string_view cell) {
    // The tolerance of "52,000 +/- 10%" is the contract's, and no part of the amount.
    for (const std::string_view tolerance : {"+/-", "\u00B1"}) cell = text::trim(cell.substr(0, cell.find(tolerance)));
    std::size_t end = 0;
    for (; end < cell.size(); ++end) {
        const bool is_exponent = (cell[end] | ' ') == 'e' && end + 1 < cell.size() &&
                                 (is_digit(cell[end + 1]) || cell[end + 1] == '+' || cell[end + 1] == '-');
        if ((cell[end] | ' ') >= 'a' && (cell[end] | ' ') <= 'z' && !is_exponent) break;
    }
    return {text::trim(cell.substr(0, end)), cell.substr(end)};
}

}  // namespace hawser::tables
