// Creates and recycles the elements and sets of a running model, and keeps the model within its limit on memory.
#pragma once

#include <algorithm>
#include <array>
#include <deque>
#include <set>
#include "language/run/queue_statistics.hpp"

namespace hawser::language {

/// Its functions throw InputError when there are too many objects.
class ObjectPool {
public:
    ObjectPool(World& world, const Code& code, Time now);
    ~ObjectPool();

    /// `constructor` is null unless the class has a C++ base class.
    Object& create(Index kind, Simulation& home, const Constructor* constructor);
    /// The usual case of `create` in the model's own simulation, without a call. Else gives null.
    [[nodiscard]] Object* create_quickly(Index kind) {
        ClassState& state = classes_[kind];
        if (unused_ == nullptr || unused_->spare == nullptr || unused_->kind != kind || state.creation.has_watchers())
            return nullptr;
        Object& object = *std::exchange(unused_, unused_->next_unused);
        object.element = std::exchange(object.spare, nullptr);
        detail::Control::reuse(*object.element);
        count_creation(object, state);
        announce_creation(object, state);
        return &object;
    }
    /// The usual case of SimElement::destroy, without a call: an element with only numbers and references, which has
    /// never been started. Else gives false.
    [[nodiscard]] bool destroy_quickly(Object& object) {
        if (!object.is_simple || object.has_builtin_objects || object.has_watchers()) return false;
        auto& element = static_cast<Element&>(*object.element);
        const Value* first = classes_[object.kind].first_attributes.data();
        if (element.in_any_set() || std::ranges::any_of(object.attributes, &Value::has_payload) ||
            !detail::Control::set_aside(element, sizeof(Element)))
            return false;
        for (Value& attribute : object.attributes) attribute.overwrite(first++->bits());
        object.spare = &element;
        count_retirement(object);
        return true;
    }
    Object& create_set(Index origin, const Object* owner = nullptr, std::size_t item = 0);
    void destroy_set(const Value& set);
    /// The element of this object is being destroyed.
    void retire(Object& object);
    /// Releases all built-in objects, since the simulation is being destroyed.
    void close();
    /// Counts the items of arrays, other built-in objects and scheduled events.
    void take_room(std::size_t count);
    void give_room(std::size_t count) { room_taken_ -= count; }

    /// The Object of an element. The model sees an element that C++ has created as a plain SimElement.
    Object& of(SimElement& element) {
        Object* const own = of_plain(element);
        return own != nullptr ? *own : of_other(element);
    }
    /// Null unless the element is a plain Element of this model.
    [[nodiscard]] Object* of_plain(SimElement& element) const {
        if (&typeid(element) != &typeid(Element)) return nullptr;
        auto& own = static_cast<Element&>(element);
        return &own.world == &world_ ? &own.object : nullptr;
    }

    [[nodiscard]] std::uint64_t created(Index kind) const { return classes_[kind].created; }
    [[nodiscard]] const Value& latest(Index kind) const { return classes_[kind].latest; }
    [[nodiscard]] const Signal& creation(Index kind) const { return classes_[kind].creation; }
    /// Whether the newest element of the class is one of several, and was not made in this event.
    [[nodiscard]] bool is_one_of_many(Index kind) const;
    void note_start(Index kind) { classes_[kind].started = true; }
    void warn_of_unstarted(detail::WarningCollector& collector) const;

    [[nodiscard]] std::size_t size() const { return objects_.size(); }
    /// The living elements that the model has created.
    [[nodiscard]] std::vector<Object*> elements() const;
    void report_queues(Figures& figures) const;
    void reset_queues(Time now) { queues_.reset(now); }

    std::set<ModelSet*> sorted_sets;  ///< Those that have an index of keys.
    void drop_key_indices();

private:
    static constexpr std::size_t most_objects = 5'000'000;
    class ForeignElement;
    struct alignas(128) ClassState {  // So that a shift finds one.
        std::uint64_t created = 0;
        std::uint64_t retired = 0;
        std::uint64_t last_created_in = 0;  ///< The number of the event.
        Value latest;
        Signal creation;
        std::vector<Value> first_attributes;
        bool has_sets = false;
        bool is_simple = false;
        bool started = false;
    };

    template <class Construct>
    Object& create_with(Index kind, Construct construct);
    Object& new_object();
    void count_creation(Object& object, ClassState& state) const {
        object.serial = ++state.created;
        state.last_created_in = kernel_.events();
    }
    static void announce_creation(Object& object, ClassState& state) {
        state.latest.overwrite(object.as_element().bits());
        state.creation.changed();
    }
    void count_retirement(Object& object) {
        ++classes_[object.kind].retired;
        object.element = nullptr;
        object.changed();
        recycle(object);
    }
    Object& add_object();
    void create_own_sets(Object& object);
    void drop_builtin_objects(Object& object);
    void recycle(Object& object) {
        if (++object.generation != UINT32_MAX) object.next_unused = std::exchange(unused_, &object);
    }
    Object& of_other(SimElement& element);

    World& world_;
    const Code& code_;
    const detail::Kernel& kernel_;
    std::vector<ClassState> classes_;
    QueueStatistics queues_;
    mutable std::deque<Object> objects_;
    Object* unused_ = nullptr;
    std::array<Object*, 251> recent_{};  // By the address of their element, to save a slow dynamic_cast.
    std::size_t room_taken_ = 0;
    std::map<const SimElement*, std::unique_ptr<ForeignElement>> foreign_;
};

}  // namespace hawser::language
