#include <fmt/ranges.h>
#include <toml++/toml.h>
#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <hawser/engine/text/strings.hpp>
#include <hawser/terminal_models/scenario/document.hpp>
#include <sstream>

namespace hawser::scenario {

namespace {

constexpr std::size_t largest_file = std::size_t{1} << 20U;
constexpr std::size_t deepest = 32;

/// The position just past the string or comment that begins at `at`. An unclosed string ends where toml++ stops.
std::size_t end_of_quoted(std::string_view text, std::size_t at) {
    const char quote = text[at];
    if (quote == '#') return std::min(text.find('\n', at), text.size());
    const bool long_form = text.substr(at, 3) == std::string(3, quote);
    const std::string closing(long_form ? 3 : 1, quote);
    for (at += closing.size(); at < text.size() && (long_form || text[at] != '\n'); ++at) {
        if (quote == '"' && text[at] == '\\') {
            ++at;
        } else if (text.substr(at).starts_with(closing)) {
            return long_form ? std::min(text.find_first_not_of(quote, at), text.size()) : at + 1;
        }
    }
    return at;
}

/// toml++ limits the nesting of values, but recurses without limit on dotted keys.
void refuse_deep_keys(std::string_view text, const std::string& name) {
    std::size_t dots = 0;
    for (std::size_t at = 0; at < text.size();) {
        const char c = text[at];
        at = c == '"' || c == '\'' || c == '#' ? end_of_quoted(text, at) : at + 1;
        if (c == '\n' || c == '=' || c == ',') dots = 0;
        if (c == '.' && ++dots >= deepest) {
            const auto line = static_cast<unsigned>(std::ranges::count(text.substr(0, at), '\n') + 1);
            throw InputError(
                Diagnostic{SourceLocation{name, line}, fmt::format("keys nest {} levels deep at most", deepest)});
        }
    }
}

std::string straighten(std::string text) {
    for (const char* const quote : {"\u201C", "\u201D", "\u201E"}) boost::replace_all(text, quote, "\"");
    for (const char* const quote : {"\u2018", "\u2019"}) boost::replace_all(text, quote, "'");
    return boost::replace_all_copy(text, "\u00A0", " ");
}

toml::table parse_toml(std::string_view text, const std::string& name) {
    refuse_deep_keys(text, name);
    try {
        return toml::parse(text);
    } catch (const toml::parse_error& error) {
        // Word processors substitute curly quotes and non-breaking spaces.
        if (const std::string plain = straighten(std::string{text}); plain != text) return parse_toml(plain, name);
        const bool escape = error.description().find("escape") != std::string_view::npos ||
                            error.description().find("unicode") != std::string_view::npos;
        const char* const cure = escape ? "write paths with / instead of \\"
                                        : "write each key once, as key = value, with text and quantities in quotes";
        throw InputError(Diagnostic{SourceLocation{name, error.source().begin.line, error.source().begin.column},
                                    fmt::format("{}; {}", error.description(), cure)});
    }
}

/// `name` is the file, or with `overriding` the setting.
Node convert(const toml::node& from, const std::string& name, bool overriding, std::size_t depth) {
    const auto locate = [&](const toml::source_region& source) {
        return overriding ? SourceLocation{name} : SourceLocation{name, source.begin.line, source.begin.column};
    };
    Node node;
    node.key_location = node.location = locate(from.source());
    node.key_origin = node.origin = node.location.text();
    node.overridden = overriding;
    if (depth > deepest)
        throw InputError(Diagnostic{node.location, fmt::format("values nest {} levels deep at most", deepest)});
    if (const auto* const table = from.as_table()) {
        node.kind = Node::Kind::table;
        for (const auto& [key, value] : *table) {
            Node& child = node.children.emplace_back(convert(value, name, overriding, depth + 1));
            child.key = key.str();
            child.key_location = locate(key.source());
            child.key_origin = child.key_location.text();
        }
    } else if (const auto* const list = from.as_array()) {
        node.kind = Node::Kind::list;
        for (const toml::node& item : *list) node.children.push_back(convert(item, name, overriding, depth + 1));
    } else if (const auto* const whole = from.as_integer()) {
        node.value = static_cast<double>(whole->get());
    } else if (const auto* const number = from.as_floating_point()) {
        node.value = number->get();
    } else if (const auto* const flag = from.as_boolean()) {
        node.value = flag->get();
    } else if (const auto* const words = from.as_string()) {
        node.value = words->get();
    } else {
        std::ostringstream date;
        from.visit([&](const auto& value) { date << value; });
        node.value = date.str();
    }
    return node;
}

/// Parses a TOML value, or else takes plain text, so that the command line needs no quotes within quotes.
Node value_of(const Setting& setting, const std::string& origin) {
    const std::string line = "value = " + setting.value;
    refuse_deep_keys(line, origin);
    toml::table parsed;
    try {
        parsed = toml::parse(line);
    } catch (const toml::parse_error&) {
        parsed.insert("value", std::string{text::trim(setting.value)});
    }
    return convert(*parsed.get("value"), origin, true, 1);
}

Node& step_into(Node& parent, const std::string& part, const std::string& origin, bool may_append) {
    if (parent.kind == Node::Kind::list) {
        const double position = text::to_number(part).value_or(0);
        if (may_append && position == static_cast<double>(parent.children.size() + 1)) parent.children.emplace_back();
        if (position < 1 || position > static_cast<double>(parent.children.size()) ||
            position != std::floor(position)) {
            throw InputError(fmt::format("{}: {} is a list with entries 1 to {}; name one by its number", origin,
                                         parent.key, parent.children.size()));
        }
        return parent.children[static_cast<std::size_t>(position) - 1];
    }
    if (parent.kind != Node::Kind::table)
        throw InputError(fmt::format("{}: {} is a value, and has no keys", origin, parent.key));
    if (const Node* const known = parent.find(part)) return const_cast<Node&>(*known);
    return parent.children.emplace_back(Node{Node::Kind::table, {}, {}, part, origin, origin, true});
}

void apply(Node& root, const Setting& setting) {
    const std::string origin = fmt::format("--set {}={}", text::excerpt(setting.key), text::excerpt(setting.value));
    const std::vector<std::string> parts = text::split(text::trim(setting.key), '.');
    if (parts.size() > deepest) throw InputError(fmt::format("{}: keys nest {} levels deep at most", origin, deepest));
    Node* node = &root;
    Node value = value_of(setting, origin);
    // Only a whole table adds an entry to a list, so that a slip in a number stays an error.
    for (const std::string& part : parts)
        node = &step_into(*node, part, origin, &part == &parts.back() && value.kind == Node::Kind::table);
    value.key = node->key;
    *node = std::move(value);
}

void list_values(const Node& node, const std::string& path, std::vector<std::string>& lines) {
    for (std::size_t i = 0; i < node.children.size(); ++i) {
        const Node& child = node.children[i];
        const std::string step = node.kind == Node::Kind::list ? std::to_string(i + 1) : child.key;
        list_values(child, path.empty() ? step : fmt::format("{}.{}", path, step), lines);
    }
    if (node.kind != Node::Kind::value) return;
    lines.push_back(std::visit([&](const auto& value) { return fmt::format("{} = {}\n", path, value); }, node.value));
}

}  // namespace

const Node* Node::find(std::string_view name) const {
    const auto found = std::ranges::find(children, name, &Node::key);
    return found != children.end() ? &*found : nullptr;
}

Document Document::parse(std::string_view text, const std::string& name, const std::vector<Setting>& settings) {
    Document document{convert(parse_toml(text, name), name, false, 0), {}};
    document.root.origin = name;
    document.root.location = {name};
    for (const Setting& setting : settings) apply(document.root, setting);
    return document;
}

Document Document::load(const std::filesystem::path& path, const std::vector<Setting>& settings,
                        const text::Files& files) {
    Document document = parse(files.read(path, largest_file), path.string(), settings);
    document.files = files;
    document.folder = path.parent_path();
    return document;
}

std::string Document::resolved() const {
    std::vector<std::string> lines;
    list_values(root, {}, lines);
    std::ranges::sort(lines);
    return fmt::format("{}", fmt::join(lines, ""));
}

}  // namespace hawser::scenario
