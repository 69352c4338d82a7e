// What a declaration makes, other than a set: the engine's own resources, levels, statistics and ports, and arrays.
// A thing lasts as long as some value refers to it. Its functions throw InputError, which gets the line later.
#pragma once

#include <hawser/pdl/adapter/mailbox.hpp>
#include <hawser/pdl/resources/level.hpp>
#include <hawser/pdl/resources/resource.hpp>
#include "language/run/object.hpp"

namespace hawser::language {

class Thing : public Payload {
public:
    /// Where a thing comes from.
    struct Label {
        World& world;
        const Origin& origin;
        std::string name;
        bool is_reported;
    };

    const Sort sort;
    const Origin& origin;
    const std::string name;

    /// Nothing if it has no such word.
    [[nodiscard]] virtual std::optional<Value> ask(Word word, double argument) const;
    virtual bool tell(Word /*word*/, double /*argument*/) { return false; }
    /// Of an array, or the bag of an atomic's Input.
    [[nodiscard]] virtual std::span<const Value> items() const { return {}; }
    [[nodiscard]] virtual const Watchable& watched() const { return signal_; }
    /// What keeps its statistics, if it has any.
    [[nodiscard]] virtual const Monitor* monitor() const { return nullptr; }

    [[nodiscard]] std::string text() const;
    [[nodiscard]] std::string in_words() const;

    ~Thing() override;

protected:
    /// `size` counts towards the limit on elements and sets.
    Thing(Sort its_sort, const Label& label, std::size_t size = 1);

    World& world_;
    Signal signal_;

private:
    std::size_t size_;
};

class ResourceThing final : public Thing {
public:
    ResourceThing(const Label& label, double capacity);

    [[nodiscard]] std::optional<Value> ask(Word word, double argument) const override;
    bool tell(Word word, double argument) override;
    [[nodiscard]] const Watchable& watched() const override { return resource; }
    [[nodiscard]] const Monitor* monitor() const override { return &resource; }

    struct Named final : Resource {
        Named(Simulation& sim, const Label& label, double capacity)
            : Resource(sim, label.is_reported ? label.name : "", capacity), own_name(label.name) {
            allow_instant_claims();
        }
        [[nodiscard]] std::string watched_name() const override { return own_name; }
        std::string own_name;
    };
    mutable Named resource;  // Its statistics have no const accessors.
};

class LevelThing final : public Thing {
public:
    LevelThing(const Label& label, double capacity, double amount);

    [[nodiscard]] std::optional<Value> ask(Word word, double argument) const override;
    bool tell(Word word, double argument) override;
    [[nodiscard]] const Watchable& watched() const override { return level; }
    [[nodiscard]] const Monitor* monitor() const override { return &level; }

    mutable Level level;
    double highest_capacity;
};

class TallyThing final : public Thing, Monitor {
public:
    TallyThing(const Label& label, std::span<const double> histogram);

    [[nodiscard]] std::optional<Value> ask(Word word, double argument) const override;
    bool tell(Word word, double argument) override;
    [[nodiscard]] const Monitor* monitor() const override { return &tally_; }

    using Thing::name;
    std::vector<double> first_values;  ///< While the run is recorded.

private:
    void reset() override { first_values.clear(); }

    Tally tally_;
    bool has_histogram_;
};

class TimeWeightedThing final : public Thing {
public:
    TimeWeightedThing(const Label& label, std::span<const double> histogram, double value);

    [[nodiscard]] std::optional<Value> ask(Word word, double argument) const override;
    bool tell(Word word, double argument) override;
    [[nodiscard]] const Monitor* monitor() const override { return &values_; }

private:
    TimeWeighted values_;
    bool has_histogram_;
};

class ArrayThing final : public Thing {
public:
    ArrayThing(const Label& label, std::size_t row_count, std::size_t column_count);
    ~ArrayThing() override;

    [[nodiscard]] std::span<const Value> items() const override { return values_; }
    void set(std::size_t place, const Value& value);

    const std::size_t rows;
    const std::size_t columns;  ///< 0 if it is one list.
    std::vector<Value> own_sets;

private:
    std::vector<Value> values_;
};

/// A port of a DEVS model, or the inbox or outbox of a process.
class PortThing final : public Thing {
public:
    PortThing(const Label& label, const Object& owner);

    [[nodiscard]] std::optional<Value> ask(Word word, double argument) const override;
    [[nodiscard]] std::span<const Value> items() const override;
    [[nodiscard]] const Watchable& watched() const override;
    [[nodiscard]] devs::detail::TypedPort<Value>& port();
    void send(const Value& message, Site site);

    std::optional<Inbox<Value>> inbox;
    const bool is_of_component;
    bool is_fed = false;      ///< Messages can reach it.
    bool is_drained = false;  ///< They can go on from it.

private:
    std::optional<Outbox<Value>> outbox_;
    std::optional<devs::Input<Value>> input_;
    std::optional<devs::Output<Value>> output_;
};

}  // namespace hawser::language
