#include "compare/kpi_partners.hpp"
#include <fmt/format.h>
#include <hawser/engine/text/strings.hpp>
#include <set>

namespace hawser::detail {

namespace {

std::string owner_of_kpi(const std::string& name) { return name.substr(0, name.rfind('.')); }

/// Each KPI has at most one partner, and the first that is found stays.
class Partners {
public:
    Partners(const Results& first, const Results& other) : other_(other) {
        for (const Kpi& kpi : first.kpis()) free_.emplace(fold_case(kpi.name), kpi.name);
    }

    /// False if the names give no pair of KPIs.
    bool pair_by(const std::string& in_first, const std::string& in_other) {
        const std::string start = fold_case(in_other);
        bool has_paired = false;
        for (const Kpi& kpi : other_.kpis()) {
            const std::string key = fold_case(kpi.name);
            if (key == start || key.starts_with(start + "."))
                has_paired = pair(kpi.name, fold_case(in_first) + key.substr(start.size()), false) || has_paired;
        }
        return has_paired;
    }

    /// Pairs the others by their names. Gives the new name of every KPI.
    std::map<std::string, std::string> finish(const Results& first, const std::string& model) && {
        for (const bool exactly : {true, false}) {
            for (const Kpi& kpi : other_.kpis()) pair(kpi.name, fold_case(kpi.name), exactly);
        }
        for (const Kpi& kpi : other_.kpis()) {
            if (first.find(kpi.name) != nullptr) names_.try_emplace(kpi.name, kpi.name + " of " + model);
        }
        return std::move(names_);
    }

private:
    bool pair(const std::string& name, const std::string& key, bool exactly) {
        auto [partner, end] = free_.equal_range(key);
        while (exactly && partner != end && partner->second != name) ++partner;
        if (partner == end || !names_.emplace(name, partner->second).second) return false;
        free_.erase(partner);
        return true;
    }

    const Results& other_;
    std::multimap<std::string, std::string> free_;  // The first model's KPIs without a partner, by their folded names.
    std::map<std::string, std::string> names_;
};

[[noreturn]] void refuse_pair(const std::vector<ModelComparison::Entry>& entries,
                              const std::pair<std::string, std::string>& pair) {
    const std::string both =
        fmt::format("{} and {} cannot be paired", text::excerpt(pair.first), text::excerpt(pair.second));
    for (const auto& [entry, name] : {std::pair{&entries.front(), pair.first}, {&entries.back(), pair.second}}) {
        std::set<std::string> known;
        for (const Kpi& kpi : entry->results.kpis()) known.insert({kpi.name, owner_of_kpi(kpi.name)});
        if (std::ranges::count(known, fold_case(name), fold_case) > 0) continue;
        throw InputError(fmt::format("{}: {} has no KPI {}; {}", both, entry->name, text::excerpt(name),
                                     text::suggestion(name, {known.begin(), known.end()})));
    }
    throw InputError(both + ": they have no figure in common that is still free; name two single KPIs, each only once");
}

}  // namespace

std::vector<ModelComparison::Entry> pair_kpis(std::vector<ModelComparison::Entry> entries,
                                              const std::vector<std::pair<std::string, std::string>>& pairs) {
    const Results& first = entries.front().results;
    std::vector<bool> is_used(pairs.size());
    std::vector<std::map<std::string, std::string>> names(entries.size());
    for (std::size_t model = 1; model < entries.size(); ++model) {
        Partners partners{first, entries[model].results};
        for (std::size_t i = 0; i < pairs.size(); ++i) {
            if (partners.pair_by(pairs[i].first, pairs[i].second) || partners.pair_by(pairs[i].second, pairs[i].first))
                is_used[i] = true;
        }
        names[model] = std::move(partners).finish(first, entries[model].name);
    }
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        if (!is_used[i]) refuse_pair(entries, pairs[i]);
    }
    for (std::size_t model = 1; model < entries.size(); ++model)
        entries[model].results = renamed(std::move(entries[model].results), names[model]);
    return entries;
}

std::vector<std::string> kpis_without_partner(const Results& own, const Results& other) {
    struct Group {
        std::size_t size = 0;
        bool has_partner = false;
        bool is_named = false;
    };
    std::map<std::string, Group> groups;
    for (const Kpi& kpi : own.kpis()) {
        Group& group = groups[owner_of_kpi(kpi.name)];
        ++group.size;
        group.has_partner = group.has_partner || other.find(kpi.name) != nullptr;
    }
    std::vector<std::string> names;
    for (const Kpi& kpi : own.kpis()) {
        Group& group = groups[owner_of_kpi(kpi.name)];
        if (other.find(kpi.name) != nullptr || group.is_named) continue;
        group.is_named = group.size > 1 && !group.has_partner;
        names.push_back(group.is_named ? owner_of_kpi(kpi.name) + ".*" : kpi.name);
    }
    return names;
}

}  // namespace hawser::detail
