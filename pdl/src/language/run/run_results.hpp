// The KPIs and the warnings that a model collects while it runs.
#pragma once

#include "language/run/element_and_set_objects.hpp"

namespace hawser::language {

class RunResults {
public:
    explicit RunResults(World& world) : world_(world) {}

    /// True if the KPI replaces another value. Throws InputError for a KPI that cannot be reported.
    bool report_kpi(Figure figure);

    /// Only the first warning about a place in the text is kept.
    void warn(Span span, const std::string& message) {
        if (!has_warning(span)) add_warning(span, message);
    }
    /// Keeps the warning beside any others about that place.
    void add_warning(Span span, const std::string& message) { warnings_.emplace(span.begin, Warning{span, message}); }
    [[nodiscard]] bool has_warning(Span span) const { return warnings_.contains(span.begin); }
    void note_sums_at_reset();
    /// At the end of the run: warns of the sums that grew both during the warm-up and after it.
    void warn_of_sums();

    /// The KPIs so far, then the queues, then the built-in objects; and the warnings.
    [[nodiscard]] Figures figures() const;

private:
    [[nodiscard]] double total_of(const std::string& key) const;

    World& world_;
    std::vector<Figure> kpis_;
    std::map<std::string, std::size_t> kpi_positions_;
    std::multimap<std::uint32_t, Warning> warnings_;
    std::vector<double> sums_at_reset_;
};

}  // namespace hawser::language
