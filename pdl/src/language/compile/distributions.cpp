#include "language/compile/distributions.hpp"
#include <hawser/engine/detail/random/sampler.hpp>
#include <hawser/engine/text/strings.hpp>

namespace hawser::language {

std::string pdl_spelling(std::string_view name) {
    std::string spelled;
    for (std::string& word : text::split(name, '_')) {
        word.front() = static_cast<char>(word.front() - 'a' + 'A');
        spelled += word;
    }
    return spelled;
}

SampleSite::Table table_named(std::string_view name) {
    const std::string plain = detail::plain_family_name(name);
    if (plain == "discrete") return SampleSite::Table::discrete;
    if (plain == "tabulated") return SampleSite::Table::tabulated;
    if (plain == "byperiod") return SampleSite::Table::by_period;
    return plain == "arrivalrate" ? SampleSite::Table::arrival_rate : SampleSite::Table::none;
}

Distribution distribution_of(const SampleSite& draw, std::span<const double> numbers,
                             std::span<const Distribution> parts) {
    if (draw.family != nullptr) return draw.family->with({numbers.begin(), numbers.end()});
    Distribution::Table rows;
    for (std::size_t i = 0; i + 1 < numbers.size(); i += 2) rows.emplace_back(numbers[i], numbers[i + 1]);
    const Time cycle = numbers.size() % 2 != 0 ? numbers.back() : forever;
    if (draw.table == SampleSite::Table::discrete) return Distribution::discrete(rows);
    if (draw.table == SampleSite::Table::tabulated) return Distribution::tabulated(rows);
    if (draw.table == SampleSite::Table::arrival_rate) return Distribution::arrival_rate(rows, cycle);
    std::vector<std::pair<Time, Distribution>> periods;
    periods.reserve(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
        periods.emplace_back(rows[i].first, parts.empty() ? Distribution::constant(rows[i].second) : parts[i]);
    }
    return Distribution::by_period(std::move(periods), cycle);
}

}  // namespace hawser::language
