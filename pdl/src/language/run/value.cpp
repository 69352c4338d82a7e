#include <cmath>
#include <hawser/engine/text/words.hpp>
#include "language/run/thing.hpp"

namespace hawser::language {

using Kind = Value::Kind;

std::string to_string(const Value& value) {
    switch (value.kind()) {
        case Kind::number: {
            const double number = value.number();
            const bool whole = std::abs(number) < 1e15 && number == std::floor(number);
            return whole ? std::to_string(static_cast<std::int64_t>(number)) : format_number(number);
        }
        case Kind::truth: return value.number() != 0 ? "True" : "False";
        case Kind::element: return is_alive(value) ? value.object().element->name() : "a destroyed element";
        case Kind::set: return is_alive(value) ? value.object().set->watched_name() : "a destroyed set";
        case Kind::text: return value.text();
        case Kind::distribution: return value.as<Chance>().text;
        case Kind::thing: return value.as<Thing>().text();
        default: return "None";
    }
}

std::string in_words(const Value& value) {
    std::string shown = text::excerpt(to_string(value));
    switch (value.kind()) {
        case Kind::number: return "the number " + shown;
        case Kind::text: return "the text \"" + shown + "\"";
        case Kind::distribution: return "the distribution " + shown;
        case Kind::set: return is_alive(value) ? "the set " + shown : shown;
        case Kind::thing: return value.as<Thing>().in_words();
        case Kind::none: return "empty (None)";
        default: return shown;
    }
}

bool equal(const Value& a, const Value& b) {
    if (a.is_numeric() && b.is_numeric()) return a.number() == b.number();
    if (a.kind() != b.kind()) return false;
    if (a.is_reference()) return &a.object() == &b.object() && a.life() == b.life();
    if (a.kind() == Kind::thing) return &a.as<Thing>() == &b.as<Thing>();
    return a.kind() == Kind::none || to_string(a) == to_string(b);
}

}  // namespace hawser::language
