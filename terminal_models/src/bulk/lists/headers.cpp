#include "bulk/lists/headers.hpp"
#include <algorithm>
#include <array>

namespace hawser::bulk::lists {

namespace {

constexpr std::string_view of_arrival =
    "eta ata etb atb arrival arrivals arrived arrive arrives arriving arr berthing berthed";
constexpr std::string_view of_dates =
    "date datetime day time local lt utc gmt and of expected estimated actual planned scheduled call";
constexpr std::string_view of_clocks = "time hour hours hrs hr clock lt";
constexpr std::string_view of_departure =
    "etd atd ets ats etc departure departed depart dep sailing sailed completed completion finished end";
constexpr std::string_view of_cargo =
    "tonnage load loaded loading cargo quantity qty quant weight discharged discharge amount parcel volume nominated";
constexpr std::string_view not_of_cargo =
    "dwt deadweight gt grt nrt nt rate h hr day tph port berth terminal order ref id number code value type date time "
    "price no draft draught";
constexpr std::string_view harmless =
    "import export imp exp in of to total net gross approx est estimated expected planned actual nominated declared bl "
    "b l metric wet bulk x "
    "s";
constexpr std::string_view tonnes = "t mt mts tonne tonnes ton tons mton mtons wmt te";
constexpr std::string_view other_measures =
    "m lakh lakhs crore hundred cbm cubic bbl bbls barrel barrels teu teus bu bushel bushels litres liters gal gallons "
    "units pcs wagons cars "
    "bags";
constexpr std::string_view of_hulls =
    "out sailing departure dep length loa overall draught draft ballast laden loaded arrival arr max maximum summer "
    "ship vessel s in";

struct Factor {
    std::string_view words;
    double size;
};
constexpr std::array<Factor, 7> mass_factors{{{tonnes, 1},
                                              {"kg kgs kilogram kilograms kilos", 1e-3},
                                              {"kt kmt k ktonnes kilotonnes thousand thousands 000 1000", 1e3},
                                              {"million millions mmt megatonnes", 1e6},
                                              {"short st us", 0.90718474},
                                              {"long lt", 1.0160469088},
                                              {"lb lbs pounds", 0.00045359237}}};
constexpr std::array<Factor, 3> length_factors{
    {{"m metre metres meter meters mtr mtrs", 1}, {"ft foot feet", 0.3048}, {"cm", 0.01}}};

bool is_in(std::string_view word, std::string_view list) {
    for (std::size_t at = 0; !word.empty() && (at = list.find(word, at)) != std::string_view::npos; ++at) {
        const std::size_t end = at + word.size();
        if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
    }
    return false;
}

std::optional<double> factor_of(std::string_view word, Role role) {
    const auto among = [&](const auto& factors) {
        const auto found =
            std::ranges::find_if(factors, [&](const Factor& factor) { return is_in(word, factor.words); });
        return found != factors.end() ? std::optional{found->size} : std::nullopt;
    };
    return role == Role::tonnes ? among(mass_factors) : among(length_factors);
}

/// "Tonnes (000)" and "short tons" are products of their words. One that is said twice counts once.
double product_of(const std::vector<std::string>& words, Role role) {
    std::vector<double> factors;
    double product = 1;
    for (const std::string& word : words) {
        const std::optional<double> factor = factor_of(word, role);
        if (factor && std::ranges::count(factors, *factor) == 0) product *= factors.emplace_back(*factor);
    }
    return product;
}

}  // namespace

Words::Words(std::string_view text) {
    enum class Sort : std::uint8_t { sign, digit, small, capital };
    Sort previous = Sort::sign;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (c == '/' && at > 0 && (text[at - 1] | ' ') == 'm' && at + 1 < text.size() && (text[at + 1] | ' ') == 't')
            continue;
        if (c == '.' && previous == Sort::capital && (at < 2 || text[at - 2] == '.' || text[at - 2] == ' ') &&
            at + 1 < text.size() && text[at + 1] != ' ')
            continue;  // As in "E.T.A."
        Sort sort = c >= '0' && c <= '9' ? Sort::digit : Sort::sign;
        if ((c | ' ') >= 'a' && (c | ' ') <= 'z') sort = c >= 'a' ? Sort::small : Sort::capital;
        const bool is_hump = sort == Sort::capital && previous == Sort::small && words_.back() != "k";
        if (sort != Sort::sign &&
            (previous == Sort::sign || is_hump || (sort == Sort::digit) != (previous == Sort::digit)))
            words_.emplace_back();
        if (sort != Sort::sign) words_.back() += sort == Sort::capital ? static_cast<char>(c | ' ') : c;
        previous = sort;
    }
}

bool Words::any_in(std::string_view list) const {
    return spell(list) || std::ranges::any_of(words_, [&](const std::string& word) { return is_in(word, list); });
}

bool Words::all_in(std::string_view list) const {
    return std::ranges::all_of(words_, [&](const std::string& word) { return is_in(word, list); });
}

bool Words::spell(std::string_view list) const {
    std::string together;
    for (const std::string& word : words_) together += word;
    return is_in(together, list);
}

Header::Header(std::string spelled)
    : text(std::move(spelled)), words(std::string_view{text}.substr(0, text.find_first_of("(["))),
      remark(std::string_view{text}.substr(std::min(text.find_first_of("(["), text.size()))) {}

bool Header::is_of_departure() const { return words.any_in(of_departure); }

bool Header::may_be(Role role) const {
    const bool is_draught = words.any_in("draught draft");
    switch (role) {
        case Role::name:
            return words.spell(
                "name ship shipname vessel vesselname train barge trainname bargename nameofvessel "
                "nameofship vesselsname shipsname vsl mv");
        case Role::arrival:
            if (is_of_departure() || is_draught || may_be(Role::tonnes)) return false;
            return words.any_in(of_arrival) || words.spell("arrivaldate arrivaltime etadate") ||
                   (words.any_in("date datetime time") && words.all_in(of_dates));
        case Role::time:
            return may_be(Role::arrival) ||
                   (words.any_in(of_clocks) && (words.all_in(of_clocks) || words.all_in(of_dates)));
        case Role::customer:
            return words.spell(
                "customer customerid customerno customername client shipper consignee receiver charterer");
        case Role::tonnes:
            if (words.any_in(not_of_cargo) || remark.any_in("dwt h") || words.spell("grosstonnage nettonnage"))
                return false;
            return words.any_in(of_cargo) || words.any_in(tonnes) || words.spell("kt kg") ||
                   (words.spell("import export") && unit_of(remark, role));
        case Role::length:
            return words.any_in("loa") || (words.any_in("length") && (words.all_in(of_hulls) || words.any_in("m ft")));
        case Role::draught:
        case Role::ballast_draught: return is_draught && !words.any_in("air");
        case Role::ship_class: return words.spell("class shipclass vesselclass sizeclass");
    }
    return false;
}

bool Header::may_be(Role role, Side side) const {
    if (!may_be(role) || (role != Role::draught && role != Role::ballast_draught)) return may_be(role);
    const auto says = [this](std::string_view list) { return words.any_in(list) || remark.any_in(list); };
    const bool on_arrival = says(of_arrival) || words.any_in("in");
    const bool in_ballast =
        says("ballast") ||
        (!says("laden loaded") && (side == Side::outbound ? on_arrival : says(of_departure) || says("out")));
    return in_ballast == (role == Role::ballast_draught);
}

std::optional<double> unit_in_title(std::string_view title) {
    const Words words{title};
    const std::vector<std::string>& all = words.all();
    for (std::size_t i = 0; i < all.size(); ++i) {
        const bool is_qualified =
            i > 0 && is_in(all[i], tonnes) && is_in(all[i - 1], "thousand thousands million short long");
        if (is_qualified) return factor_of(all[i - 1], Role::tonnes);
        if (i > 0 && all[i - 1] == "in" && is_in(all[i], "kt kg 000 1000 thousands"))
            return factor_of(all[i], Role::tonnes);
    }
    return std::nullopt;
}

std::optional<double> unit_of(const Header& header, Role role, bool is_chosen_by_hand) {
    std::vector<std::string> all = header.words.all();
    all.insert(all.end(), header.remark.all().begin(), header.remark.all().end());
    // Beside a unit that stands in the open, an unknown word is a remark. Else it may be part of the unit.
    const bool names_a_unit = std::ranges::any_of(header.words.all(), [&](const std::string& word) {
        return role == Role::tonnes ? is_in(word, tonnes) : factor_of(word, role).has_value();
    });
    const bool has_unit_in_remark = std::ranges::any_of(
        header.remark.all(), [&](const std::string& word) { return factor_of(word, role).has_value(); });
    const std::string_view remark =
        std::string_view{header.text}.substr(std::min(header.text.find_first_of("(["), header.text.size()));
    const auto begins_other_letter = [](char c) { return static_cast<unsigned char>(c) >= 0xC3 && c != '\xE2'; };
    if (!names_a_unit && std::ranges::any_of(remark, begins_other_letter)) return std::nullopt;
    for (std::size_t i = 0; i < all.size(); ++i) {
        const std::string& word = all[i];
        if (factor_of(word, role) || is_in(word, harmless) || is_in(word, role == Role::tonnes ? of_cargo : of_hulls))
            continue;
        const bool is_remark = i >= header.words.all().size();
        if (is_in(word, other_measures) || !(names_a_unit || ((is_chosen_by_hand || has_unit_in_remark) && !is_remark)))
            return std::nullopt;
    }
    return product_of(all, role);
}

std::optional<double> unit_of(const Words& unit, Role role) {
    const auto is_known = [&](const std::string& word) { return factor_of(word, role) || word == "metric"; };
    if (unit.all().empty() || !std::ranges::all_of(unit.all(), is_known)) return std::nullopt;
    return product_of(unit.all(), role);
}

bool is_unit_of_cargo(const Words& words) { return unit_of(words, Role::tonnes) || words.any_in(other_measures); }

bool describes_a_column(std::string_view cell) {
    const Words words{cell};
    return cell.starts_with('(') || cell.starts_with('[') || is_unit_of_cargo(words) || unit_of(words, Role::length) ||
           words.all_in(of_dates) || words.all_in("dd mm yy yyyy mmm hh hhmm ss h hrs name text");
}

}  // namespace hawser::bulk::lists
