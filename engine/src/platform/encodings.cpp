#include "platform/encodings.hpp"
#include <iconv.h>
#include <cstdint>
#include <memory>

#ifdef HAWSER_HAS_UCHARDET
#include <uchardet.h>
#endif

namespace hawser::platform {

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
    std::string text(3 * bytes.size(), '\0');
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
    char* in = const_cast<char*>(bytes.data());
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv(converter, nullptr, nullptr, &out, &out_left);  // Some code pages hold back their last letter.
    iconv_close(converter);
    if (in_left > 0) return std::nullopt;
    text.resize(text.size() - out_left);
    return text;
}

#ifdef HAWSER_HAS_UCHARDET

namespace {

bool is_high(char c) { return static_cast<unsigned char>(c) >= 0x80; }

// A detector takes a few Spanish names for Czech, so it is asked only about bytes that do not look Western.
bool looks_western(std::string_view bytes) {
    constexpr std::string_view usual_signs =
        "\x80\x84\x85\x8A\x8C\x8E\x91\x92\x93\x94\x95\x96\x97\x99\x9A\x9C\x9E\xA0\xA9\xAA\xAB\xAD\xAE\xB0\xB2\xB4\xB7"
        "\xBA\xBB";
    const auto is_letter = [&](std::size_t at) {
        return at < bytes.size() && (is_high(bytes[at]) || ((bytes[at] | ' ') >= 'a' && (bytes[at] | ' ') <= 'z'));
    };
    std::size_t high = 0;
    std::size_t odd = 0;
    for (std::size_t at = 0, run = 0; at < bytes.size(); ++at) {
        run = is_high(bytes[at]) ? run + 1 : 0;
        if (run == 0) continue;
        ++high;
        const bool is_odd_sign =
            static_cast<unsigned char>(bytes[at]) < 0xC0 && usual_signs.find(bytes[at]) == std::string_view::npos;
        if ((run > 2 && bytes[at] != bytes[at - 1]) || (is_odd_sign && is_letter(at + 1))) ++odd;
    }
    return 5 * odd < high;
}

std::string detected_in(std::string_view bytes) {
    const std::unique_ptr<uchardet, void (*)(uchardet*)> detector{uchardet_new(), uchardet_delete};
    uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
    uchardet_data_end(detector.get());
    std::string name = uchardet_get_charset(detector.get());
    // Spreadsheets save the Windows relatives of these.
    if (name == "ISO-8859-2") return "WINDOWS-1250";
    if (name == "ISO-8859-9") return "WINDOWS-1254";
    if (name == "SHIFT_JIS") return "CP932";
    return name;
}

}  // namespace

std::optional<std::string> from_detected_code_page(std::string_view bytes) {
    if (looks_western(bytes)) return std::nullopt;
    const std::string name = detected_in(bytes);
    return name.empty() ? std::nullopt : to_utf8(bytes, name.c_str());
}

#else

std::optional<std::string> from_detected_code_page(std::string_view /*bytes*/) { return std::nullopt; }

#endif

}  // namespace hawser::platform
