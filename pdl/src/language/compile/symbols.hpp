// What the names of a model mean outside its routines: classes, members, globals and aliases.
#pragma once

#include <map>
#include "language/compile/bytecode.hpp"

namespace hawser::language {

class Symbols {
public:
    /// Enters the definitions and the headings of the routines into `code`.
    Symbols(const ModelText& model, Code& code, Diagnostics& diagnostics);

    struct Body {
        const RoutineText* text;
        Index routine;
        Index owner;
    };
    /// The routines whose headings are sound.
    [[nodiscard]] const std::vector<Body>& bodies() const { return bodies_; }
    /// Null for the built-in classes.
    [[nodiscard]] const ClassText* text_of(Index kind) const { return class_texts_[kind]; }
    /// The routine that gives the class's own attributes their first values, if it needs one.
    [[nodiscard]] Index initialiser_of(Index kind) const { return initialisers_[kind]; }

    // These give no_index for an unknown name.
    [[nodiscard]] Index find_class(const std::string& key) const { return find(classes_, key); }
    [[nodiscard]] Index find_global(const std::string& key) const { return find(globals_, key); }
    [[nodiscard]] Index find_global_method(const std::string& key) const { return find(global_methods_, key); }
    [[nodiscard]] Index find_member_name(const std::string& key) const { return find(member_names_, key); }

    [[nodiscard]] Member member_of(Index kind, const std::string& key) const;
    /// Whether the class or its C++ base class has the member. What every element has does not count.
    [[nodiscard]] bool has_member(Index kind, const std::string& key) const;
    /// Null if the type has no such built-in member.
    [[nodiscard]] const Builtin* builtin_member(Type owner, const std::string& key) const;
    /// The classes in which an element of this class may have the member: itself, or else descendants.
    [[nodiscard]] std::vector<Index> classes_with(Index kind, const std::string& key) const;
    [[nodiscard]] std::vector<std::string> member_names_of(Index kind) const;
    [[nodiscard]] std::vector<std::string> global_names() const;
    [[nodiscard]] bool is_alias(const std::string& key) const { return aliases_.contains(key); }
    [[nodiscard]] bool may_have_process(Index kind) const;

    /// The first routine that assigns a variable of this name, or null.
    [[nodiscard]] const RoutineText* routine_that_assigns(const std::string& key) const;
    /// Whether some SortedOn names this attribute.
    [[nodiscard]] bool is_sort_key(const std::string& key) const { return sort_keys_.contains(key); }

    /// The entry that makes a resource or a level of an element of this type, or null.
    [[nodiscard]] const Builtin* conversion_of(Type type) const;
    /// Throws a CompileError if only a module that the model does not use has this name.
    void suggest_module(const Name& name) const;

    [[nodiscard]] Type type_of(TypeId id) const;
    /// A type without a name is `otherwise`.
    [[nodiscard]] Type type_of(const TypeName& type, TypeId otherwise) const;
    [[nodiscard]] Index class_named(const Name& name) const;
    Index add_origin(AllocationSite origin);
    /// Adds the AllocationSite of a declaration that makes a set or a built-in object.
    Index add_origin(const Declaration& declared, Type type, const std::string& owner_class);
    Index add_routine(std::string name);
    /// Throws a CompileError without a message if a line that could not be read may have defined the name.
    void skip_if_maybe_defined(const Name& name) const;

    /// False only if a value of type `given` can never be a `wanted`.
    [[nodiscard]] bool may_be(Type given, Type wanted) const;
    /// A type that covers both.
    [[nodiscard]] Type common(Type a, Type b) const;

private:
    static constexpr std::size_t most_classes = 200;
    static constexpr std::size_t longest_descent = 20;
    static constexpr std::size_t most_names = 2000;

    using Names = std::map<std::string, Index>;

    static Index find(const Names& names, const std::string& key);
    void require_unused(const Name& name) const;
    /// For a message about a second definition. Empty if both are in one file.
    [[nodiscard]] std::string place_in_other_file(Span first, Span second) const;
    void declare_classes();
    void link_parents();
    void declare_parameter(const Declaration& parameter);
    void declare_global(const Declaration& global);
    void declare_member_name(const Name& name);
    void declare_routine(const RoutineText& text);
    void inherit_and_declare(Index kind);
    void declare_method(const Body& method);
    void declare_devs_functions(Index kind);
    Variable variable_for(const Declaration& declared, const std::string& owner_class);
    [[nodiscard]] Type simple_type(const Name& name) const;
    void limit(std::size_t count, std::size_t most, std::string_view what, Span span);

    const ModelText& model_;
    Code& code_;
    Diagnostics& diagnostics_;
    Names classes_;
    Names globals_;
    Names global_methods_;
    Names member_names_;
    std::map<TypeId, Index> builtin_classes_;
    std::set<std::string> aliases_{"advance"};
    std::set<std::string> sort_keys_;
    std::vector<const ClassText*> class_texts_;
    std::vector<Index> initialisers_;
    std::vector<Body> bodies_;
};

[[nodiscard]] inline bool names_a_set(const std::string& key) { return key == "set" || key == "queue"; }

/// The position that the next item of the list will have.
template <class Item>
Index next_index(const std::vector<Item>& list) {
    return static_cast<Index>(list.size());
}

inline void append(std::vector<std::string>& names, const std::vector<std::string>& more) {
    names.insert(names.end(), more.begin(), more.end());
}

[[nodiscard]] CompileError variable_for_class(const Name& name);
/// For a setting of the run in a guest.
[[nodiscard]] CompileError set_by_host(const Name& name);

/// "; did you mean X?" if one is near, else `otherwise`.
[[nodiscard]] std::string advice_for(const Name& name, const std::vector<std::string>& candidates,
                                     std::string otherwise);

}  // namespace hawser::language
