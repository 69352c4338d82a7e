// Converts text to UTF-8 with iconv, and detects code pages with uchardet.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace hawser::platform {

/// Nothing if the bytes are not in that encoding.
[[nodiscard]] std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding);

/// UTF-8. Nothing if the bytes pass for Windows-1252, if their code page is not found, or without uchardet.
[[nodiscard]] std::optional<std::string> from_detected_code_page(std::string_view bytes);

}  // namespace hawser::platform
