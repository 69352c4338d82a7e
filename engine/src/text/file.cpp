#include <fmt/format.h>
#include <array>
#include <bit>
#include <boost/locale/encoding_utf.hpp>
#include <cerrno>
#include <fstream>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/file.hpp>
#include <map>
#include <mutex>
#include <optional>
#include <system_error>

namespace hawser::text {

namespace {

using namespace std::string_view_literals;

template <class Unit>
std::optional<std::string> from_units(std::basic_string_view<Unit> units) try {
    return boost::locale::conv::utf_to_utf<char>(units.data(), units.data() + units.size(), boost::locale::conv::stop);
} catch (const boost::locale::conv::conversion_error&) {
    return std::nullopt;
}

template <class Unit>
std::optional<std::string> from_wide(std::string_view bytes, std::endian order) {
    std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
    if (bytes.size() % sizeof(Unit) != 0) return std::nullopt;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        const std::size_t place = (order == std::endian::little ? i : ~i) % sizeof(Unit);
        units[i / sizeof(Unit)] |= static_cast<Unit>(Unit{static_cast<unsigned char>(bytes[i])} << (8 * place));
    }
    return from_units<Unit>(units);
}

// It is Latin-1 but for the 32 bytes from 0x80, of which five mean nothing.
std::optional<std::string> from_windows_1252(std::string_view bytes) {
    constexpr std::u16string_view own = u"€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ"sv;
    std::u16string units;
    for (const char c : bytes) {
        const auto byte = static_cast<unsigned char>(c);
        units += byte >= 0x80 && byte < 0xA0 ? own[byte - 0x80U] : char16_t{byte};
    }
    return from_units<char16_t>(units);
}

std::optional<std::string> to_utf8(std::string_view bytes,
                                   std::optional<std::string> (&from_code_page)(std::string_view)) {
    using enum std::endian;
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return from_wide<char32_t>(bytes, little);
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return from_wide<char32_t>(bytes, big);
    if (bytes.starts_with("\xFF\xFE")) return from_wide<char16_t>(bytes, little);
    if (bytes.starts_with("\xFE\xFF")) return from_wide<char16_t>(bytes, big);
    // Without a mark, UTF-16 shows in the zero half of its first letter.
    if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0')) {
        return from_wide<char16_t>(bytes, bytes[0] == '\0' ? big : little);
    }
    std::optional<std::string> text = from_units(bytes);
    if (text || bytes.starts_with("\uFEFF")) return text;
    text = from_code_page(bytes);
    return text ? text : from_windows_1252(bytes);
}

std::string unix_line_ends(std::string_view text) {
    std::string result;
    result.reserve(text.size());
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\r') {
            result += text[i];
            continue;
        }
        // "\r\r\n" is what a second conversion to Windows line ends leaves.
        if (text.substr(i, 2) != "\r\n" && text.substr(i, 3) != "\r\r\n") result += '\n';
    }
    return result;
}

std::string read_bytes(const std::filesystem::path& path, std::size_t most_bytes) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) {
        throw InputError(fmt::format("{}: this is a folder; give a file", path.string()));
    }
    std::ifstream in{path, std::ios::binary};
    if (!in) {
        throw InputError(fmt::format("{}: cannot be opened ({}); check the path", path.string(),
                                     std::generic_category().message(errno)));
    }
    std::string bytes;
    std::array<char, 1U << 14U> block{};
    while (in.read(block.data(), block.size()) || in.gcount() > 0) {
        bytes.append(block.data(), static_cast<std::size_t>(in.gcount()));
        if (bytes.size() > most_bytes) {
            throw InputError(fmt::format("{}: larger than the limit of {} MB for this kind of file", path.string(),
                                         most_bytes >> 20U));
        }
    }
    if (in.bad()) throw InputError(fmt::format("{}: reading it failed", path.string()));
    return bytes;
}

}  // namespace

std::string decode(std::string_view bytes, std::string_view source,
                   std::optional<std::string> (&from_code_page)(std::string_view)) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0") || bytes.starts_with("{\\rtf")) {
        throw InputError(fmt::format("{}: this is an office document, not plain text; save it as CSV or text", source));
    }
    const std::optional<std::string> converted = to_utf8(bytes, from_code_page);
    if (!converted || converted->find('\0') != std::string::npos) {
        throw InputError(
            fmt::format("{}: this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8", source));
    }
    std::string_view text = *converted;
    while (text.starts_with("\uFEFF")) text.remove_prefix("\uFEFF"sv.size());
    if (text.ends_with('\x1A')) text.remove_suffix(1);  // The end-of-file mark of DOS tools.
    return unix_line_ends(text);
}

std::string decode(std::string_view bytes, std::string_view source) { return decode(bytes, source, from_windows_1252); }

std::string read_file(const std::filesystem::path& path, std::size_t most_bytes) {
    return Files{}.read(path, most_bytes);
}

struct Files::Kept {
    std::mutex mutex;
    std::map<std::filesystem::path, std::string> contents;
};

Files Files::snapshot() {
    Files files;
    files.kept_ = std::make_shared<Kept>();
    return files;
}

std::string Files::read(const std::filesystem::path& path, std::size_t most_bytes) const {
    return decode(bytes(path, most_bytes), path.string());
}

std::string Files::bytes(const std::filesystem::path& path, std::size_t most_bytes) const {
    if (!kept_) return read_bytes(path, most_bytes);
    const std::scoped_lock lock{kept_->mutex};
    auto found = kept_->contents.find(path);
    if (found == kept_->contents.end()) found = kept_->contents.emplace(path, read_bytes(path, most_bytes)).first;
    return found->second;
}

bool Files::holds(const std::filesystem::path& path) const {
    if (!kept_) return false;
    const std::scoped_lock lock{kept_->mutex};
    return kept_->contents.contains(path);
}

std::vector<std::filesystem::path> Files::paths() const {
    std::vector<std::filesystem::path> all;
    if (!kept_) return all;
    const std::scoped_lock lock{kept_->mutex};
    for (const auto& [path, content] : kept_->contents) all.push_back(path);
    return all;
}

}  // namespace hawser::text
