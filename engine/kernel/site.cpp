#include <fmt/core.h>

#include <hawser/engine/kernel/site.hpp>
#include <string_view>

namespace hawser {

std::string Site::text() const {
    if (file == nullptr) return {};
    const std::string_view path = file;
    return fmt::format("{}:{}", path.substr(path.find_last_of("/\\") + 1), line);
}

}  // namespace hawser
