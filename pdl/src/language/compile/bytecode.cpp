#include "language/compile/bytecode.hpp"
#include <algorithm>

namespace hawser::language {

std::string with_article(const std::string& noun) {
    return (std::string_view{"AEIOUaeiou"}.find(noun.front()) != std::string_view::npos ? "an " : "a ") + noun;
}

std::string count_of_numbers(std::size_t count) { return fmt::format("{} number{}", count, count == 1 ? "" : "s"); }

const Routine& Code::routine_at(Index instruction) const {
    return *std::ranges::find_if(routines,
                                 [&](const Routine& one) { return one.start <= instruction && instruction < one.end; });
}

std::string Code::describe(Type type) const {
    if (type.of != root_class && type.id == TypeId::element) return with_article(classes[type.of].name);
    if (type.of != root_class && type.id == TypeId::set) return "a set of " + classes[type.of].name;
    return registry[type.id].description;
}

}  // namespace hawser::language
