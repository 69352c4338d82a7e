// Looking up names and comparing types.
#include "language/compile/symbols.hpp"
#include <hawser/engine/text/strings.hpp>
#include "language/syntax/lexer.hpp"
#include "language/syntax/tree_traversal.hpp"

namespace hawser::language {

std::string advice_for(const Name& name, const std::vector<std::string>& candidates, std::string otherwise) {
    const auto near = text::nearest(name.text, candidates);
    return "; " + (near && key_of(*near) != name.key ? "did you mean " + *near + "?" : std::move(otherwise));
}

CompileError variable_for_class(const Name& name) {
    return {name.span,
            fmt::format("{0} is a variable; a class is defined with brackets, as {0}: (SimElement)", name.text)};
}

CompileError set_by_host(const Name& name) {
    return {name.span, fmt::format("the scenario gives {}; remove this line, and use the scenario's [run]", name.text)};
}

Index Symbols::find(const Names& names, const std::string& key) {
    const auto found = names.find(key);
    return found != names.end() ? found->second : no_index;
}

Member Symbols::member_of(Index kind, const std::string& key) const {
    const Index name = find_member_name(key);
    return name != no_index ? code_.classes[kind].members[name] : Member{};
}

bool Symbols::has_member(Index kind, const std::string& key) const {
    const TypeId base = code_.classes[kind].builtin;
    return member_of(kind, key).exists() || (base != TypeId::element && code_.registry.find(base, key) != nullptr);
}

const Builtin* Symbols::builtin_member(Type owner, const std::string& key) const {
    const Builtin* const of_base =
        owner.id == TypeId::element ? code_.registry.find(code_.classes[owner.of].builtin, key) : nullptr;
    return of_base != nullptr ? of_base : code_.registry.find(owner.id, key);
}

const Builtin* Symbols::conversion_of(Type type) const {
    if (type.id != TypeId::element) return nullptr;
    const std::optional<Builtin>& conversion = code_.registry[code_.classes[type.of].builtin].conversion;
    return conversion ? &*conversion : nullptr;
}

void Symbols::suggest_module(const Name& name) const {
    for (std::size_t i = 0; i < code_.registry.modules.size() && diagnostics_.count() == 0; ++i) {
        if (!code_.registry.with_module(i).find_type(name.key)) continue;
        throw CompileError(name.span,
                           "there is no class {0}; define it as {0}: (SimElement), or for the library's {0}, write Use "
                           "{1} at the top of the file",
                           name.text, code_.registry.modules[i].name);
    }
}

Type Symbols::type_of(TypeId id) const {
    const auto found = builtin_classes_.find(id);
    return found != builtin_classes_.end() ? Type{TypeId::element, found->second} : Type{id};
}

std::vector<Index> Symbols::classes_with(Index kind, const std::string& key) const {
    const Index name = find_member_name(key);
    if (name == no_index) return {};
    if (code_.classes[kind].members[name].exists()) return {kind};
    std::vector<Index> found;
    for (Index other = 0; other < code_.classes.size(); ++other) {
        if (code_.classes[other].members[name].exists() && code_.is_a(other, kind)) found.push_back(other);
    }
    return found;
}

std::vector<std::string> Symbols::member_names_of(Index kind) const {
    std::vector<std::string> names;
    for (const auto& [key, name] : member_names_) {
        if (!classes_with(kind, key).empty()) names.push_back(code_.member_names[name]);
    }
    const TypeId base = code_.classes[kind].builtin;
    if (base != TypeId::element) append(names, code_.registry.names_of(base));
    return names;
}

std::vector<std::string> Symbols::global_names() const {
    std::vector<std::string> names;
    names.reserve(code_.globals.size());
    for (const Variable& global : code_.globals) names.push_back(global.name);
    for (const Class& kind : code_.classes) names.push_back(kind.name);
    for (const auto& [key, routine] : global_methods_) names.push_back(code_.routines[routine].name);
    for (const Name& alias : model_.aliases) names.push_back(alias.text);
    return names;
}

bool Symbols::may_have_process(Index kind) const {
    for (Index other = 0; other < code_.classes.size(); ++other) {
        if (code_.has_process(other) && code_.is_a(other, kind)) return true;
    }
    return kind == root_class || model_.maybe_defined.contains("process");
}

const RoutineText* Symbols::routine_that_assigns(const std::string& key) const {
    for (const RoutineText& routine : model_.routines) {
        bool assigns = false;
        for_each_statement(routine.body, [&](const Statement& one) {
            assigns = assigns || (one.kind == Statement::Kind::assign && !one.update && one.target->is_word() &&
                                  one.target->name.key == key && !mentions(*one.value, key));
        });
        if (assigns) return &routine;
    }
    return nullptr;
}

void Symbols::skip_if_maybe_defined(const Name& name) const {
    if (model_.maybe_defined.contains(name.key)) throw CompileError(name.span, {});
}

Index Symbols::class_named(const Name& name) const {
    if (const Index kind = find_class(name.key); kind != no_index) return kind;
    skip_if_maybe_defined(name);
    if (find_global(name.key) != no_index) throw variable_for_class(name);
    suggest_module(name);
    std::vector<std::string> names;
    names.reserve(code_.classes.size());
    for (const Class& kind : code_.classes) names.push_back(kind.name);
    names.insert(names.end(), code_.registry.type_names().begin(), code_.registry.type_names().end());
    throw CompileError(name.span, "there is no class {}{}", name.text,
                       advice_for(name, names, fmt::format("define it as {}: (SimElement)", name.text)));
}

Type Symbols::simple_type(const Name& name) const {
    if (const auto id = code_.registry.find_type(name.key); id && find_class(name.key) == no_index) return {*id};
    if ((name.key == "atomic" || name.key == "coupled") && find_class(name.key) == no_index)
        throw CompileError(name.span, "a class is defined with brackets, as Crane: ({})", name.text);
    return {TypeId::element, class_named(name)};
}

Type Symbols::type_of(const TypeName& written, TypeId otherwise) const {
    if (!written.name.given()) return {otherwise};
    Type type = simple_type(written.name);
    std::span<const Name> of = written.of;
    const bool has_items = is_container(type.id);
    if (type.id == TypeId::array) type.item = TypeId::plain;
    if (has_items && !of.empty()) {
        const Type item = simple_type(of.front());
        if (is_container(item.id) || (type.id != TypeId::array && is_builtin_object(item.id))) {
            throw CompileError(of.front().span, type.id == TypeId::array
                                                    ? "an array holds no ports or arrays; for rows, write Array(3, 4)"
                                                    : "a message is a number, text, element or set");
        }
        type = {type.id, item.of, item.id};
        of = of.subspan(1);
    }
    if (of.size() == 1 && (has_items ? type.item : type.id) == TypeId::set) {
        type.of = class_named(of.front());
    } else if (!of.empty()) {
        throw CompileError(written.name.span,
                           "only Set and Queue, Array, Input and Output can be followed by 'of', as in Queue of Job");
    }
    if (written.arguments && !is_builtin_object(type.id))
        throw CompileError(written.name.span, "{} takes no brackets; remove them", written.name.text);
    const TypeId counted = type.id == TypeId::array ? type.item : type.id;
    if (written.unit && !code_.registry[counted].has_unit)
        throw CompileError(written.unit->span,
                           "a unit belongs to a KPI, Plot, Level, Conduit, Tally or TimeWeighted; remove it");
    return type;
}

Index Symbols::add_origin(AllocationSite origin) {
    code_.origins.push_back(std::move(origin));
    return next_index(code_.origins) - 1;
}

Index Symbols::add_origin(const Declaration& declared, Type type, const std::string& owner_class) {
    const TypeName& written = declared.type;
    const bool is_queue = (type.item == TypeId::set ? written.of.front() : written.name).key == "queue";
    return add_origin({declared.name.text, owner_class, type, is_queue, false, written.unit ? written.unit->text : ""});
}

bool Symbols::may_be(Type given, Type wanted) const {
    if (given.id == TypeId::any || wanted.id == TypeId::any) return true;
    if (given.id == TypeId::plain) return is_plain(wanted.id);
    if (wanted.id == TypeId::plain) return is_plain(given.id);
    const auto is_numeric = [](TypeId id) { return id == TypeId::number || id == TypeId::boolean; };
    if (is_numeric(given.id)) return is_numeric(wanted.id);
    if (given.id == TypeId::none) return is_reference(wanted.id) || wanted.id == TypeId::none;
    if (given.id != wanted.id)
        return code_.registry.is_a(given.id, wanted.id) || code_.registry.is_a(wanted.id, given.id);
    return code_.is_a(given.of, wanted.of) || code_.is_a(wanted.of, given.of);
}

Type Symbols::common(Type a, Type b) const {
    if (b.id == TypeId::none) return a;
    if (a.id != b.id) return {is_plain(a.id) && is_plain(b.id) ? TypeId::plain : TypeId::any};
    if (a.item != b.item) a.item = TypeId::any;
    while (!code_.is_a(b.of, a.of)) a.of = code_.classes[a.of].parent;
    return a;
}

}  // namespace hawser::language
