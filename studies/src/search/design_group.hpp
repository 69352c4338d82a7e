// The named designs of a sweep at one combination of the varied values, as the table and the report show them.
#pragma once

#include <hawser/studies/search/search.hpp>

namespace hawser::detail {

struct DesignGroup {
    std::string title;               ///< The varied values, or an empty text.
    std::vector<std::size_t> order;  ///< Points of the sweep, the best first.
    std::vector<std::vector<std::string>> rows{};
    std::string answer{};
};

[[nodiscard]] std::vector<DesignGroup> design_groups(const SweepResults& sweep, const Goal& goal,
                                                     const Glossary& glossary);

/// What holds for all groups: which designs have no price, and how sure the differences are.
[[nodiscard]] std::string remarks_on_designs(const SweepResults& sweep, const Glossary& glossary);

}  // namespace hawser::detail
