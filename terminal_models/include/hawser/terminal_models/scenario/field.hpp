// Typed reading of a scenario. Every refusal is an InputError with file, line, key, cause and cure.
#pragma once

#include <cstddef>
#include <hawser/pdl/tables/units.hpp>
#include <hawser/terminal_models/scenario/document.hpp>

namespace hawser::scenario {

using tables::Dimension, tables::example_of, tables::parse_distribution, tables::parse_quantity,
    tables::seconds_per_hour;

enum class Sign : unsigned char { not_negative, positive };

/// A key of a scenario. Reading an absent key is an error, unless `or_else` gave a default.
class Field {
public:
    /// Times, and the times in speeds and flows, are read in units of `time_unit` seconds.
    Field(const Document& document, double time_unit);

    [[nodiscard]] Field operator[](std::string_view key) const;
    [[nodiscard]] explicit operator bool() const { return node_ != nullptr; }
    /// The default, written as in a scenario but without quotes.
    [[nodiscard]] Field or_else(std::string value) const;

    /// Refuses a table with any other key, and suggests the nearest of `keys`.
    const Field& allow(const std::vector<std::string>& keys) const;  // NOLINT(modernize-use-nodiscard)
    /// The entries of a list. A single value counts as a list of one, and an absent key as an empty list.
    [[nodiscard]] std::vector<Field> entries(std::size_t least = 0, std::size_t most = 1000) const;

    [[nodiscard]] bool is(Node::Kind kind) const { return node_ != nullptr && node_->kind == kind; }
    /// A table's keys, or none if the table is absent.
    [[nodiscard]] std::vector<std::string> keys() const;

    [[nodiscard]] std::string text() const;
    [[nodiscard]] bool flag() const;
    [[nodiscard]] double number(Sign sign = Sign::not_negative) const;
    [[nodiscard]] std::size_t whole(std::size_t least, std::size_t most) const;
    /// 0 to 1, also written as "70%".
    [[nodiscard]] double fraction(Sign sign = Sign::not_negative) const;
    [[nodiscard]] double quantity(Dimension dimension, Sign sign = Sign::not_negative) const;
    [[nodiscard]] double time(Sign sign = Sign::not_negative) const { return quantity(Dimension::time, sign); }
    /// `sign` applies to the mean.
    [[nodiscard]] Distribution distribution(Dimension dimension, Sign sign = Sign::not_negative) const;
    [[nodiscard]] Distribution plain_distribution() const;
    /// A path is relative to the scenario file, or in a setting to the working directory.
    [[nodiscard]] std::filesystem::path path() const;
    [[nodiscard]] std::string file_text(std::size_t most_bytes) const;
    [[nodiscard]] std::string file_bytes(std::size_t most_bytes) const;

    /// The enumerator that the value names. `names` are in the enumerators' order.
    template <class Enum>
    [[nodiscard]] Enum choice(const std::vector<std::string>& names) const {
        return static_cast<Enum>(index_among(names));
    }

    [[noreturn]] void refuse(std::string_view cause) const;

private:
    [[nodiscard]] std::size_t index_among(const std::vector<std::string>& names) const;
    void check_sign(double value, Sign sign) const;

    const Document* document_;
    const Node* node_;
    const Node* nearest_;  // The node, or else the innermost enclosing table that exists.
    std::string path_;
    std::optional<std::string> default_;
    double time_unit_;
};

}  // namespace hawser::scenario
