#include "language/run/devs_components.hpp"
#include <array>
#include "language/run/interpreter.hpp"

namespace hawser::language {

namespace {

class ModelAtomic final : public devs::Atomic {
public:
    ModelAtomic(World& world, Object& object)
        : world_(world), object_(object), class_(world.code.classes[object.kind]), path_(path()) {}

    [[nodiscard]] Time ta() const override {
        has_begun_ = true;
        const Value time = run(DevsFunction::time_advance);
        if (time.kind() != Value::Kind::number)
            refuse("gives " + describe(time) + "; let it Return a time, or Forever");
        // Subtracting the elapsed time may leave a rounding error below 0.
        if (time.number() < -1e-12 * std::max(1.0, now()))
            refuse(
                fmt::format("gives {}; let it Return a time of 0 or more, or Forever", format_number(time.number())));
        return std::max(time.number(), 0.0);
    }
    void output() const override { run(DevsFunction::output); }
    void internal() override {
        if (class_.function(DevsFunction::internal) == no_index && ta() == 0)
            refuse("stays 0, since there is no Internal; write one that changes the state");
        change(DevsFunction::internal);
    }
    void external(Time elapsed) override {
        const Time before = class_.may_forget_elapsed && elapsed > 0 ? ta() : forever;
        change(DevsFunction::external, elapsed);
        if (before == forever || ta() != before) return;
        world_.results.warn(
            world_.code.routines[class_.function(DevsFunction::external)].span,
            "after input the whole time advance begins again; keep what is left, as in External(Elapsed) with "
            "Sigma -= Elapsed");
    }
    void confluent() override {
        class_.function(DevsFunction::confluent) != no_index ? change(DevsFunction::confluent) : Atomic::confluent();
    }

    [[nodiscard]] std::string state() const override {
        std::string words;
        for (std::size_t slot = 0; slot < class_.attributes.size(); ++slot) {
            const Value& value = object_.attributes[slot];
            if (is_port(class_.attributes[slot].type.id)) continue;
            const bool is_set = value.kind() == Value::Kind::set && is_alive(value);
            words +=
                fmt::format("{}{} {}", words.empty() ? "" : ", ", class_.attributes[slot].name,
                            is_set ? fmt::format("holds {}", value.object().set->size()) : "= " + to_string(value));
        }
        return words;
    }

    [[nodiscard]] bool may_be_changed() const { return !has_begun_ || is_changing_; }

private:
    [[nodiscard]] Site event_site() const override {
        const Index internal = class_.function(DevsFunction::internal);
        return world_.code.source.site_of(internal != no_index ? world_.code.routines[internal].span : class_.span);
    }
    [[nodiscard]] devs::detail::TieRule tie_rule(const devs::detail::Coordinator& /*asker*/) const override {
        using devs::detail::TieRule;
        return class_.function(DevsFunction::confluent) != no_index ? TieRule::own : TieRule::by_default;
    }

    // NOLINTNEXTLINE(modernize-use-nodiscard): only TimeAdvance has a result.
    Value run(DevsFunction function, Time elapsed = 0) const {
        const Index routine = class_.function(function);
        if (routine == no_index) return {};
        return Interpreter::run_for(world_, routine, std::array{object_.as_element(), Value::number(elapsed)}, path_);
    }
    void change(DevsFunction function, Time elapsed = 0) {
        is_changing_ = true;
        run(function, elapsed);
        is_changing_ = false;
    }
    [[noreturn]] void refuse(const std::string& cause) const {
        const Routine& routine = world_.code.routines[class_.function(DevsFunction::time_advance)];
        world_.kernel.fail("TimeAdvance " + cause, world_.code.source.site_of(routine.span), path_);
    }

    World& world_;
    Object& object_;
    const Class& class_;
    std::string path_;
    mutable bool has_begun_ = false;
    bool is_changing_ = false;
};

struct ModelAdapter final : Adapter {};

}  // namespace

template <class Model, class... Arguments>
Model& DevsComponents::place(Index kind, Arguments&... arguments) {
    constexpr std::size_t most = 100'000;
    if (components_.size() >= most) throw InputError("a model may have 100,000 DEVS components at most");
    world_.has_started_others = true;
    const bool is_made = world_.code.classes[kind].form != Class::Form::element;
    std::string name =
        fmt::format("{}.{}", world_.code.classes[kind].name, world_.objects.created(kind) + (is_made ? 0 : 1));
    if (building_.empty()) return devs::start<Model>(world_.sim, std::move(name), arguments...);
    return building_.back()->add<Model>(std::move(name), arguments...);
}

Object& DevsComponents::create(Index kind) {
    const TraceSuspension suspension{world_.kernel};
    Object& object = world_.objects.create(kind, world_.sim, nullptr);
    const bool is_atomic = world_.code.classes[kind].form == Class::Form::atomic;
    components_[&object] = is_atomic ? static_cast<devs::Component*>(&place<ModelAtomic>(kind, world_, object))
                                     : &place<devs::Coupled>(kind);
    return object;
}

Object& DevsComponents::adapt(Index kind, const Constructor* constructor, Site site) {
    auto& adapter = place<ModelAdapter>(kind);
    Object* object = nullptr;
    {
        const TraceSuspension suspension{detail::kernel_of(adapter.sim())};
        object = &world_.objects.create(kind, adapter.sim(), constructor);
    }
    object->has_builtin_objects = true;
    // The class of a Library may name and start its elements itself.
    SimElement& element = *object->element;
    if (constructor == nullptr || element.name().starts_with(adapter.path() + ".")) element.set_name(adapter.name());
    if (element.status() == Status::created) element.start(site);
    world_.objects.note_start(kind);
    components_[object] = &adapter;
    return *object;
}

void DevsComponents::build(Object& coupled) {
    constexpr std::size_t deepest = 50;
    if (building_.size() == deepest)
        throw InputError("coupled models may be nested 50 deep; look for a Structure that creates its own class");
    struct Leaving {
        std::vector<devs::Coupled*>& building;
        ~Leaving() { building.pop_back(); }
    };
    building_.push_back(static_cast<devs::Coupled*>(components_.at(&coupled)));
    const Leaving leaving{building_};
    const Value self = coupled.as_element();
    const Index structure = world_.code.classes[coupled.kind].function(DevsFunction::structure);
    Interpreter::run_for(world_, structure, {&self, 1}, building_.back()->path());
}

void DevsComponents::connect(PortObject& from, PortObject& to) {
    for (const PortObject* const port : {&from, &to}) {
        if (building_.empty() || port->is_of_component) continue;
        throw InputError(fmt::format("{} is a port of a process, which is no component; make that with {}.Adapt",
                                     port->full_name, port->origin.owner_class));
    }
    devs::detail::couple(building_.empty() ? nullptr : building_.back(), from.port(), to.port());
    from.is_drained = to.is_fed = true;
}

void DevsComponents::require_own_change(const Object& atomic) const {
    const auto* const model = dynamic_cast<const ModelAtomic*>(find(atomic));
    if (model == nullptr || model->may_be_changed()) return;
    throw InputError(fmt::format("only its own transitions change the state of {}; Send it a message", model->name()));
}

devs::Component* DevsComponents::find(const Object& object) const {
    const auto found = components_.find(&object);
    return found != components_.end() ? found->second : nullptr;
}

}  // namespace hawser::language
