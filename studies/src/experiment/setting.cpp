#include <fmt/format.h>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/words.hpp>
#include <hawser/studies/experiment/setting.hpp>

namespace hawser {

Factor Factor::parse(std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos || text::trim(text.substr(0, equals)).empty()) {
        throw InputError(fmt::format("--vary {}: write KEY=A,B,C", text::excerpt(text)));
    }
    Factor factor{std::string{text::trim(text.substr(0, equals))}, {""}};
    int depth = 0;
    bool quoted = false;
    bool escaped = false;
    for (const char c : text.substr(equals + 1)) {
        quoted = quoted != (c == '"' && !escaped);
        escaped = quoted && c == '\\' && !escaped;
        if (!quoted && (c == '(' || c == '[' || c == '{')) ++depth;
        if (!quoted && (c == ')' || c == ']' || c == '}')) --depth;
        if (c == ',' && depth == 0 && !quoted) {
            factor.values.emplace_back();
        } else {
            factor.values.back() += c;
        }
    }
    for (std::string& value : factor.values) {
        value = std::string{text::trim(value)};
        if (value.empty())
            throw InputError(fmt::format("--vary {}: a value is empty; write KEY=A,B,C", text::excerpt(text)));
    }
    return factor;
}

}  // namespace hawser
