// The elements and sets of a running model: the engine's own, with the data that the language needs beside them.
#pragma once

#include <hawser/pdl/resources/claim.hpp>
#include "language/run/model_set.hpp"

namespace hawser::language {

class Element;
class Interpreter;

struct Holding {
    Value resource;
    Claim claim;
};

/// What a reference points at. An Object outlasts its element or set, and is used again with the next generation
/// number. So a reference to something destroyed is recognised, and memory stays constant.
class Object final : public Signal {
public:
    std::uint32_t generation = 0;
    Index kind = root_class;
    const Member* members = nullptr;     ///< The members of its class.
    const Variable* declared = nullptr;  ///< The declarations of its attributes.
    SimElement* element = nullptr;
    std::unique_ptr<ModelSet> set;
    std::uint64_t serial = 0;
    std::vector<Value> attributes;
    std::vector<Value> own_sets;
    bool has_builtin_objects = false;  ///< Among its attributes or its holdings; or it has a place.
    bool is_simple = false;   ///< A plain Element of the model's own simulation, without sets or texts at first.
    std::uint32_t users = 0;  ///< The other processes that wait in a C++ method which was given this element.
    std::vector<Holding> holdings;
    Interpreter* interpreter = nullptr;  ///< Valid while its process waits.
    Object* next_unused = nullptr;
    Element* spare = nullptr;  ///< Set aside for the next element of the same class.

    [[nodiscard]] Value as_element() { return Value::reference(Value::Kind::element, *this, generation); }
    [[nodiscard]] Value as_set() { return Value::reference(Value::Kind::set, *this, generation); }
};

[[nodiscard]] inline bool is_alive(const Value& reference) {
    return reference.object().generation == reference.generation();
}

/// Main, or an element of a class that has no C++ base class but SimElement.
class Element final : public ElementWithProcess<SimElement> {
public:
    using LibraryBase = Element;  // It sets all its members, so nothing need clear them.
    using ElementWithProcess::ElementWithProcess;
    using SimElement::in_any_set;
    ~Element() override;
};

/// What a variable of this type holds at first.
[[nodiscard]] Value first_value(Type type);

/// The usual cases of `admits`. After false, ask `admits_slowly`.
[[nodiscard]] inline bool admits_quickly(Type type, const Value& value) {
    if (type.id == TypeId::element) return value.kind() == Value::Kind::element && value.object().kind == type.of;
    return value.is_numeric() && admits_numbers(type.id);
}
[[nodiscard]] bool admits_slowly(const Code& code, Type type, const Value& value);
/// Whether a variable of this type may hold the value.
[[nodiscard]] inline bool admits(const Code& code, Type type, const Value& value) {
    return admits_quickly(type, value) || admits_slowly(code, type, value);
}

}  // namespace hawser::language
