#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/text/strings.hpp>
#include <hawser/terminal_models/scenario/field.hpp>

namespace hawser::scenario {

namespace {

InputError error_at(const std::string& origin, const SourceLocation& location, std::string message) {
    return InputError(Diagnostic{location.line > 0 ? location : SourceLocation{origin}, std::move(message)});
}

/// Calls `parse`, and turns its InputError into a refusal of the field.
template <class Parse>
auto parsed(const Field& field, Parse parse) {
    const std::string written = field.text();
    try {
        return parse(written);
    } catch (const InputError& error) {
        field.refuse(fmt::format("cannot be read: {}", error.what()));
    }
}

}  // namespace

Field::Field(const Document& document, double time_unit)
    : document_(&document), node_(&document.root), nearest_(node_), time_unit_(time_unit) {}

Field Field::operator[](std::string_view key) const {
    if (node_ != nullptr && !is(Node::Kind::table)) refuse("must be a table with keys");
    Field field = *this;
    field.node_ = node_ != nullptr ? node_->find(key) : nullptr;
    if (field) field.nearest_ = field.node_;
    field.path_ = path_.empty() ? std::string{key} : fmt::format("{}.{}", path_, key);
    return field;
}

Field Field::or_else(std::string value) const {
    Field field = *this;
    field.default_ = std::move(value);
    return field;
}

std::string Field::file_text(std::size_t most_bytes) const {
    return text::decode(file_bytes(most_bytes), path().string());
}

std::string Field::file_bytes(std::size_t most_bytes) const {
    std::error_code ignored;
    if (!document_->files.holds(path()) && !std::filesystem::exists(path(), ignored))
        refuse(fmt::format("names {}, which does not exist; check the path", path().string()));
    return document_->files.bytes(path(), most_bytes);
}

void Field::refuse(std::string_view cause) const {
    throw error_at(nearest_->origin, nearest_->location, fmt::format("{} {}", path_, cause));
}

const Field& Field::allow(const std::vector<std::string>& keys) const {
    if (node_ == nullptr) return *this;
    if (node_->kind != Node::Kind::table)
        refuse(fmt::format("must be a table with the keys {}", fmt::join(keys, ", ")));
    for (const Node& child : node_->children) {
        if (std::find(keys.begin(), keys.end(), child.key) != keys.end()) continue;
        throw error_at(child.key_origin, child.key_location,
                       fmt::format("unknown key {}{}{}; {}", path_, path_.empty() ? "" : ".", text::excerpt(child.key),
                                   text::suggestion(child.key, keys)));
    }
    return *this;
}

std::vector<Field> Field::entries(std::size_t least, std::size_t most) const {
    const bool list = is(Node::Kind::list);
    const std::size_t count = list ? node_->children.size() : (node_ != nullptr ? 1 : 0);
    if (count < least || count > most) refuse(fmt::format("needs {} to {} entries, but has {}", least, most, count));
    std::vector<Field> fields(count, *this);
    for (std::size_t i = 0; list && i < count; ++i) {
        fields[i].node_ = fields[i].nearest_ = &node_->children[i];
        fields[i].path_ += fmt::format(".{}", i + 1);
    }
    return fields;
}

std::vector<std::string> Field::keys() const {
    std::vector<std::string> keys;
    if (node_ == nullptr) return keys;
    if (node_->kind != Node::Kind::table) refuse("must be a table with keys");
    for (const Node& child : node_->children) keys.push_back(child.key);
    return keys;
}

std::string Field::text() const {
    if (node_ == nullptr && default_) return *default_;
    if (node_ == nullptr) refuse("is missing; add it");
    if (node_->kind != Node::Kind::value) refuse("must be a single value, not a list or table");
    return std::visit([](const auto& value) { return fmt::format("{}", value); }, node_->value);
}

bool Field::flag() const { return index_among({"false", "true"}) == 1; }

void Field::check_sign(double value, Sign sign) const {
    if (value > 0 || (value == 0 && sign == Sign::not_negative)) return;
    refuse(
        fmt::format("must be {}, but is {}", sign == Sign::positive ? "above 0" : "0 or more", text::excerpt(text())));
}

double Field::number(Sign sign) const {
    const std::optional<double> value = text::to_number(text::trim(text()));
    if (!value) refuse(fmt::format("must be a number such as 1.2, but is \"{}\"", text::excerpt(text())));
    check_sign(*value, sign);
    return *value;
}

std::size_t Field::whole(std::size_t least, std::size_t most) const {
    const double value = text::to_number(text::trim(text())).value_or(-1);
    if (value < static_cast<double>(least) || value > static_cast<double>(most) || value != std::floor(value)) {
        refuse(fmt::format("must be a whole number from {} to {}, but is {}", least, most, text::excerpt(text())));
    }
    return static_cast<std::size_t>(value);
}

double Field::fraction(Sign sign) const {
    const std::string written = text();
    std::string_view digits = text::trim(written);
    const bool percent = digits.ends_with('%');
    if (percent) digits.remove_suffix(1);
    const double value = text::to_number(text::trim(digits)).value_or(-1) / (percent ? 100 : 1);
    if (value < 0 || value > 1)
        refuse(fmt::format("must be from 0 to 1, or \"0%\" to \"100%\", but is {}", text::excerpt(written)));
    check_sign(value, sign);
    return value;
}

double Field::quantity(Dimension dimension, Sign sign) const {
    const double value = parsed(*this, [&](const auto& written) { return parse_quantity(written, dimension); });
    check_sign(value, sign);
    constexpr double largest = 1e12;
    if (value > largest) refuse("is impossibly large; check its unit");
    // Dividing keeps whole hours whole, which multiplying by a 3600th would not.
    if (dimension == Dimension::time) return value / time_unit_;
    if (dimension == Dimension::acceleration) return value * (time_unit_ * time_unit_);
    return dimension == Dimension::flow || dimension == Dimension::speed ? value * time_unit_ : value;
}

Distribution Field::distribution(Dimension dimension, Sign sign) const {
    if (text().find('(') == std::string::npos) return Distribution::constant(quantity(dimension, sign));
    Distribution result =
        parsed(*this, [&](const auto& written) { return parse_distribution(written, dimension, time_unit_); });
    check_sign(result.mean(), sign);
    return result;
}

Distribution Field::plain_distribution() const {
    return parsed(*this, [](const auto& written) { return Distribution::parse(written); });
}

std::filesystem::path Field::path() const {
    std::string written = text();
    const std::filesystem::path base = node_ != nullptr && node_->overridden ? "" : document_->folder;
    std::error_code ignored;
    if (!std::filesystem::exists(base / written, ignored)) std::replace(written.begin(), written.end(), '\\', '/');
    return base / written;
}

std::size_t Field::index_among(const std::vector<std::string>& names) const {
    const std::string written = text::lower(text::trim(text()));
    const auto found = std::find(names.begin(), names.end(), written);
    if (found == names.end())
        refuse(fmt::format("cannot be \"{}\"; {}", text::excerpt(text()), text::suggestion(written, names)));
    return static_cast<std::size_t>(found - names.begin());
}

}  // namespace hawser::scenario
