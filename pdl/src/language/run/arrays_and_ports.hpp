// Arrays and ports: the built-in objects that hold values.
#pragma once

#include <hawser/pdl/adapter/mailbox.hpp>
#include "language/run/element_and_set_objects.hpp"

namespace hawser::language {

class Container : public BuiltinObject {
public:
    /// The items of an array, or the bag of an atomic's Input.
    [[nodiscard]] virtual std::span<const Value> items() const = 0;

protected:
    using BuiltinObject::BuiltinObject;
};

class ArrayObject final : public Container {
public:
    ArrayObject(const ObjectArguments& arguments, std::size_t count);
    ~ArrayObject() override;

    [[nodiscard]] std::span<const Value> items() const override { return values_; }
    [[nodiscard]] std::size_t length() const { return values_.size(); }
    void set(std::size_t place, const Value& value);

    const std::size_t columns;  ///< 0 for an array with one index.
    std::vector<Value> own_sets;

private:
    std::vector<Value> values_;
};

/// A port of a DEVS model, or the inbox or outbox of a process.
class PortObject final : public Container {
public:
    explicit PortObject(const ObjectArguments& arguments);

    [[nodiscard]] std::size_t length() const { return inbox ? inbox->size() : items().size(); }
    [[nodiscard]] bool is_empty() const { return length() == 0; }
    [[nodiscard]] std::span<const Value> items() const override;
    [[nodiscard]] const Watchable& watched() const override;
    [[nodiscard]] devs::detail::TypedPort<Value>& port();
    void send(const Value& message, Site site);

    std::optional<Inbox<Value>> inbox;
    const bool is_of_component;
    bool is_fed = false;      ///< Messages can reach it.
    bool is_drained = false;  ///< Messages can go on from it.

private:
    std::optional<Outbox<Value>> outbox_;
    std::optional<devs::Input<Value>> input_;
    std::optional<devs::Output<Value>> output_;
};

}  // namespace hawser::language
