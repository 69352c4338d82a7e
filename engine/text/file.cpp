#include <fmt/core.h>
#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <fstream>
#include <hawser/engine/kernel/error.hpp>
#include <hawser/engine/text/file.hpp>
#include <map>
#include <mutex>
#include <optional>
#include <system_error>

namespace hawser::text {

namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert(std::string_view bytes, const char* encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
    std::string input{bytes};
    std::string output((3 * bytes.size()) + 4, '\0');
    char* in = input.data();
    char* out = output.data();
    std::size_t in_left = input.size();
    std::size_t out_left = output.size();
    const bool whole = iconv(converter, &in, &in_left, &out, &out_left) != static_cast<std::size_t>(-1);
    iconv_close(converter);
    if (!whole) return std::nullopt;
    output.resize(output.size() - out_left);
    return output;
}

std::optional<std::string> to_utf8(std::string_view bytes) {
    struct Mark {
        std::string_view bytes;
        const char* encoding;
    };
    constexpr std::array<Mark, 5> marks{{{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                         {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                         {"\xFF\xFE"sv, "UTF-16LE"},
                                         {"\xFE\xFF"sv, "UTF-16BE"},
                                         {"\xEF\xBB\xBF"sv, "UTF-8"}}};
    for (const Mark& mark : marks) {
        if (bytes.starts_with(mark.bytes)) return convert(bytes.substr(mark.bytes.size()), mark.encoding);
    }
    // Without a mark, UTF-16 shows in the zero half of its first letter.
    if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0')) {
        return convert(bytes, bytes[0] == '\0' ? "UTF-16BE" : "UTF-16LE");
    }
    if (auto text = convert(bytes, "UTF-8")) return text;
    return convert(bytes, "WINDOWS-1252");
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

}  // namespace

std::string decode(std::string_view bytes, std::string_view source) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0") || bytes.starts_with("{\\rtf")) {
        throw InputError(fmt::format("{}: this is an office document, not plain text; save it as CSV or text", source));
    }
    const std::optional<std::string> converted = to_utf8(bytes);
    if (!converted || converted->find('\0') != std::string::npos) {
        throw InputError(
            fmt::format("{}: this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8", source));
    }
    std::string_view text = *converted;
    while (text.starts_with("\uFEFF")) text.remove_prefix("\uFEFF"sv.size());
    if (text.ends_with('\x1A')) text.remove_suffix(1);  // The end-of-file mark of DOS tools.
    return unix_line_ends(text);
}

std::string read_file(const std::filesystem::path& path, std::size_t most_bytes) {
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
    return decode(bytes, path.string());
}

struct Files::Kept {
    std::mutex mutex;
    std::map<std::filesystem::path, std::string> texts;
};

Files Files::snapshot() {
    Files files;
    files.kept_ = std::make_shared<Kept>();
    return files;
}

std::string Files::read(const std::filesystem::path& path, std::size_t most_bytes) const {
    if (!kept_) return read_file(path, most_bytes);
    const std::scoped_lock lock{kept_->mutex};
    auto found = kept_->texts.find(path);
    if (found == kept_->texts.end()) found = kept_->texts.emplace(path, read_file(path, most_bytes)).first;
    return found->second;
}

bool Files::holds(const std::filesystem::path& path) const {
    if (!kept_) return false;
    const std::scoped_lock lock{kept_->mutex};
    return kept_->texts.contains(path);
}

}  // namespace hawser::text
