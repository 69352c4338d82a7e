#include <fmt/format.h>
#include <hawser/engine/base/error.hpp>
#include <hawser/studies/detail/output/xlsx_package.hpp>

#ifdef HAWSER_READS_XLSX
#include <expat.h>
#include <zip.h>
#include <exception>
#include <vector>
#endif

namespace hawser::detail {

namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

}  // namespace

std::string_view XmlTag::operator[](std::string_view attribute) const {
    for (const char* const* pair = attributes; *pair != nullptr; pair += 2) {
        const bool may_be_it =
            attribute.size() > 1 || pair[0][0] == attribute.front();  // A cell's attributes have no prefix.
        if (may_be_it && without_prefix(pair[0]) == attribute) return pair[1];
    }
    return {};
}

void XlsxPackage::refuse(std::string_view cause) const {
    throw InputError(fmt::format("{}: this is no sound workbook ({}); open it and save it again as .xlsx, or as CSV",
                                 source_, cause));
}

#ifdef HAWSER_READS_XLSX

namespace {

constexpr zip_int64_t most_parts = 10'000;

/// Forwards Expat's callbacks. An exception must not cross Expat's C code, so `failure_` holds it meanwhile.
class XmlParser {
public:
    XmlParser(const XlsxPackage& package, PartReader& reader) : package_(package), reader_(reader) {
        if (!parser_) throw std::bad_alloc{};
        XML_SetUserData(parser_.get(), this);
        XML_SetElementHandler(parser_.get(), pass_on<&XmlParser::open, const char*, const char**>,
                              pass_on<&XmlParser::close, const char*>);
        XML_SetCharacterDataHandler(parser_.get(), pass_on<&XmlParser::add_text, const char*, int>);
        XML_SetStartDoctypeDeclHandler(parser_.get(),
                                       pass_on<&XmlParser::refuse_doctype, const char*, const char*, const char*, int>);
    }

    void feed(const char* bytes, int size, const std::string& part) {
        if (XML_Parse(parser_.get(), bytes, size, size == 0 ? XML_TRUE : XML_FALSE) == XML_STATUS_OK) {
            constexpr XML_Index longest_tag = 1 << 20;
            fed_ += size;
            // From Expat 2.6 the index can be -1, when Expat defers a piece until more has come.
            parsed_ = std::max(parsed_, XML_GetCurrentByteIndex(parser_.get()));
            if (fed_ - parsed_ > longest_tag && size > 0) package_.refuse(part + " has a tag of over 1 MB");
            return;
        }
        if (failure_) std::rethrow_exception(failure_);
        package_.refuse(fmt::format("{}: {}", part, XML_ErrorString(XML_GetErrorCode(parser_.get()))));
    }

private:
    template <auto handle, class... Args>
    static void pass_on(void* user_data, Args... args) {
        auto& self = *static_cast<XmlParser*>(user_data);
        try {
            if (!self.failure_) (self.*handle)(args...);
        } catch (...) {
            self.failure_ = std::current_exception();
            XML_StopParser(self.parser_.get(), XML_FALSE);
        }
    }

    void open(const char* name, const char** attributes) {
        constexpr int deepest = 64;
        if (++depth_ > deepest) package_.refuse(fmt::format("it nests deeper than {} levels", deepest));
        reader_.open({without_prefix(name), attributes});
    }
    void close(const char* name) {
        --depth_;
        reader_.close(without_prefix(name));
    }
    void add_text(const char* text, int size) { reader_.add_text({text, static_cast<std::size_t>(size)}); }
    // No spreadsheet writes a DOCTYPE, and its entities could expand without end.
    void refuse_doctype(const char* /*name*/, const char* /*system*/, const char* /*public_id*/, int /*subset*/) {
        package_.refuse("it has a DOCTYPE");
    }

    const XlsxPackage& package_;
    PartReader& reader_;
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr), XML_ParserFree};
    std::exception_ptr failure_;
    int depth_ = 0;
    XML_Index fed_ = 0;
    XML_Index parsed_ = 0;
};

}  // namespace

XlsxPackage::XlsxPackage(std::string_view bytes, const std::string& source, std::uint64_t most_unpacked)
    : source_(source) {
    zip_source_t* const buffer = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    if (buffer == nullptr) throw std::bad_alloc{};
    zip* const opened = zip_open_from_source(buffer, ZIP_RDONLY, nullptr);
    if (opened == nullptr) {
        zip_source_free(buffer);
        refuse("its zip is cut short or damaged");
    }
    archive_.reset(opened, zip_discard);
    const zip_int64_t parts = zip_get_num_entries(opened, 0);
    zip_uint64_t unpacked = 0;
    for (zip_int64_t i = 0; i < parts && unpacked <= most_unpacked; ++i) {
        zip_stat_t about;
        if (zip_stat_index(opened, static_cast<zip_uint64_t>(i), 0, &about) != 0) refuse("its zip is damaged");
        unpacked += std::min(about.size, most_unpacked + 1);
    }
    if (parts > most_parts || unpacked > most_unpacked) {
        throw InputError(
            fmt::format("{}: it unpacks to more than the limit of {} MB in {} parts; copy the table to a "
                        "workbook of its own, or save it as CSV",
                        source_, most_unpacked >> 20U, most_parts));
    }
}

std::vector<std::string> XlsxPackage::parts() const {
    std::vector<std::string> names;
    while (const char* const name = zip_get_name(archive_.get(), names.size(), 0)) names.emplace_back(name);
    return names;
}

bool XlsxPackage::has(const std::string& part) const {
    return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void XlsxPackage::read(const std::string& part, PartReader& reader) const {
    zip_stat_t about;
    if (zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &about) != 0) refuse("it lacks " + part);
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file{zip_fopen_index(archive_.get(), about.index, 0),
                                                                 zip_fclose};
    if (!file) refuse(fmt::format("{}: {}", part, zip_strerror(archive_.get())));
    XmlParser parsing{*this, reader};
    std::vector<char> block(std::size_t{1} << 16U);
    for (zip_uint64_t left = about.size;;) {
        const zip_int64_t size = zip_fread(file.get(), block.data(), block.size());
        if (size < 0) refuse(fmt::format("{}: {}", part, zip_file_strerror(file.get())));
        if (static_cast<zip_uint64_t>(size) > left) refuse(part + " is larger than it claims");
        left -= static_cast<zip_uint64_t>(size);
        parsing.feed(block.data(), static_cast<int>(size), part);
        if (size == 0) return;
    }
}

#elif !defined(HAWSER_READS_UNPACKED_XLSX)

XlsxPackage::XlsxPackage(std::string_view /*bytes*/, const std::string& source, std::uint64_t /*most_unpacked*/)
    : source_(source) {
    throw InputError(source_ +
                     ": this Hawser was built without libzip and Expat, and so reads no such office document; "
                     "install them and build again, or save it as CSV");
}
std::vector<std::string> XlsxPackage::parts() const { refuse("it has no parts"); }
bool XlsxPackage::has(const std::string& /*part*/) const { return archive_ != nullptr; }
void XlsxPackage::read(const std::string& part, PartReader& /*reader*/) const { refuse("it lacks " + part); }

#endif

}  // namespace hawser::detail
