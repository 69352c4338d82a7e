// Text in the old code pages, by uchardet and iconv.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace hawser::platform {

/// UTF-8. Nothing if the bytes pass for Windows-1252, if their code page is not found, or without the libraries.
[[nodiscard]] std::optional<std::string> from_detected_code_page(std::string_view bytes);

}  // namespace hawser::platform
