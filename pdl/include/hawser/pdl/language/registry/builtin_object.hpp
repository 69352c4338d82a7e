// The base classes that tie a C++ object to a running PDL model. Internal: see library.hpp.
#pragma once

#include <hawser/engine/process/watchable.hpp>
#include <hawser/pdl/element/sim_element.hpp>
#include <hawser/pdl/language/registry/registry.hpp>
#include <span>

namespace hawser::language {

class Object;
class World;
struct AllocationSite;

/// What is too large for a Value. Values count their references to it, within one simulation and so one thread.
class Payload : detail::Pinned {
public:
    virtual ~Payload() = default;

private:
    friend class Value;
    std::size_t references_ = 1;
};

/// Notifies the waiting conditions that have read a variable.
class Signal : public Watchable {
public:
    using Watchable::changed, Watchable::has_watchers;
};

/// What a declaration such as `Tank: Level(100, 40)` or `Cranes: Resource = 2` gives to the object that it makes.
struct ObjectArguments {
    World& world;
    Simulation& sim;
    const AllocationSite& origin;
    Object& owner;  ///< The Self of the declaration.
    TypeId type;
    std::string name;
    bool is_reported;
    std::span<const double> sizes{};  ///< The numbers in brackets.
    std::optional<double> value{};    ///< The number behind "=".

    /// The engine reports a statistic if it has a name.
    [[nodiscard]] std::string monitor_name() const { return is_reported ? name : ""; }
    /// The sizes, then the value. Throws InputError unless there are `count` in all.
    [[nodiscard]] std::vector<double> numbers(std::size_t count) const;
};

/// A resource, level, statistic, array, port or a program's own object. It lasts as long as a value refers to it. Its
/// functions throw InputError, to which the interpreter adds the model's line.
class BuiltinObject : public Payload {
public:
    ~BuiltinObject() override;

    [[nodiscard]] virtual const Watchable& watched() const { return signal_; }
    /// The keeper of its statistics, or null.
    [[nodiscard]] virtual const Monitor* monitor() const { return nullptr; }
    /// The values for a histogram in the report, if the run is recorded.
    [[nodiscard]] virtual std::vector<double> observations() const { return {}; }

    World& world;
    const TypeId type;
    const AllocationSite& origin;
    const std::string full_name;  ///< "Ship.3.Hold"

protected:
    /// `size` counts towards the model's limit on memory.
    explicit BuiltinObject(const ObjectArguments& arguments, std::size_t size = 1);

    Signal signal_;

private:
    std::size_t size_;
};

struct ElementArguments {
    World& world;
    Simulation& sim;
    Object& object;
    bool has_pdl_process;
};

/// Creates the C++ part of a model's element.
using Constructor = std::function<SimElement&(const ElementArguments&)>;

/// What an element of a model has beside its C++ class.
class ModelPart : detail::Pinned {
public:
    ModelPart(World& its_world, Object& its_object) : world(its_world), object(its_object) {}

    World& world;
    Object& object;

protected:
    ~ModelPart();
    Process run_pdl_process();
    [[nodiscard]] std::string pdl_name() const;
};

/// An element of a PDL class whose C++ base class is `Base`.
template <class Base>
class ModelElement : public Base, public ModelPart {
public:
    template <class... Args>
    ModelElement(World& its_world, Object& its_object, Args&&... args)
        : Base(std::forward<Args>(args)...), ModelPart(its_world, its_object) {}

private:
    [[nodiscard]] std::string default_name() const override { return pdl_name(); }
};

/// The same, with the Process of the PDL class in place of the process of `Base`.
template <class Base>
class ElementWithProcess : public ModelElement<Base> {
public:
    using ModelElement<Base>::ModelElement;

private:
    Process process() override { return this->run_pdl_process(); }
};

template <class Base, class... Args>
Base& create_element(const ElementArguments& given, Args&... args) {
    if (given.has_pdl_process) return given.sim.create<ElementWithProcess<Base>>(given.world, given.object, args...);
    return given.sim.create<ModelElement<Base>>(given.world, given.object, args...);
}

}  // namespace hawser::language
