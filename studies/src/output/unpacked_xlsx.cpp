// XlsxPackage for the browser page, which has no libzip and no Expat. The page unpacks and parses the workbook NAME
// itself (web/page/workbooks.js), and writes NAME.parts. That file is a series of fields that each end in a zero byte,
// and whose first character is their kind:
//
//   !CAUSE   the workbook cannot be read          <TAG   a start tag, followed by "=NAME", "VALUE" for each attribute
//   /PART    a part begins; in lower case         >TAG   an end tag
//                                                 "TEXT  text
#ifdef HAWSER_READS_UNPACKED_XLSX

#include <hawser/engine/text/file.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/studies/detail/output/xlsx_package.hpp>
#include <map>

struct zip {
    std::string fields;
    std::map<std::string, const char*> parts{};  ///< Each with its first field.
};

namespace hawser::detail {

namespace {

const char* field_after(const char* field) { return field + std::string_view{field}.size() + 1; }

}  // namespace

XlsxPackage::XlsxPackage(std::string_view /*bytes*/, const std::string& source, std::uint64_t most_unpacked)
    : source_(source), archive_(std::make_shared<zip>(
                           zip{text::Files{}.bytes(source + ".parts", static_cast<std::size_t>(most_unpacked))})) {
    for (const char* field = archive_->fields.c_str(); *field != '\0'; field = field_after(field)) {
        if (*field == '!') refuse(field + 1);
        if (*field == '/') archive_->parts.emplace(field + 1, field_after(field));
        if (*field == '=') field = field_after(field);
    }
}

std::vector<std::string> XlsxPackage::parts() const {
    std::vector<std::string> names;
    for (const auto& [name, first] : archive_->parts) names.push_back(name);
    return names;
}

bool XlsxPackage::has(const std::string& part) const { return archive_->parts.contains(text::lower(part)); }

void XlsxPackage::read(const std::string& part, PartReader& reader) const {
    if (!has(part)) refuse("it lacks " + part);
    std::vector<const char*> attributes;
    for (const char* next = archive_->parts.at(text::lower(part)); *next != '\0' && *next != '/';) {
        const char* const field = std::exchange(next, field_after(next));
        for (attributes.clear(); *next == '='; next = field_after(field_after(next)))
            attributes.insert(attributes.end(), {next + 1, field_after(next)});
        attributes.push_back(nullptr);
        if (*field == '<') reader.open({field + 1, attributes.data()});
        if (*field == '>') reader.close(field + 1);
        if (*field == '"') reader.add_text(field + 1);
    }
}

}  // namespace hawser::detail

#endif
