#include <fmt/format.h>
#include <boost/core/demangle.hpp>
#include <hawser/engine/text/format.hpp>

namespace hawser {

std::string format_number(double value) { return fmt::format("{:.10g}", value + 0.0); }

std::string detail::class_name(const std::type_info& type) {
    const std::string full = boost::core::demangle(type.name());
    std::string name;
    int depth = 0;
    for (const char c : full) {
        if (c == '<' || c == '(') {
            ++depth;
        } else if (c == '>' || c == ')') {
            --depth;
        } else if (depth == 0 && c == ':') {
            name.clear();
        } else if (depth == 0) {
            name += c;
        }
    }
    return name;
}

std::uint64_t detail::fingerprint(std::string_view text) {
    std::uint64_t hash = 0xCBF29CE484222325U;
    for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3U;
    return hash;
}

std::string detail::csv_text(std::string_view text) {
    std::string field;
    if (!text.empty() && std::string_view{"=+-@\t\r"}.find(text.front()) != std::string_view::npos) field = "'";
    field += text;
    if (field.find_first_of(",;\"\r\n\t") == std::string::npos) return field;
    std::string quoted = "\"";
    for (const char c : field) quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
}

}  // namespace hawser
