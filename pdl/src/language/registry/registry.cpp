#include <algorithm>
#include <hawser/engine/text/format.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/language/registry/registry.hpp>
#include <stdexcept>
#include "language/syntax/lexer.hpp"

namespace hawser::language {

namespace {

void require_new_name(std::string_view name, bool is_taken) {
    if (name.ends_with('=')) name.remove_suffix(1);
    if (!name.empty() && !is_name(name))
        throw std::invalid_argument('"' + std::string{name} + "\" is no PDL name; use letters, digits and underscores");
    if (is_taken) throw std::invalid_argument("PDL has " + std::string{name} + " already; choose another name");
}

}  // namespace

TypeId Registry::add_type(BuiltinType type, const std::vector<std::string>& synonyms) {
    const auto id = static_cast<TypeId>(types_.size());
    const auto add_name = [&](const std::string& name) {
        require_new_name(name, find_type(text::lower(name)).has_value());
        type_ids_.emplace(text::lower(name), id);
        type_names_.push_back(name);
    };
    if (!type.name.empty()) add_name(type.name);
    std::ranges::for_each(synonyms, add_name);
    types_.push_back(std::move(type));
    return id;
}

void Registry::add(Builtin builtin) {
    const std::string key = text::lower(builtin.name);
    if (!key.empty() || builtin.owner != TypeId::nothing) {
        require_new_name(builtin.name, find(builtin.owner, key) != nullptr);
        by_key_.emplace(key, builtins_.size());
    }
    if (builtin.op != Op{}) by_op_.emplace(builtin.op, builtins_.size());
    builtins_.push_back(std::move(builtin));
}

void Registry::add(TypeId owner, std::string name, Signature signature, Effects effects, Op op,
                   std::function<void(Context&)> run) {
    add({std::move(signature), owner, std::move(name), effects, op, std::move(run)});
}

void Registry::add_wait(std::string name, Signature signature, Op op, std::function<Process(Context&)> wait,
                        std::vector<NamedArgument> named_arguments) {
    Builtin entry{
        std::move(signature), TypeId::nothing, std::move(name), Effects::waits, op, {}, std::move(wait), true};
    entry.named_arguments = std::move(named_arguments);
    add(std::move(entry));
}

void Registry::add_instruction(Op op, Effects effects, std::function<void(Context&)> run) {
    add(TypeId::nothing, "", {}, effects, op, std::move(run));
}

std::optional<TypeId> Registry::find_type(const std::string& key) const {
    const auto found = type_ids_.find(key);
    return found != type_ids_.end() ? std::optional{found->second} : std::nullopt;
}

TypeId Registry::type_of(const std::type_info& cpp_type) const {
    const auto found = std::ranges::find_if(
        types_, [&](const BuiltinType& type) { return type.cpp_type != nullptr && *type.cpp_type == cpp_type; });
    if (found != types_.end()) return static_cast<TypeId>(found - types_.begin());
    throw std::invalid_argument("PDL does not know the class " + detail::class_name(cpp_type) +
                                "; call add_class first");
}

const Builtin* Registry::find(TypeId owner, const std::string& key) const {
    for (const TypeId first : {TypeId::element, TypeId::set}) {
        if (const Builtin* const found = owner == TypeId::any ? find(first, key) : nullptr) return found;
    }
    for (auto [entry, end] = by_key_.equal_range(key); entry != end; ++entry) {
        const Builtin& builtin = builtins_[entry->second];
        const bool is_member = builtin.owner != TypeId::nothing && builtin.owner != TypeId::class_name;
        if (builtin.owner == owner || (owner == TypeId::any && is_member)) return &builtin;
    }
    const std::optional<TypeId> base = (*this)[owner].base;
    return base ? find(*base, key) : nullptr;
}

const Builtin* Registry::find(Op op) const {
    const auto found = by_op_.find(op);
    return found != by_op_.end() ? &builtins_[found->second] : nullptr;
}

bool Registry::is(TypeId owner, const std::string& key, Op op) const {
    const Builtin* const builtin = find(owner, key);
    return builtin != nullptr && builtin->op == op;
}

std::vector<std::string> Registry::names_of(TypeId owner) const {
    std::vector<std::string> names;
    for (const Builtin& builtin : builtins_) {
        const bool is_named = !builtin.name.empty() && !builtin.name.ends_with('=');
        if (is_named && (owner == TypeId::any || is_a(owner, builtin.owner))) names.push_back(builtin.name);
        for (const NamedArgument& named : builtin.named_arguments) {
            if (owner == TypeId::any) names.push_back(named.name);
        }
    }
    return names;
}

}  // namespace hawser::language
