#include <algorithm>
#include "language/run/world.hpp"

namespace hawser::language {

/// Stands for an element that C++ code has created, until that element finishes or is destroyed.
class ObjectPool::ForeignElement final : public detail::Attachment {
public:
    ForeignElement(ObjectPool& pool, SimElement& element) : object(pool.new_object()), pool_(pool) {
        object.kind = root_class;
        object.members = pool.code_.classes[root_class].members.data();
        object.element = &element;
        object.serial = element.serial_number();
        object.is_simple = false;
        object.attributes.clear();
        detail::Control::attach(element, *this);
    }

    Object& object;

private:
    void process_ended() override {
        ObjectPool& pool = pool_;
        const SimElement* const element = object.element;
        pool.retire(object);
        pool.foreign_.erase(element);
    }

    ObjectPool& pool_;
};

ObjectPool::ObjectPool(World& world, const Code& code, Time now)
    : world_(world), code_(code), kernel_(world.kernel), queues_(code, now) {
    classes_.reserve(code.classes.size());
    for (const Class& kind : code.classes) {
        ClassState& state = classes_.emplace_back();
        for (const Variable& attribute : kind.attributes) {
            state.first_attributes.push_back(first_value(attribute.type));
            state.has_sets = state.has_sets || attribute.starts_with_set();
        }
        state.is_simple = kind.is_plain() && &kind != &code.classes[main_class] && !state.has_sets &&
                          std::ranges::none_of(state.first_attributes, &Value::has_payload);
    }
}

ObjectPool::~ObjectPool() = default;

void ObjectPool::close() {
    drop_key_indices();
    for (Object& object : objects_) drop_builtin_objects(object);
}

void ObjectPool::drop_key_indices() {
    while (!sorted_sets.empty()) (*sorted_sets.begin())->drop_key_indices();
}

void ObjectPool::take_room(std::size_t count) {
    if (room_taken_ + count > most_objects) {
        throw InputError(
            "5,000,000 items of arrays, scheduled events, resources and the like exist, which is the limit; "
            "look for a loop that makes them without end");
    }
    room_taken_ += count;
}

bool ObjectPool::is_one_of_many(Index kind) const {
    const ClassState& state = classes_[kind];
    return state.created - state.retired > 1 && state.last_created_in != world_.kernel.events();
}

Object& ObjectPool::new_object() {
    if (unused_ == nullptr) return add_object();
    Object& object = *std::exchange(unused_, unused_->next_unused);
    if (Element* const spare = std::exchange(object.spare, nullptr))
        world_.kernel.pool.release(reinterpret_cast<std::byte*>(spare), sizeof(Element));
    return object;
}

Object& ObjectPool::add_object() {
    if (objects_.size() >= most_objects) {
        world_.kernel.is_out_of_memory = true;
        throw InputError(fmt::format(
            "5,000,000 elements and sets exist, which is the limit: {}. Destroy those that are done, and look for "
            "a queue that grows without end",
            detail::describe_memory_growth(world_.sim)));
    }
    return objects_.emplace_back();
}

template <class Construct>
Object& ObjectPool::create_with(Index kind, Construct construct) {
    Object& object = new_object();
    ClassState& state = classes_[kind];
    const Class& its_class = code_.classes[kind];
    object.kind = kind;
    object.members = its_class.members.data();
    object.declared = its_class.attributes.data();
    object.is_simple = state.is_simple;
    object.attributes = state.first_attributes;
    count_creation(object, state);
    object.element = &construct(object);
    if (state.has_sets) create_own_sets(object);
    announce_creation(object, state);
    return object;
}

Object& ObjectPool::create(Index kind, Simulation& home, const Constructor* constructor) {
    const Class& its_class = code_.classes[kind];
    if (constructor == nullptr) {
        Object& made =
            create_with(kind, [&](Object& object) -> SimElement& { return home.create<Element>(world_, object); });
        made.is_simple = made.is_simple && &home == &world_.sim;
        return made;
    }
    Object& made = create_with(kind, [&](Object& object) -> SimElement& {
        SimElement& element = (*constructor)({world_, home, object, its_class.process != no_index});
        detail::Control::allow_unstarted(element);  // The model may want only its methods.
        return element;
    });
    if (const auto& on_creation = code_.registry[its_class.builtin].on_creation) on_creation(*made.element);
    return made;
}

void ObjectPool::create_own_sets(Object& object) {
    for (std::size_t slot = 0; slot < object.attributes.size(); ++slot) {
        const Variable& attribute = object.declared[slot];
        if (attribute.starts_with_set())
            object.attributes[slot] = object.own_sets.emplace_back(create_set(attribute.origin, &object).as_set());
    }
}

Object& ObjectPool::create_set(Index origin, const Object* owner, std::size_t item) {
    Object& object = new_object();
    object.set = std::make_unique<ModelSet>(world_, origin, object);
    object.set->item = item;
    if (owner != nullptr) {
        object.set->owner_class = owner->kind;
        object.set->serial = owner->serial;
    }
    queues_.open(*object.set);
    return object;
}

void ObjectPool::destroy_set(const Value& set) {
    if (!is_alive(set) || world_.kernel.closing) return;
    Object& object = set.object();
    queues_.close(*object.set, world_.kernel.now);
    object.set->drop_key_indices();
    object.set.reset();
    recycle(object);
}

void ObjectPool::drop_builtin_objects(Object& object) {
    object.has_builtin_objects = false;
    object.holdings.clear();
    std::ranges::fill(object.attributes, Value{});
    world_.components.forget(object);
    world_.positions.forget(object);
}

void ObjectPool::retire(Object& object) {
    if (object.has_builtin_objects) drop_builtin_objects(object);
    for (const Value& set : object.own_sets) destroy_set(set);
    object.own_sets.clear();
    object.interpreter = nullptr;
    count_retirement(object);
}

Object& ObjectPool::of_other(SimElement& element) {
    Object*& recent = recent_.at(std::hash<SimElement*>{}(&element) % recent_.size());
    if (recent != nullptr && recent->element == &element) return *recent;
    if (auto* const own = dynamic_cast<ModelPart*>(&element); own != nullptr && &own->world == &world_)
        return *(recent = &own->object);
    std::unique_ptr<ForeignElement>& foreign = foreign_[&element];
    if (!foreign) foreign = std::make_unique<ForeignElement>(*this, element);
    return foreign->object;
}

std::vector<Object*> ObjectPool::elements() const {
    std::vector<Object*> all;
    for (Object& object : objects_) {
        if (object.element != nullptr && !foreign_.contains(object.element)) all.push_back(&object);
    }
    return all;
}

void ObjectPool::report_queues(Figures& figures) const {
    std::vector<const ModelSet*> living;
    for (const Object& object : objects_) {
        if (object.set && code_.origins[object.set->origin].is_queue) living.push_back(object.set.get());
    }
    queues_.report(living, world_.kernel.now, figures);
}

void ObjectPool::warn_of_unstarted(detail::WarningCollector& collector) const {
    // C++ code may have started an element.
    std::vector<bool> started(classes_.size());
    for (const Object& object : objects_) {
        if (object.element != nullptr && object.element->status() != Status::created) started[object.kind] = true;
    }
    for (Index kind = 0; kind < classes_.size() && world_.kernel.outermost().has_run(); ++kind) {
        const Class& its_class = code_.classes[kind];
        if (kind == main_class || its_class.process == no_index || classes_[kind].created == 0) continue;
        // A model that has a Start for the class may keep a spare element that it never needs.
        const auto starts_it = [&](const Instruction& one) { return one.op == Op::start && one.index == kind; };
        if (!classes_[kind].started && !started[kind] && std::ranges::none_of(code_.instructions, starts_it))
            collector.never_started(its_class.name, "Start");
    }
}

}  // namespace hawser::language
