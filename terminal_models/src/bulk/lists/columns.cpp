// Recognises the columns of a list of calls by their headers.
#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include "bulk/lists/list_reader.hpp"

namespace hawser::bulk::lists {

namespace {

using tables::Header;

constexpr std::string_view of_arrival =
    "eta ata etb atb arrival arrivals arrived arrive arrives arriving arr berthing berthed";
constexpr std::string_view of_dates =
    "date datetime day time local lt utc gmt and of expected estimated actual planned scheduled call";
constexpr std::string_view of_clocks = "time hour hours hrs hr clock lt";
constexpr std::string_view of_departure =
    "etd atd ets ats etc departure departed depart dep sailing sailed completed completion finished end";
constexpr std::string_view of_other_dates =
    "start started commenced loading discharge discharging unberthed unberthing left report reported update updated "
    "modified order ordered booking booked nomination nominated laycan created issued contract bl bldate invoice "
    "previous last";
constexpr std::string_view of_cargo =
    "tonnage load loaded loading cargo quantity qty quant weight discharged discharge amount parcel volume nominated";
constexpr std::string_view not_of_cargo =
    "dwt deadweight gt grt nrt nt rate h hr day tph port berth terminal order ref id number code value type date time "
    "price no draft draught";
constexpr std::string_view of_other_amounts =
    "imo mmsi voyage voy rotation call nr seq year built loa length beam gross net displacement capacity size tpd norm "
    "demurrage despatch freight cost dues usd eur laytime hours days kcal cv balance remaining rob cumulative bunkers "
    "ballast wagons";
constexpr std::string_view of_hulls =
    "out sailing departure dep length loa overall draught draft ballast laden loaded arrival arr max maximum summer "
    "ship vessel s in";

bool is_of_departure(const Header& header) { return header.words.any_in(of_departure); }
bool is_draught(const Header& header) { return header.words.any_in("draught draft"); }
bool is_mass(const std::string& word) { return tables::Words{word}.unit(tables::Dimension::mass).has_value(); }

/// A header that is the column's very name goes before others.
int rating(const Header& header, std::string_view own_name, bool suits) {
    return suits ? (header.words.spell(own_name) ? 2 : 1) : 0;
}

bool may_be_tonnes(const Header& header) {
    const tables::Words& words = header.words;
    if (words.any_in(not_of_cargo) || header.remark.any_in("dwt h") || words.spell("grosstonnage nettonnage"))
        return false;
    const auto is_tonne = [](const std::string& word) {
        return word != "metric" && tables::Words{word}.unit(tables::Dimension::mass) == 1;
    };
    return words.any_in(of_cargo) || std::ranges::any_of(words.all(), is_tonne) || words.spell("kt kg") ||
           (words.spell("import export") && header.remark.unit(tables::Dimension::mass));
}

bool may_be_arrival(const Header& header) {
    const tables::Words& words = header.words;
    if (is_of_departure(header) || is_draught(header) || may_be_tonnes(header)) return false;
    return words.any_in(of_arrival) || words.spell("arrivaldate arrivaltime etadate") ||
           (words.any_in("date datetime time") && words.all_in(of_dates));
}

// "Berthed" is the arrival only in a list that has no other.
int rate_arrival(const Header& header) {
    return header.words.spell("berthed") ? 1 : 2 * rating(header, "arrival", may_be_arrival(header));
}

int rate_clock(const Header& header) {
    const tables::Words& words = header.words;
    return rating(
        header, "time arrivaltime etatime",
        may_be_arrival(header) || (words.any_in(of_clocks) && (words.all_in(of_clocks) || words.all_in(of_dates))));
}

// A ship's row may also name the train or barge that feeds it.
int rate_name(const Header& header) {
    const tables::Words& words = header.words;
    if (words.spell("name")) return 3;
    if (words.spell("ship shipname vessel vesselname nameofvessel nameofship vesselsname shipsname vsl mv")) return 2;
    return words.spell("train barge trainname bargename") ? 1 : 0;
}

// A port's list names all kinds of parties, and those need not be the scenario's customers.
int rate_customer(const Header& header, bool is_needed) {
    if (header.words.spell("customer customerid customerno client")) return 2;
    return is_needed && header.words.spell("customername shipper consignee receiver charterer") ? 1 : 0;
}

bool may_be_draught(const Header& header, Side side, bool in_ballast) {
    const auto says = [&](std::string_view list) { return header.words.any_in(list) || header.remark.any_in(list); };
    const bool on_arrival = says(of_arrival) || header.words.any_in("in");
    const bool is_light =
        says("ballast") ||
        (!says("laden loaded") && (side == Side::outbound ? on_arrival : says(of_departure) || says("out")));
    return is_draught(header) && !header.words.any_in("air") && is_light == in_ballast;
}

std::string caveat_of_tonnes(const Header& header) {
    if (header.words.spell("tonnage") || header.words.any_in("summer max maximum capacity size displacement"))
        return "it may be the size of the ship";
    // "Tons/Dia" is a rate, but not "M/T", "B/L tonnes" or "Qty/MT".
    const std::vector<std::string> sides = text::split(header.text, '/');
    const tables::Words before{sides.front()};
    const tables::Words after{sides.back()};
    const bool is_per = sides.size() > 1 && !before.all().empty() && is_mass(before.all().back()) &&
                        !after.all().empty() && !is_mass(after.all().front()) && !after.any_in(of_cargo);
    return is_per || header.words.any_in("per daily hourly") ? "it may be a rate" : "";
}

}  // namespace

std::vector<tables::Column> columns_of(const Uses& uses) {
    using Kind = tables::Column::Kind;
    using Rate = std::function<int(const Header&)>;
    const auto if_used = [](bool is_used, Rate rate) { return is_used ? std::move(rate) : Rate{}; };
    const auto rate_length = [](const Header& header) {
        const tables::Words& words = header.words;
        return rating(
            header, "length",
            words.any_in("loa") || (words.any_in("length") && (words.all_in(of_hulls) || words.any_in("m ft"))));
    };
    const auto rate_draught = [side = uses.side](bool in_ballast) {
        return
            [=](const Header& header) { return rating(header, "draught", may_be_draught(header, side, in_ballast)); };
    };
    std::vector<tables::Column> columns{
        {"name", Kind::label, false, rate_name},
        {.name = "arrival",
         .kind = Kind::date,
         .is_required = true,
         .rate = rate_arrival,
         .words = "eta ata etb atb arrival berthing",
         .is_other =
             [](const Header& header) {
                 return is_of_departure(header) || header.words.any_in(of_other_dates) ||
                        header.words.any_in(of_other_amounts) || header.words.any_in("dwt deadweight gt grt nrt nt") ||
                        may_be_tonnes(header);
             }},
        {.name = "time", .kind = Kind::clock, .rate = rate_clock, .is_other = is_of_departure},
        {"customer", Kind::text, false,
         [is_needed = uses.customers](const Header& header) { return rate_customer(header, is_needed); }},
        {.name = "tonnes",
         .kind = Kind::mass,
         .is_required = true,
         .rate = [](const Header& header) { return rating(header, "tonnes", may_be_tonnes(header)); },
         .words = of_cargo,
         .unlikely = uses.side == Side::inbound ? "tonnage export loaded load" : "tonnage import discharge discharged",
         .is_other =
             [](const Header& header) {
                 return header.words.any_in(not_of_cargo) || header.remark.any_in(not_of_cargo) ||
                        header.words.any_in(of_other_amounts) || header.remark.any_in(of_other_amounts) ||
                        is_of_departure(header) || header.words.any_in(of_arrival);
             },
         .caveat = caveat_of_tonnes},
        {"length", Kind::length, false, if_used(uses.lengths, rate_length), of_hulls},
        {"draught", Kind::length, false, if_used(uses.draughts, rate_draught(false)), of_hulls},
        {"ballast_draught", Kind::length, false, if_used(uses.draughts, rate_draught(true)), of_hulls},
        {"class", Kind::text, false,
         if_used(uses.classes,
                 [](const Header& header) {
                     return rating(header, "class", header.words.spell("class shipclass vesselclass sizeclass"));
                 })},
        {.name = "berthed",
         .kind = Kind::later_date,
         .rate =
             [](const Header& header) {
                 return rating(header, "berthed", header.words.any_in("berthed atb") && !is_draught(header));
             }},
        {.name = "departed", .kind = Kind::later_date, .rate = [](const Header& header) {
             return rating(header, "departed", header.words.any_in("departed sailed atd ats") && !is_draught(header));
         }}};
    if (uses.moves) add_columns_of_moves(columns);
    return columns;
}

}  // namespace hawser::bulk::lists
