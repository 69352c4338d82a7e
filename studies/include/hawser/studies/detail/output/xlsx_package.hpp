// Streams the XML parts of an .xlsx file through libzip and Expat. No part is ever held whole.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace hawser::detail {

/// An XML start tag. Names lose their namespace prefix.
struct XmlTag {
    std::string_view name;
    const char* const* attributes;  ///< Names and values in turn, up to a null pointer.

    /// Returns an empty text for a missing attribute.
    [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
    [[nodiscard]] bool flag(std::string_view attribute) const {
        return (*this)[attribute] == "1" || (*this)[attribute] == "true";
    }
};

class PartReader {
public:
    virtual void open(const XmlTag& tag) = 0;
    virtual void add_text(std::string_view /*text*/) {}
    virtual void close(std::string_view /*name*/) {}

protected:
    ~PartReader() = default;
};

/// Every function throws InputError if the file is damaged or too large.
class XlsxPackage {
public:
    /// `bytes` and `source` must outlive the package.
    XlsxPackage(std::string_view bytes, const std::string& source, std::uint64_t most_unpacked);

    [[nodiscard]] std::vector<std::string> parts() const;
    [[nodiscard]] bool has(const std::string& part) const;
    void read(const std::string& part, PartReader& reader) const;
    [[noreturn]] void refuse(std::string_view cause) const;

private:
    const std::string& source_;
    std::shared_ptr<zip> archive_;
};

}  // namespace hawser::detail
