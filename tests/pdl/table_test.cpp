#include <hawser/engine/simulation/simulation.hpp>
#include <hawser/pdl/language/program.hpp>
#include <hawser/pdl/tables/table.hpp>
#include <sstream>
#include "support/checks.hpp"
#include "support/scratch.hpp"
#include "support/workbook.hpp"

using namespace hawser;
using namespace support;

namespace {

int has_a(const std::vector<std::string>& cells) {
    return std::ranges::count(cells, "a") > 0 ? tables::Table::complete : 0;
}

/// The cells under the header that has a column "a".
std::string table_cells(const std::string& bytes, const std::string& sheet = {}) {
    const tables::Table table{bytes, "t", has_a, sheet};
    std::string cells;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        for (std::size_t column = 0; column < table.header().size(); ++column)
            cells.append(table.cell(row, column)).append("|");
    }
    return cells;
}

std::string table_refusal(const std::string& bytes, const std::string& sheet = {}) {
    return error_of<InputError>([&] { table_cells(bytes, sheet); });
}

std::string read_by_pdl(const std::string& file, const std::string& content, const std::string& operands) {
    const Scratch scratch;
    scratch.write(file, content);
    std::ostringstream out;
    Simulation sim;
    Program::load(
        scratch.write("m.pdl", "Main\n  While CanRead(" + operands + ")\n    Write(Read(" + operands + "))\n"))
        .run(sim, out);
    return out.str();
}

}  // namespace

TEST_CASE("PDL reads a column by its header") {
    CHECK(read_by_pdl("c.csv", "Calls\nName;Tonnes\nA;1.200,5\nB;7\n", R"("c.csv", "tonnes")") == "1200.5\n7\n");
    CHECK(read_by_pdl("c.csv", "Name,Hours\n\"A, 1\",1.500\n", R"("c.csv", "Hours")") == "1.5\n");
    const auto refusal = [](const std::string& content) {
        return error_of<std::exception>([&] { read_by_pdl("c.csv", content, R"("c.csv", "Tonnes")"); });
    };
    CHECK(refusal("Name;Tonnes\nA;1.500\n") ==
          Has{"row 2, column B (Tonnes): \"1.500\" may have decimals or a thousands separator"});
    CHECK(refusal("Name,Tonnes\nA,\nB,2\n") == Has{"row 2, column B (Tonnes): \"\" is empty"});
    CHECK(refusal("Name,Tones\nA,2\n") == Has{"there is no column \"Tonnes\"; did you mean Tones?"});
}

TEST_CASE("Western text stays Windows-1252, and other code pages are detected" *
          doctest::skip(!HAWSER_HAS_CODE_PAGES)) {
    CHECK(table_cells("a\n\xC1guila del Sur\nCape S\xF6"
                      "derhamn\nConcei\xE7\xE3o \x96 5\xBD\n") == "Águila del Sur|Cape Söderhamn|Conceição – 5½|");
    if (!HAWSER_HAS_UCHARDET) return;
    CHECK(table_cells("a\n\xCA\xE0\xEF\xE8\xF2\xE0\xED \xD1\xEE\xEA\xEE\xEB\xEE\xE2\n\xC2\xEE\xEB\xE3\xE0\n") ==
          "Капитан Соколов|Волга|");
    CHECK(table_cells("a\n\xA3\xF3"
                      "d\x9F\n\x8Cwinouj\x9C"
                      "cie \xAFuraw\n") == "Łódź|Świnoujście Żuraw|");
}

TEST_CASE("a workbook's cells read as a spreadsheet shows them" * doctest::skip(!HAWSER_HAS_XLSX)) {
    // Day 45717 is 1 March 2025, and 1462 days lie between the two systems.
    const std::string header = row_of({"Title"}) + row_of({"a", "b", "c", "d", "e"});
    CHECK(table_cells(
              Workbook{{{"name='x'", header + row_of({"1:45717.16666666666", "2:45717", "3:0.25", "4:400", "5:31.2"})}}}
                  .bytes()) == "2025-03-01 04:00:00|2025-03-01|06:00:00|400|31.2 kt|");
    CHECK(table_cells(Workbook{{{"name='x'", header + row_of({"1:44255.5"})}}, "", "date1904='1'"}.bytes()) ==
          "2025-03-01 12:00:00|||||");

    const std::string cells =
        "<x:row r='9'><x:c r='A9' t='s'><x:v>1</x:v></x:c><c r='C9' t='str'><f>A1</f><v>R&amp;D</v></c>"
        "<c t='b'><v>1</v></c><c><f>1+1</f></c></x:row>";
    const std::string strings = "<si><t>no</t></si><si><r><t>Pe</t></r><r><t>trel</t></r><rPh><t>guide</t></rPh></si>";
    const Workbook book{{{"name='x'", header + cells}}, strings};
    CHECK(table_cells(book.bytes()) == "Petrel||R&D|TRUE|(a formula that was never computed)|");
    CHECK(tables::Table{book.bytes(), "t", has_a}.describe(0, 2) == "row 9, column C (c): \"R&D\"");

    const std::string numbers = Workbook{{{"name='x'", row_of({"Name", "Tonnes"}) + row_of({"A", "0:1.125"})}}}.bytes();
    CHECK(read_by_pdl("c.xlsx", numbers, R"("c.xlsx", "Tonnes")") == "1.125\n");
    CHECK(read_by_pdl("c.xlsx", numbers, R"("c.xlsx")") == "Name\nTonnes\nA\n1.125\n");
}

TEST_CASE("the sheet is the one that is named, else the only one that has the columns" *
          doctest::skip(!HAWSER_HAS_XLSX)) {
    const auto sheet = [](const std::string& cell) { return row_of({"a"}) + row_of({cell}); };
    Workbook book{{{"name='Notes'", row_of({"b"})},
                   {"name='Old' state='hidden'", sheet("old")},
                   {"name='March'", sheet("march")}}};
    CHECK(table_cells(book.bytes()) == "march|");
    CHECK(table_cells(book.bytes(), "old") == "old|");
    CHECK(table_refusal(book.bytes(), "Marsh") == Has{"there is no sheet \"Marsh\"; did you mean March?"});
    book.sheets.emplace_back("name='April'", sheet("april"));
    CHECK(table_refusal(book.bytes()) ==
          Has{R"(the sheets "March", "April" each have the columns; name one, as in sheet = "March")"});
}

TEST_CASE("a damaged or oversized workbook is refused" * doctest::skip(!HAWSER_HAS_XLSX)) {
    const Workbook sound{{{"name='x'", row_of({"a"}) + row_of({"Petrel"})}}};
    const auto with_rows = [](const std::string& rows) {
        return table_refusal(Workbook{{{"name='x'", rows}}}.bytes());
    };
    std::string bytes = sound.bytes();
    CHECK(table_refusal(bytes.substr(0, bytes.size() / 2)) == Has{"cut short or damaged"});
    bytes[bytes.find("Petrel")] = 'p';
    CHECK(table_refusal(bytes) == Has{"CRC error"});

    std::vector<ZipPart> parts = sound.parts();
    parts[2].claimed_size = 300U << 20U;
    CHECK(table_refusal(zip_of(parts)) == Has{"more than the limit of 256 MB"});
    parts[2].claimed_size = 10;
    CHECK(table_refusal(zip_of(parts)) == Has{"no sound workbook"});
    parts[2] = {parts[2].name, "<!DOCTYPE x [<!ENTITY a 'b'>]><x/>"};
    CHECK(table_refusal(zip_of(parts)) == Has{"DOCTYPE"});

    std::string nested;
    for (int i = 0; i < 70; ++i) nested += "<x>";
    CHECK(with_rows(nested) == Has{"deeper than 64"});
    CHECK(with_rows("<row><c t='s'><v>7</v></c></row>") == Has{"a text that it lacks"});
    CHECK(with_rows("<row r='2'/><row r='1'/>") == Has{"rows are out of order"});
    CHECK(with_rows("<row><c r='ZZZ1'/></row>") == Has{"columns are out of order"});
    CHECK(with_rows("<row>") == Has{"mismatched tag"});
    CHECK(table_refusal(zip_of({{"content.xml", "<x/>"}})) == Has{"another kind of office document"});
    CHECK(table_refusal("\xD0\xCF\x11\xE0") == Has{"(.xls), or one with a password"});
}

TEST_CASE("a workbook may have escapes, relative targets, macro sheets and formulas without values" *
          doctest::skip(!HAWSER_HAS_XLSX)) {
    const std::string rows = row_of({"a"}) + row_of({"A_x000D_\nB_x00e9__xD83D__xDEA2__x005F_x0041__x12"}) +
                             "<row><c t='s'><v>0</v></c></row><row><c><f>1+1</f><v>0</v></c></row>";
    std::vector<ZipPart> parts = Workbook{{{"name='x'", rows}}, "<si><t>_x0041_</t></si>"}.parts();
    const std::string texts = "A\nBé\U0001F6A2_x0041__x12|A|";
    CHECK(table_cells(zip_of(parts)) == texts + "0|");
    const auto replace = [](ZipPart& part, const std::string& from, const std::string& to) {
        part.content.replace(part.content.find(from), from.size(), to);
    };
    replace(parts[3], "</sheets>", "<sheet name='m' state='veryHidden' r:id=''/></sheets><calcPr fullCalcOnLoad='1'/>");
    replace(parts[4], "Target='s2", "Target='../xl/./s2");
    CHECK(table_cells(zip_of(parts)) == texts + "(a formula that was never computed)|");
    CHECK(error_of([&] { read_by_pdl("c.xlsx", zip_of(parts), R"("c.xlsx", "a")"); }) ==
          Has{"open the workbook in a spreadsheet"});
}

TEST_CASE("PDL passes over the rows that a list passes over, in every column") {
    const std::string list = "Name,Tonnes\n,(t)\nShell,2\nTotal,7\nSubtotal,9\nTonnes,Name\n4,Knot\n13,Total\n";
    CHECK(read_by_pdl("c.csv", list, R"("c.csv", "Tonnes")") == "2\n7\n4\n");
    CHECK(read_by_pdl("c.csv", list, R"("c.csv", "Name")") == "Shell\nTotal\nKnot\n");
    CHECK(read_by_pdl("c.csv", "Ship,Tonnes\nA,2\nB,4\n,6\n", R"("c.csv", "Tonnes")") == "2\n4\n");
    CHECK(read_by_pdl("c.csv", "Ship,Size\nTime,M\nLark,Ship\n", R"("c.csv", "Ship")") == "Time\nLark\n");
}

TEST_CASE("a value that Read may take wrongly is named") {
    const auto warnings = [](const std::string& content, const std::string& operands = R"("c.csv")") {
        const Scratch scratch;
        scratch.write("c.csv", content);
        std::ostringstream out;
        Simulation sim;
        const Figures figures = Program::load(scratch.write("m.pdl", "Main\n  While CanRead(" + operands +
                                                                         ")\n    Write(Read(" + operands + "))\n"))
                                    .run(sim, out);
        return figures.warnings().empty() ? "" : figures.warnings().front();
    };
    const std::string column = R"("c.csv", "b")";
    CHECK(warnings("a,b\nx,1\ny,2\nz,n/a\n", column) == Has{"row 4, column B (b): \"n/a\" is read as a text"});
    CHECK(warnings("a,b\nx,1\ny,2\nz,fast\n", column).empty());
    CHECK(warnings("a,b\nx,1\ny,2\nTotal,9\n", column) == Has{"row 4 looks like a total"});
    CHECK(warnings("a,b\nx,1\ny,3\nAverage,2\n", column) == Has{"row 4 looks like a total or a mean"});
    CHECK(warnings("Berth #2,5\n") == Has{"\"#2,5\" is not read"});
    CHECK(warnings("31,200;4\n") == Has{"31,200 is read as 31.2"});
    CHECK(warnings("31,200;4,5\n#TODO!\n######\n# N/A is no value\n").empty());
    for (const char* const row : {"4,#N/A,5", "4 #DIV/0! 5", "4;#WERT!", "####,5"})
        CHECK(error_of([&] { warnings(row); }) == Has{"is an error of the spreadsheet"});
}
