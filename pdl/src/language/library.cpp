#include <fmt/format.h>
#include <hawser/pdl/language/library.hpp>
#include "language/builtins/builtins.hpp"
#include "language/compile/symbols.hpp"

namespace hawser::language {

Library::Library() : registry_(*standard_registry()) {}

BuiltinType Library::class_type(const std::string& name, std::size_t arguments) {
    if (name.empty()) throw std::invalid_argument("a class needs a name");
    const auto accepts = [arguments](std::size_t sizes, std::size_t values) {
        return sizes + values == 0 || sizes + values == arguments;
    };
    return {.name = name,
            .description = with_article(name),
            .accepts = accepts,
            .declarations = arguments == 0
                                ? name + ", with no more"
                                : fmt::format("{}(...), with {} in the brackets", name, count_of_numbers(arguments)),
            .how_to_change = "call one of the methods of {0}"};
}

Builtin Library::abstract_constructor(const std::string& name) {
    return {{}, TypeId::nothing, name + ".Create", Effects::none, Op::builtin, [name](Context&) {
                throw InputError("a model cannot create " + with_article(name));
            }};
}

Registry Registry::with_module(std::size_t position) const {
    Library library{*this};
    std::vector<Module>& left = library.registry_.modules;
    left.erase(left.begin() + static_cast<std::ptrdiff_t>(position));
    library.registry_.used_modules.push_back(modules[position]);
    modules[position].add(library);
    return std::move(library.registry_);
}

std::vector<std::string> Library::names() const {
    if (!registry_.modules.empty()) return Library{registry_.with_module(0)}.names();
    std::vector<std::string> all = registry_.names_of(TypeId::any);
    append(all, registry_.type_names());
    for (const RuleDeclaration& rule : registry_.rules) all.push_back(rule.name);
    return all;
}

}  // namespace hawser::language
