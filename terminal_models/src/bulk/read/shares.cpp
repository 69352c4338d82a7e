// Reads the keys whose shares add up to 100%: the stages of a load, and blends.
#include <hawser/engine/text/strings.hpp>
#include "bulk/read/reader.hpp"

namespace hawser::bulk {

namespace {

/// Scales the shares to 1, if they miss it by no more than three times 33.3% does.
template <class Part>
void complete_shares(const Field& field, std::vector<Part>& parts) {
    constexpr double rounding = 0.00101;
    double sum = 0;
    for (const Part& part : parts) sum += part.share;
    if (std::abs(sum - 1) > rounding)
        field.refuse(fmt::format("has shares that add up to {:.6g}%; let them add up to 100%", 100 * sum));
    for (Part& part : parts) part.share /= std::abs(sum - 1) > 1e-12 ? sum : 1;
}

}  // namespace

void Reader::read_stages(Side side) {
    const Field field = root_[to_string(side)]["stages"];
    std::vector<Stage>& stages = terminal_.sides[side].stages;
    for (const Field& entry : field.entries(0, most_of_a_kind)) {
        entry.allow({"share", "efficiency"});
        stages.push_back({entry["share"].fraction(), entry["efficiency"].or_else("1").fraction(Sign::positive)});
    }
    if (!stages.empty()) complete_shares(field, stages);
}

void Reader::read_blends(const std::vector<Field>& entries) {
    std::vector<std::string> names;
    names.reserve(entries.size());
    for (const Customer& customer : terminal_.customers) names.push_back(customer.name);
    for (std::size_t number = 0; number < entries.size(); ++number) {
        const Field field = entries[number]["blend"];
        if (!field) continue;
        for (const char* const key : {"grids", "strips", "inbound_load"}) {
            if (entries[number][key])
                entries[number][key].refuse("cannot stand beside blend, which has no stock; leave it out");
        }
        std::vector<Ingredient>& blend = terminal_.customers[number].blend;
        for (const std::string& name : field.keys()) {
            const auto source = static_cast<std::size_t>(
                std::ranges::find(names, text::lower(name), [](const std::string& one) { return text::lower(one); }) -
                names.begin());
            if (source == names.size()) field[name].refuse("names no customer; " + text::suggestion(name, names));
            if (entries[source]["blend"])
                field[name].refuse("is a blend itself, and has no piles; name its ingredients");
            if (std::ranges::count(blend, source, &Ingredient::customer) > 0)
                field[name].refuse("is named twice; keep one");
            if (const double share = field[name].fraction(); share > 0) blend.push_back({source, share});
        }
        complete_shares(field, blend);
        std::ranges::sort(blend, {}, &Ingredient::customer);
    }
}

}  // namespace hawser::bulk
