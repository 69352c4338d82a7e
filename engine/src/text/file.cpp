#include <fmt/format.h>
#include <array>
#include <cerrno>
#include <fstream>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/file.hpp>
#include <map>
#include <mutex>
#include <system_error>
#include "platform/encodings.hpp"

namespace hawser::text {

namespace {

using namespace std::string_view_literals;

// No library's detector reads all files that released versions open: docs/architecture.md has the counts.
const char* marked_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
    if (bytes.starts_with("\xFF\xFE") || bytes.find('\0') == 1) return "UTF-16LE";
    if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) return "UTF-16BE";
    return bytes.starts_with("\uFEFF") ? "UTF-8" : nullptr;
}

std::optional<std::string> to_utf8(std::string_view bytes,
                                   std::optional<std::string> (&from_code_page)(std::string_view)) {
    if (const char* const encoding = marked_encoding(bytes)) return platform::to_utf8(bytes, encoding);
    std::optional<std::string> text = platform::to_utf8(bytes, "UTF-8");
    if (!text) text = from_code_page(bytes);
    return text ? std::move(text) : platform::to_utf8(bytes, "CP1252");
}

std::string unix_line_ends(std::string_view text) {
    std::string result;
    result.reserve(text.size());
    for (std::size_t i = 0; i < text.size(); ++i) {
        // "\r\r\n" is what a second conversion to Windows line ends leaves.
        if (text[i] == '\r' && (text.substr(i, 2) == "\r\n" || text.substr(i, 3) == "\r\r\n")) continue;
        result += text[i] == '\r' ? '\n' : text[i];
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
        throw InputError(fmt::format("{}: this is not text in any known encoding; save it as UTF-8", source));
    }
    std::string_view text = *converted;
    while (text.starts_with("\uFEFF")) text.remove_prefix("\uFEFF"sv.size());
    if (text.ends_with('\x1A')) text.remove_suffix(1);  // The end-of-file mark of DOS tools.
    return unix_line_ends(text);
}

std::string decode(std::string_view bytes, std::string_view source) {
    return decode(bytes, source, platform::from_detected_code_page);
}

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
