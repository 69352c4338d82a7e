// Creates and recycles the elements and sets of a running model, and keeps the model within its limit on memory.
#pragma once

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
    /// The same, for a class without one.
    Object& create_plain(Index kind, World& world, Simulation& home) {
        return create_with(kind, [&](Object& object) -> SimElement& { return home.create<Element>(world, object); });
    }
    Object& create_set(Index origin, const Object* owner = nullptr, std::size_t item = 0);
    void destroy_set(const Value& set);
    /// The element of this object is being destroyed.
    void retire(Object& object) {
        ++classes_[object.kind].retired;
        if (object.has_builtin_objects || !object.own_sets.empty()) [[unlikely]]
            drop_belongings(object);
        object.element = nullptr;
        object.interpreter = nullptr;
        object.changed();
        recycle(object);
    }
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
    struct ClassState {
        std::uint64_t created = 0;
        std::uint64_t retired = 0;
        std::uint64_t last_created_in = 0;  ///< The number of the event.
        Value latest;
        Signal creation;
        std::vector<Value> first_attributes;
        bool has_sets = false;
        bool started = false;
    };

    template <class Construct>
    Object& create_with(Index kind, Construct construct) {
        Object& object = new_object();
        ClassState& state = classes_[kind];
        if (object.kind != kind || object.members == nullptr) [[unlikely]]
            lay_out(object, kind);
        for (auto attribute = object.attributes.begin(); const Value& first : state.first_attributes) *attribute++ = first;
        object.serial = ++state.created;
        state.last_created_in = kernel_.events();
        object.element = &construct(object);
        if (state.has_sets) [[unlikely]]
            create_own_sets(object);
        state.latest.overwrite(object.as_element().bits());
        state.creation.changed();
        return object;
    }
    Object& new_object() {
        if (unused_ == nullptr) [[unlikely]]
            return add_object();
        return *std::exchange(unused_, unused_->next_unused);
    }
    /// An Object keeps its layout while it is unused, and the next element is often of the same class.
    void lay_out(Object& object, Index kind);
    void drop_belongings(Object& object);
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
