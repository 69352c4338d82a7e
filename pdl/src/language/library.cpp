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
            .how_to_change = "call one of the methods of {0}",
            .constructor_arguments = arguments};
}

std::vector<std::string> Library::names() const {
    std::vector<std::string> all = registry_.names_of(TypeId::any);
    append(all, registry_.type_names());
    return all;
}

}  // namespace hawser::language
