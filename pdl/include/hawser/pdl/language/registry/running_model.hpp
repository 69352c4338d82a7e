// What the C++ classes of a Library can ask of the model that uses them.
#pragma once

#include <filesystem>
#include <hawser/engine/text/file.hpp>
#include <hawser/pdl/language/registry/builtin_object.hpp>
#include <variant>

namespace hawser {
namespace tables {
class Table;
}
}  // namespace hawser

namespace hawser::language {

class RuleRunner;

/// A value whose type only the run shows. The monostate is None.
using Scalar = std::variant<std::monostate, bool, double, std::string, SimElement*>;

/// An argument that names a data file. Hawser checks before a run that the file exists, and a result folder's
/// fingerprint covers it.
struct DataFileName {
    std::filesystem::path path;
    text::Files files;
};

/// A result that is a cell of a table, as `Read` gives it. An empty cell, or one without a table, is an empty text.
struct TableCell {
    const tables::Table* table = nullptr;  ///< Must last to the end of the run.
    std::span<const std::size_t> rows{};   ///< The table's rows of data, rising.
    std::size_t row = 0;                   ///< One of those.
    std::string header{};
};

struct BoundedFunction {
    std::function<double(double)> value;
    /// The least and the greatest value between two arguments, or any numbers beyond those.
    std::function<std::pair<double, double>(double, double)> bounds;
};

/// A method of the model that only looks at the model. A result of the wrong type is a ModelError.
class Rule {
public:
    using Arguments = std::initializer_list<Scalar>;

    /// False if the model does not define the rule.
    explicit operator bool() const { return runner_ != nullptr; }

    /// The result must be above `limit`, if one is given.
    [[nodiscard]] double number(Arguments arguments, std::optional<double> limit = {}) const;
    /// If the clock alone changes the answer before the next event, there will be an event at that moment. So whoever
    /// asks again after each event misses no change.
    [[nodiscard]] bool holds(Arguments arguments) const;
    /// Whether the clock alone will ever change the answer of `holds`.
    [[nodiscard]] bool changes_with_time(Arguments arguments) const;
    /// Whether the rule reads anything that a process may change.
    [[nodiscard]] bool reads_state() const;
    /// Whether it reads only Parameters, and those members of elements that have Effects::none.
    [[nodiscard]] bool is_constant() const;
    /// Adds a warning about the rule to the run's figures.
    void warn(const std::string& message) const;

private:
    friend class RunningModel;

    RuleRunner* runner_ = nullptr;
    SimElement* owner_ = nullptr;
};

/// A handle, which is valid as long as the simulation. A bound function gets one through a parameter of this type.
class RunningModel {
public:
    explicit RunningModel(World& world) : world_(&world) {}

    [[nodiscard]] Simulation& sim() const;
    /// `Run.Start`, in seconds since 1970 began.
    [[nodiscard]] std::optional<double> start() const;
    [[nodiscard]] Time warmup() const;
    [[nodiscard]] Time length() const;

    /// Creates an element of the library's class of this name, which must be a T; or of the model's own class of this
    /// name, if that descends from the library's.
    template <class T, class... Args>
    T& create(const std::string& class_name, Args&&... args) const {
        const auto construct = [&](const ElementArguments& given) -> SimElement& {
            return create_element<T>(given, args...);
        };
        return static_cast<T&>(create_in(class_name, std::ref(construct)));
    }
    /// The newest element of the library's class T, without its descendants; or null.
    template <class T>
    [[nodiscard]] T* newest() const {
        return static_cast<T*>(newest_of(typeid(T)));
    }
    /// Whether the model defines the rule, for any class.
    [[nodiscard]] bool has_rule(const std::string& name) const;
    /// The owner's method of this name, or else the global one.
    [[nodiscard]] Rule rule(SimElement& owner, const std::string& name) const;

private:
    [[nodiscard]] SimElement& create_in(const std::string& class_name, const Constructor& constructor) const;
    [[nodiscard]] SimElement* newest_of(const std::type_info& type) const;

    World* world_;
};

}  // namespace hawser::language
