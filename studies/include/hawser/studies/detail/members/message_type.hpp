// Describes a message type, so that separately built programs can check that they agree on its layout.
#pragma once

#include <hawser/engine/text/format.hpp>
#include <hawser/studies/detail/ranks/bytes.hpp>
#include <typeinfo>

namespace hawser::detail {

template <class T>
std::string layout_of(int depth = 0);

/// Converts to any field of a plain struct, and records the field's type.
struct FieldProbe {
    std::string* text;
    int depth;

    template <class Field>
    operator Field() const {  // NOLINT(google-explicit-constructor)
        *text += (text->empty() ? "" : ", ") + layout_of<Field>(depth);
        if constexpr (std::is_trivially_copyable_v<Field>) {
            return std::bit_cast<Field>(std::array<std::byte, sizeof(Field)>{});
        } else {
            return Field{};
        }
    }
};

template <class T, class... Probes>
void probe_fields(FieldProbe probe, Probes... probes) {
    constexpr std::size_t most_fields = 32;
    if constexpr (sizeof...(Probes) < most_fields && requires { T{probes..., probe}; }) {
        probe_fields<T>(probe, probes..., probe);
    } else if constexpr (sizeof...(Probes) > 0) {
        static_cast<void>(T{probes...});
    }
}

/// Returns a text such as "Assign{int32, Job{enum32, int32}}". C++ does not reveal the names of fields.
template <class T>
std::string layout_of(int depth) {
    constexpr int deepest = 8;
    const std::string bits = std::to_string(8 * sizeof(T));
    if constexpr (std::is_same_v<T, bool>) {
        return "bool";
    } else if constexpr (std::is_arithmetic_v<T> || std::is_enum_v<T>) {
        return (std::is_enum_v<T> ? "enum"
                                  : (std::is_floating_point_v<T> ? "float" : (std::is_signed_v<T> ? "int" : "uint"))) +
               bits;
    } else if constexpr (std::is_same_v<T, std::string>) {
        return "string";
    } else {
        std::string name = class_name(typeid(T));
        if (depth == deepest) return name;
        std::string fields;
        if constexpr (requires(T& object) { object.fields(); }) {
            [&]<class... Fields>(std::type_identity<std::tuple<Fields...>> /*types*/) {
                ((fields += (fields.empty() ? "" : ", ") + layout_of<std::remove_cvref_t<Fields>>(depth + 1)), ...);
            }(std::type_identity<decltype(std::declval<T&>().fields())>{});
        } else if constexpr (requires { typename T::value_type; }) {
            fields = layout_of<typename T::value_type>(depth + 1);
        } else if constexpr (std::is_aggregate_v<T> && std::is_trivially_copyable_v<T>) {
            probe_fields<T>({&fields, depth + 1});
        }
        if constexpr (requires { std::integral_constant<int, T::version>{}; })
            name += " version " + std::to_string(T::version);
        const bool goes_whole = std::is_trivially_copyable_v<T> && !requires(T& object) { object.fields(); };
        return name + "{" + fields + "}" + (goes_whole ? " of " + std::to_string(sizeof(T)) + " bytes" : "");
    }
}

struct MessageType {
    std::uint64_t id = 0;  ///< A hash of the full name, on which GCC and Clang agree.
    std::string name;
    std::string layout;
    std::uint64_t shape = 0;  ///< A hash of the layout.

    auto fields() { return std::tie(id, name, layout, shape); }
};

template <class Message>
const MessageType& message_type() {
    static const MessageType type = [] {
        std::string layout = layout_of<Message>();
        if constexpr (requires { typename Message::Reply; })
            layout += " with the reply " + layout_of<typename Message::Reply>();
        return MessageType{fingerprint(typeid(Message).name()), class_name(typeid(Message)), layout,
                           fingerprint(layout)};
    }();
    return type;
}

}  // namespace hawser::detail
