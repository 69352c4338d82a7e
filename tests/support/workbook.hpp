// Workbooks made by hand: a zip whose parts are stored, not packed.
#pragma once

#include <boost/crc.hpp>
#include <cstdint>
#include <string>
#include <vector>

namespace support {

struct ZipPart {
    std::string name;
    std::string content;
    std::uint32_t claimed_size = 0;  // In place of the true one.
};

inline std::string zip_of(const std::vector<ZipPart>& parts) {
    const auto bytes = [](std::size_t value, int count) {
        std::string text;
        for (int i = 0; i < count; ++i, value >>= 8U) text += static_cast<char>(value & 0xFFU);
        return text;
    };
    std::string files;
    std::string directory;
    for (const ZipPart& part : parts) {
        boost::crc_32_type crc;
        crc.process_bytes(part.content.data(), part.content.size());
        const std::string about = bytes(20, 2) + bytes(0, 6) + bytes(33, 2) + bytes(crc.checksum(), 4) +
                                  bytes(part.content.size(), 4) +
                                  bytes(part.claimed_size > 0 ? part.claimed_size : part.content.size(), 4) +
                                  bytes(part.name.size(), 2) + bytes(0, 2);
        directory += "PK\1\2" + bytes(20, 2) + about + bytes(0, 10) + bytes(files.size(), 4) + part.name;
        files += "PK\3\4" + about + part.name + part.content;
    }
    return files + directory + "PK\5\6" + bytes(0, 4) + bytes(parts.size(), 2) + bytes(parts.size(), 2) +
           bytes(directory.size(), 4) + bytes(files.size(), 4) + bytes(0, 2);
}

struct Workbook {
    std::vector<std::pair<std::string, std::string>> sheets;  // The attributes of each, and its rows.
    std::string strings{};
    std::string properties{};
    // 1 is a date with a time, 2 a date, 3 a time, 4 four digits, and 5 kilotonnes.
    std::string styles =
        R"(<numFmts><numFmt numFmtId="164" formatCode="[$-409]dd\-mmm\-yy;@"/><numFmt numFmtId="165" formatCode="0000"/>
        <numFmt numFmtId="166" formatCode="[Red]#,##0.0&quot; kt&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="164"/><xf numFmtId="20"/><xf numFmtId="165"/><xf numFmtId="166"/></cellXfs>)";

    [[nodiscard]] std::vector<ZipPart> parts() const {
        std::vector<ZipPart> all{{"xl/styles.xml", "<styleSheet>" + styles + "</styleSheet>"},
                                 {"xl/words.xml", "<sst>" + strings + "</sst>"}};
        std::string listed;
        std::string relations =
            R"(<Relationship Id="a" Type="t/styles" Target="styles.xml"/><Relationship Id="b" Type="t/sharedStrings" Target="/xl/words.xml"/>)";
        for (const auto& [attributes, rows] : sheets) {
            const std::string id = "s" + std::to_string(all.size());
            listed.append("<sheet ").append(attributes).append(" r:id='").append(id).append("'/>");
            relations.append("<Relationship Id='")
                .append(id)
                .append("' Type='t/worksheet' Target='")
                .append(id)
                .append(".xml'/>");
            all.push_back({"xl/" + id + ".xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"});
        }
        all.push_back({"xl/workbook.xml",
                       "<workbook><workbookPr " + properties + "/><sheets>" + listed + "</sheets></workbook>"});
        all.push_back({"xl/_rels/workbook.xml.rels", "<Relationships>" + relations + "</Relationships>"});
        return all;
    }
    [[nodiscard]] std::string bytes() const { return zip_of(parts()); }
};

/// "3:0.25" is the number 0.25 in style 3, "" no cell, and all else a text.
inline std::string row_of(const std::vector<std::string>& cells) {
    std::string row = "<row>";
    for (const std::string& cell : cells) {
        if (cell.size() > 2 && cell[1] == ':') {
            row += "<c s='" + cell.substr(0, 1) + "'><v>" + cell.substr(2) + "</v></c>";
        } else {
            row += cell.empty() ? "<c/>" : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>";
        }
    }
    return row + "</row>";
}

}  // namespace support
