// The named numbers that one run yields, in the order in which they were added.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hawser {

struct Figure {
    std::string name;
    double value = 0;
    std::string unit;  ///< "fraction" is shown as a percentage.

    friend bool operator==(const Figure&, const Figure&) = default;
};

class Figures {
public:
    void add(std::string name, double value, std::string unit = {});
    /// Adds the figures and warnings of another.
    void add(const Figures& more);
    /// Something that the reader of these figures should know.
    void warn(std::string warning) { warnings_.push_back(std::move(warning)); }

    /// Throws InputError for an unknown name.
    [[nodiscard]] double at(std::string_view name) const;
    [[nodiscard]] const std::vector<Figure>& all() const { return figures_; }
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

    friend bool operator==(const Figures&, const Figures&) = default;

private:
    std::vector<Figure> figures_;
    std::vector<std::string> warnings_;
};

}  // namespace hawser
