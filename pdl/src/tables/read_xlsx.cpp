// Reads the sheets of an .xlsx file (ECMA-376, SpreadsheetML).
#include <boost/locale/encoding_utf.hpp>
#include <charconv>
#include <filesystem>
#include <hawser/engine/base/error.hpp>
#include <hawser/pdl/tables/table.hpp>
#include <hawser/studies/detail/output/xlsx_package.hpp>
#include <map>
#include <set>
#include "tables/number_format.hpp"
#include "tables/sheet.hpp"

namespace hawser::tables {

namespace {

using detail::PartReader;
using detail::XlsxPackage;
using detail::XmlTag;

std::size_t whole_number(std::string_view digits, std::size_t otherwise) {
    std::from_chars(digits.data(), digits.data() + digits.size(), otherwise);
    return otherwise;
}

/// "B7" is column 2 and row 7.
std::pair<std::size_t, std::size_t> parse_reference(std::string_view cell) {
    std::size_t column = 0;
    for (; !cell.empty() && cell.front() >= 'A' && cell.front() <= 'Z' && column <= most_columns; cell.remove_prefix(1))
        column = (26 * column) + static_cast<std::size_t>(cell.front() - 'A' + 1);
    return {column, whole_number(cell, 0)};
}

/// Reads a part of which only tags and attributes matter.
void read_tags(const XlsxPackage& package, const std::string& part, std::function<void(const XmlTag&)> take) {
    struct Reader final : PartReader {
        std::function<void(const XmlTag&)> take;
        void open(const XmlTag& tag) override { take(tag); }
    } reader;
    reader.take = std::move(take);
    package.read(part, reader);
}

/// The parts that `part` refers to, by their id and by their kind.
std::map<std::string, std::string> relations_of(const XlsxPackage& package, const std::string& part) {
    const std::string folder = part.substr(0, part.rfind('/') + 1);
    std::map<std::string, std::string> targets;
    read_tags(package, folder + "_rels/" + part.substr(folder.size()) + ".rels", [&](const XmlTag& tag) {
        const std::filesystem::path target = std::filesystem::path{"/" + folder} / tag["Target"];
        const std::string_view kind = tag["Type"].substr(tag["Type"].rfind('/') + 1);
        targets[std::string{tag["Id"]}] = targets["/" + std::string{kind}] =
            target.lexically_normal().generic_string().substr(1);
    });
    return targets;
}

/// A string may spell any UTF-16 unit as "_x000D_". A carriage return is left out, as in text files.
std::string unescaped(std::string words) {
    constexpr std::size_t size = sizeof "_x000D_" - 1;
    for (std::size_t at = 0; (at = words.find("_x", at)) != std::string::npos;) {
        std::u16string wide;
        std::size_t end = at;
        for (std::uint16_t unit = 0; end + size <= words.size() && words.compare(end, 2, "_x") == 0; end += size) {
            const char* const close = &words[end + size - 1];
            if (*close != '_' || std::from_chars(&words[end + 2], close, unit, 16).ptr != close) break;
            if (unit != '\r' && unit != 0) wide += static_cast<char16_t>(unit);
        }
        const std::string letters = boost::locale::conv::utf_to_utf<char>(wide);
        words.replace(at, end - at, letters);
        at += end == at ? 1 : letters.size();
    }
    return words;
}

/// Gathers the text of a value, or of the runs of a string without their phonetic guides.
class TextReader : public PartReader {
public:
    void open(const XmlTag& tag) override {
        if (tag.name == "rPh") in_guide_ = true;
        in_text_ = (tag.name == "t" || tag.name == "v") && !in_guide_;
    }
    void add_text(std::string_view more) final {
        constexpr std::size_t longest = std::size_t{1} << 17U;  // More than a spreadsheet's cell holds.
        if (in_text_ && text_.size() < longest) text_ += more;
    }
    void close(std::string_view name) override {
        in_text_ = false;
        if (name == "rPh") in_guide_ = false;
    }

protected:
    ~TextReader() = default;

    std::string text_;

private:
    bool in_text_ = false;
    bool in_guide_ = false;
};

/// The strings and styles that all sheets share.
struct Book final : TextReader {
    void close(std::string_view name) override {
        TextReader::close(name);
        if (name != "si") return;
        strings.push_back(blank.keep(unescaped(text_)));
        text_.clear();
    }

    Sheet blank;
    std::vector<Sheet::Text> strings;
    std::vector<NumberFormat> styles;
    std::size_t cells = 0;
    bool is_computed = true;
};

std::vector<NumberFormat> read_styles(const XlsxPackage& package, const std::string& part) {
    constexpr std::size_t most_styles = 100'000;
    std::map<std::size_t, NumberFormat> own;
    std::vector<NumberFormat> styles;
    bool of_cells = false;
    read_tags(package, part, [&](const XmlTag& tag) {
        const std::size_t id = whole_number(tag["numFmtId"], 0);
        if (tag.name == "numFmt" && !of_cells) own.try_emplace(id, id, tag["formatCode"]);
        if (tag.name == "cellXfs" || tag.name == "cellStyleXfs") of_cells = tag.name == "cellXfs";
        if (tag.name == "xf" && of_cells) styles.push_back(own.contains(id) ? own.at(id) : NumberFormat{id, {}});
        if (styles.size() + own.size() > most_styles) package.refuse("it has over 100,000 styles");
    });
    return styles;
}

class SheetReader final : public TextReader {
public:
    SheetReader(const XlsxPackage& package, Book& book, Sheet& sheet, const std::string& source)
        : package_(package), book_(book), sheet_(sheet), source_(source) {}

    void open(const XmlTag& tag) override {
        TextReader::open(tag);
        if (tag.name == "c") {
            open_cell(tag);
        } else if (tag.name == "f") {
            has_formula_ = true;
        } else if (tag.name == "mergeCell") {
            const auto [column, first] = parse_reference(tag["ref"]);
            const std::size_t last = parse_reference(tag["ref"].substr(tag["ref"].find(':') + 1)).second;
            if (column > 0 && last > first) merges.push_back({column - 1, first, last});
        } else if (tag.name == "row") {
            const std::size_t row = whole_number(tag["r"], row_ + 1);
            if (row <= row_ || row > UINT32_MAX) package_.refuse("its rows are out of order");
            row_ = row;
            next_column_ = 0;
            is_hidden_ = tag.flag("hidden");
        }
    }

    void close(std::string_view name) override {
        TextReader::close(name);
        if (name != "c" || next_column_ == 0) return;
        Sheet::Cell cell = finished_cell();
        if (cell.text.size == 0) return;

        if (++book_.cells > most_cells)
            throw InputError(source_ +
                             ": more than the limit of 10 million cells; copy the table to a workbook of its own");
        cell.column = static_cast<std::uint16_t>(next_column_ - 1);
        sheet_.add(row_, cell, source_);
        sheet_.rows.back().is_hidden = is_hidden_;
    }

    std::vector<Sheet::Merge> merges;

private:
    void open_cell(const XmlTag& tag) {
        std::size_t column = parse_reference(tag["r"]).first;
        if (column == 0) column = next_column_ + 1;
        if (column <= next_column_ || column > most_columns) package_.refuse("its columns are out of order");
        next_column_ = column;
        type_ = tag["t"];
        style_ = whole_number(tag["s"], 0);
        has_formula_ = false;
        text_.clear();
    }

    [[nodiscard]] Sheet::Cell finished_cell() const {
        // Programs that write workbooks leave a formula's value out, or make it 0.
        if (has_formula_ && (text_.empty() ? type_ != "str" : text_ == "0" && !book_.is_computed))
            return {sheet_.keep(never_computed)};
        if (text_.empty()) return {};
        if (type_ == "s") {
            const std::size_t index = whole_number(text::trim(text_), SIZE_MAX);
            if (index >= book_.strings.size()) package_.refuse("a cell names a text that it lacks");
            return {book_.strings[index]};
        }
        if (type_ == "b") return {sheet_.keep(text_ == "1" ? "TRUE" : "FALSE")};
        if (!type_.empty() && type_ != "n") return {sheet_.keep(unescaped(text_))};
        if (style_ >= book_.styles.size()) return {sheet_.keep(text_), 0, true};
        const NumberFormat& format = book_.styles[style_];
        const std::string shown = format.shown(text::trim(text_), sheet_.counts_from_1904);
        return {sheet_.keep(shown.empty() ? text_ : shown), 0, shown.empty() || !(format.has_date || format.has_time),
                false, format.thousands};
    }

    const XlsxPackage& package_;
    Book& book_;
    Sheet& sheet_;
    const std::string& source_;
    std::size_t row_ = 0;
    std::size_t next_column_ = 0;
    bool is_hidden_ = false;
    std::string type_;
    std::size_t style_ = 0;
    bool has_formula_ = false;
};

}  // namespace

std::vector<Sheet> read_workbook(std::string_view bytes, const std::string& source, std::string_view only) {
    const XlsxPackage package{bytes, source, std::uint64_t{256} << 20U};
    const std::string main =
        package.has("_rels/.rels") ? relations_of(package, "")["/officeDocument"] : "xl/workbook.xml";
    if (!main.ends_with(".xml") || main.starts_with("word/") || !package.has(main))
        throw InputError(source + ": this is another kind of office document or zip; save the table as .xlsx or CSV");
    std::map<std::string, std::string> parts = relations_of(package, main);

    Book book;
    std::vector<Sheet> sheets;
    std::vector<std::string> names;
    std::vector<std::string> sheet_parts;
    std::set<std::string> seen;
    read_tags(package, main, [&](const XmlTag& tag) {
        if (tag.name == "workbookPr" && tag.flag("date1904")) book.blank.counts_from_1904 = true;
        if (tag.name == "calcPr" && tag.flag("fullCalcOnLoad")) book.is_computed = false;
        if (tag.name != "sheet" || tag["id"].empty()) return;  // An old macro module has no part.
        const std::string& part = parts[std::string{tag["id"]}];
        if (!seen.insert(text::lower(part)).second) package.refuse("two sheets are one part");
        names.emplace_back(tag["name"]);
        if (!only.empty() && !read_alike(names.back(), only)) return;
        sheets.push_back(book.blank);
        sheets.back().name = names.back();
        sheets.back().is_hidden = text::lower(tag["state"]).ends_with("hidden");
        sheet_parts.push_back(part);
    });
    if (names.empty()) package.refuse("it has no sheets");
    if (sheets.empty())
        throw InputError(fmt::format("{}: there is no sheet \"{}\"; {}", source, text::excerpt(only),
                                     text::suggestion(only, names)));

    if (package.has(parts["/styles"])) book.styles = read_styles(package, parts["/styles"]);
    if (package.has(parts["/sharedStrings"])) package.read(parts["/sharedStrings"], book);
    for (std::size_t i = 0; i < sheets.size(); ++i) {
        SheetReader reader{package, book, sheets[i], source};
        package.read(sheet_parts[i], reader);
        sheets[i].fill(std::move(reader.merges), source);
    }
    return sheets;
}

}  // namespace hawser::tables
