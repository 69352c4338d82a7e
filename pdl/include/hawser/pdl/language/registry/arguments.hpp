// Converts the arguments and the result of a call between PDL's values and C++ types.
#pragma once

#include <algorithm>
#include <array>
#include <hawser/engine/random/distribution.hpp>
#include <hawser/pdl/language/registry/running_model.hpp>
#include <hawser/pdl/resources/claim.hpp>
#include <tuple>

namespace hawser {
class Level;
}  // namespace hawser

namespace hawser::language {

/// Where the values of one C++ parameter stand among those of the running call. The owner of a method is value 0.
struct ArgumentRange {
    std::size_t first = 0;
    std::size_t count = 0;
};
[[nodiscard]] std::size_t count_positional(const Context& context);
[[nodiscard]] ArgumentRange find_named_argument(const Context& context, std::string_view name);

// The arguments and the result of the running call. A wrong type is a ModelError.
[[nodiscard]] double number_argument(const Context& context, std::size_t position);
/// A whole number from `least` to `most`.
[[nodiscard]] double whole_argument(const Context& context, std::size_t position, double least, double most);
[[nodiscard]] std::string text_argument(const Context& context, std::size_t position);
[[nodiscard]] Distribution distribution_argument(const Context& context, std::size_t position);
[[nodiscard]] Scalar scalar_argument(const Context& context, std::size_t position);
[[nodiscard]] DataFileName file_argument(const Context& context, std::size_t position);
/// Takes a claim on that resource away from the running process.
[[nodiscard]] Claim claim_argument(const Context& context, std::size_t position);
[[nodiscard]] Level& level_argument(const Context& context, std::size_t position);
[[nodiscard]] SimElement& element_argument(const Context& context, std::size_t position);
[[nodiscard]] BuiltinObject& object_argument(const Context& context, std::size_t position, const std::type_info& stored,
                                             const std::type_info& wanted);
/// The interpreter has checked the owner's type.
[[nodiscard]] BuiltinObject& owner_argument(const Context& context);
[[nodiscard]] SimElement& owner_element(const Context& context);
[[nodiscard]] RunningModel model_of(const Context& context);
[[noreturn]] void fail_argument(const Context& context, std::size_t position, const std::type_info& wanted);

void set_result(Context& context, double number);
void set_result(Context& context, bool truth);
void set_result(Context& context, std::string text);
void set_result(Context& context, SimElement* element);
void set_result(Context& context, const std::vector<SimElement*>& elements);
void set_result(Context& context, Resource& resource);
void set_result(Context& context, Level& level);
void set_result(Context& context, const TableCell& cell);
void set_result(Context& context, Constructor constructor);
/// The value of a function of argument 1, which in a waiting condition may be an interval.
void set_result(Context& context, const BoundedFunction& function);

/// Holds an object of a program's own class that is no element.
template <class T>
class Holder final : public BuiltinObject {
public:
    template <class... Args>
    explicit Holder(const ObjectArguments& arguments, Args&&... args)
        : BuiltinObject(arguments), value(std::forward<Args>(args)...) {}

    [[nodiscard]] const Watchable& watched() const override {
        if constexpr (std::derived_from<T, Watchable>) return value;
        return signal_;
    }
    [[nodiscard]] const Monitor* monitor() const override {
        if constexpr (std::derived_from<T, Monitor>) return &value;
        return nullptr;
    }

    T value;
};

template <class T>
using Stored = std::conditional_t<std::derived_from<T, BuiltinObject>, T, Holder<T>>;

/// The object must be of this type.
template <class T>
T& unwrap(BuiltinObject& object) {
    if constexpr (std::derived_from<T, BuiltinObject>) {
        return static_cast<T&>(object);
    } else {
        return static_cast<Holder<T>&>(object).value;
    }
}

/// Stands for the first argument of a member of T.
template <class T>
struct Owner {
    using Class = T;
};
template <class T>
concept IsOwner = std::same_as<T, Owner<typename T::Class>>;
template <class T>
concept IsOptional = std::same_as<T, std::optional<typename T::value_type>>;
template <class T>
concept IsVector = std::same_as<T, std::vector<typename T::value_type>>;

template <std::size_t size>
struct ArgumentName {
    // NOLINTNEXTLINE(google-explicit-constructor, *-avoid-c-arrays): a template argument is made from a literal.
    constexpr ArgumentName(const char (&literal)[size]) { std::copy_n(literal, size, text.begin()); }
    std::array<char, size> text{};
};

/// A parameter that a model may give by its name, as `Depth(14)`.
template <ArgumentName given_name, class T>
struct Named : std::optional<T> {
    static constexpr std::string_view name = given_name.text.data();
};
template <class T>
concept IsNamed = std::derived_from<T, std::optional<typename T::value_type>> && !IsOptional<T>;

template <class Declared>
TypeId type_id(const Registry& registry) {
    using T = std::remove_cv_t<std::remove_pointer_t<std::remove_cvref_t<Declared>>>;
    if constexpr (std::is_void_v<T> || std::is_same_v<T, Constructor>) return TypeId::nothing;
    if constexpr (IsOptional<T> || IsVector<T> || IsNamed<T>) return type_id<typename T::value_type>(registry);
    if constexpr (std::is_arithmetic_v<T>) return std::is_same_v<T, bool> ? TypeId::boolean : TypeId::number;
    if constexpr (std::is_same_v<T, std::string> || std::is_same_v<T, std::string_view>) return TypeId::text;
    if constexpr (std::is_same_v<T, Distribution> || std::is_same_v<T, TableCell>) return TypeId::plain;
    if constexpr (std::is_same_v<T, Scalar>) return TypeId::any;
    if constexpr (std::is_same_v<T, DataFileName>) return TypeId::data_file;
    if constexpr (std::is_same_v<T, Resource> || std::is_same_v<T, Claim>)
        return registry.find_type("resource").value();
    if constexpr (std::is_same_v<T, Level>) return registry.find_type("level").value();
    return std::is_same_v<T, SimElement> ? TypeId::element : registry.type_of(typeid(T));
}

/// Whether a model writes the argument in the parameter's place.
template <class Declared, class T = std::remove_cvref_t<Declared>>
inline constexpr bool is_positional = !IsNamed<T> && !std::is_same_v<T, RunningModel>;

template <class Declared, class T = std::remove_cvref_t<Declared>>
decltype(auto) argument(const Context& context, std::size_t position) {
    if constexpr (IsOwner<T>) {
        if constexpr (std::derived_from<typename T::Class, SimElement>) {
            return static_cast<typename T::Class&>(owner_element(context));
        } else {
            return unwrap<typename T::Class>(owner_argument(context));
        }
    } else if constexpr (IsNamed<T> || IsVector<T>) {
        ArgumentRange range{position, 0};
        if constexpr (IsNamed<T>) {
            range = find_named_argument(context, T::name);
        } else {
            range.count = std::max(count_positional(context), position) - position;
        }
        T given;
        for (std::size_t i = range.first; i < range.first + range.count; ++i) {
            using Item = typename T::value_type;
            if constexpr (IsVector<T>) {
                given.push_back(argument<Item>(context, i));
            } else if constexpr (IsVector<Item>) {
                (given ? *given : given.emplace()).push_back(argument<typename Item::value_type>(context, i));
            } else {
                given.emplace(argument<Item>(context, i));
            }
        }
        return given;
    } else if constexpr (IsOptional<T>) {
        return position < count_positional(context) ? T{argument<typename T::value_type>(context, position)} : T{};
    } else if constexpr (std::is_floating_point_v<T> || std::is_same_v<T, bool>) {
        return static_cast<T>(number_argument(context, position));
    } else if constexpr (std::is_integral_v<T>) {
        using Limits = std::numeric_limits<T>;
        return static_cast<T>(whole_argument(context, position, Limits::min(), static_cast<double>(Limits::max())));
    } else if constexpr (std::is_same_v<T, std::string> || std::is_same_v<T, std::string_view>) {
        return text_argument(context, position);
    } else if constexpr (std::is_same_v<T, Distribution>) {
        return distribution_argument(context, position);
    } else if constexpr (std::is_same_v<T, Scalar>) {
        return scalar_argument(context, position);
    } else if constexpr (std::is_same_v<T, DataFileName>) {
        return file_argument(context, position);
    } else if constexpr (std::is_same_v<T, Claim>) {
        return claim_argument(context, position);
    } else if constexpr (std::is_same_v<T, Level>) {
        return level_argument(context, position);
    } else if constexpr (std::is_same_v<T, RunningModel>) {
        return model_of(context);
    } else if constexpr (std::is_pointer_v<T>) {
        return &argument<std::remove_pointer_t<T>>(context, position);
    } else if constexpr (std::derived_from<T, SimElement>) {
        T* const element = dynamic_cast<T*>(&element_argument(context, position));
        if (element == nullptr) fail_argument(context, position, typeid(T));
        return *element;
    } else {
        return unwrap<T>(object_argument(context, position, typeid(Stored<T>), typeid(T)));
    }
}

/// A tuple, which keeps them while the function waits.
template <class... Args>
auto all_arguments([[maybe_unused]] const Context& context) {
    std::size_t next = 0;
    [[maybe_unused]] const auto position = [&next](bool counts) { return counts ? next++ : next; };
    return std::tuple<decltype(argument<Args>(context, 0))...>{
        argument<Args>(context, position(is_positional<Args>))...};
}

template <class Declared, class T = std::remove_cvref_t<Declared>>
void add_parameter(const Registry& registry, Builtin& entry) {
    if constexpr (IsNamed<T>) {
        const std::string name{T::name};
        entry.named_arguments.push_back(
            {{TypeId::nothing, {type_id<T>(registry)}, 0, name + "(...)", IsVector<typename T::value_type>}, name});
    } else if constexpr (is_positional<T> && !IsOwner<T>) {
        entry.parameters.push_back(type_id<T>(registry));
        entry.optional += IsOptional<T> || IsVector<T> ? 1 : 0;
        entry.repeats_last = IsVector<T>;
    }
}

template <class Result>
void give(Context& context, Result&& result) {
    using T = std::remove_cvref_t<Result>;
    if constexpr (std::is_arithmetic_v<T> && !std::is_same_v<T, bool>) {
        set_result(context, static_cast<double>(result));
    } else if constexpr (std::is_convertible_v<T, std::string_view>) {
        set_result(context, std::string{std::forward<Result>(result)});
    } else if constexpr (IsVector<T>) {
        set_result(context, std::vector<SimElement*>{result.begin(), result.end()});
    } else if constexpr (std::derived_from<T, SimElement>) {
        give(context, &result);
    } else {
        static_assert(
            requires { set_result(context, std::forward<Result>(result)); },
            "a result must be a number, a bool, a string, or an element that is not const");
        set_result(context, std::forward<Result>(result));
    }
}

}  // namespace hawser::language
