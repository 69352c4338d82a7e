// The models in examples/pdl and in the manual.
#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include "models.hpp"

using namespace support;

namespace {

std::vector<std::string> sorted_lines(const std::string& text, char end) {
    std::vector<std::string> lines = hawser::text::split(text, end);
    std::sort(lines.begin(), lines.end());
    return lines;
}

struct Block {
    std::string language;
    std::string text;
};

std::vector<Block> fenced_blocks(const std::string& page) {
    std::vector<Block> blocks;
    bool inside = false;
    for (const std::string& line : hawser::text::split(page, '\n')) {
        if (line.starts_with("```")) {
            inside = !inside;
            if (inside) blocks.push_back({line.substr(3), {}});
        } else if (inside) {
            blocks.back().text += line + '\n';
        }
    }
    return blocks;
}

std::string lines_of(Outcome outcome) {
    std::ranges::replace(outcome.lines, '|', '\n');
    return outcome.lines;
}

}  // namespace

// The example tests hold each C++ twin to the same file.
TEST_CASE("each model gives the results of its C++ twin, to twelve digits") {
    for (const std::string name : {"job_shop", "bank", "breakdowns", "terminal"}) {
        const Outcome outcome = run(hawser::Program::load(project_file("examples/pdl/" + name + ".pdl")));
        std::ostringstream printed;
        printed.precision(12);
        printed << outcome.lines;
        for (const hawser::Figure& figure : outcome.figures.all()) printed << figure.name << ' ' << figure.value << '|';
        CHECK(sorted_lines(printed.str(), '|') ==
              sorted_lines(contents_of(project_file("tests/examples/pdl-" + name + ".txt")), '\n'));
        CHECK(outcome.figures.warnings().empty());
    }
}

TEST_CASE("the models in the manual write what it says, and get no warning") {
    for (const std::string page : {"pdl", "pdl-worldviews", "course", "flows", "resources", "pictures"}) {
        const std::vector<Block> blocks = fenced_blocks(contents_of(project_file("docs/" + page + ".md")));
        int models = 0;
        Folder folder;
        for (std::size_t i = 0; i < blocks.size(); ++i) {
            // A block such as "csv calls.csv" is a file that the models after it can use.
            if (const std::size_t space = blocks[i].language.find(' '); space != std::string::npos)
                folder.write(blocks[i].language.substr(space + 1), blocks[i].text);
            if (blocks[i].language != "pdl") continue;
            ++models;
            CHECK(lines_of(run(folder.model(blocks[i].text))) == blocks.at(i + 1).text);
            CHECK(folder.messages(blocks[i].text) == "");
        }
        CHECK(models >= 1);
    }
}

TEST_CASE("no example gets a warning, and the answers to the exercises write what they say") {
    int answers = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator{project_file("examples/pdl")}) {
        if (entry.path().extension() != ".pdl") continue;
        INFO(entry.path().string());
        const std::string text = contents_of(entry.path());
        CHECK(messages(text, entry.path().string()) == "");
        std::string expected;
        for (const std::string& line : hawser::text::split(text, '\n')) {
            if (line.starts_with("//   ")) expected += line.substr(5) + '\n';
        }
        if (expected.empty()) continue;
        ++answers;
        CHECK(lines_of(run(text)) == expected);
    }
    CHECK(answers == 7);
}

TEST_CASE("the tidal harbour agrees with the hand calculation") {
    const Outcome outcome = run(hawser::Program::load(project_file("examples/pdl/tidal_harbour.pdl")));
    CHECK(outcome.lines == "Ship.1 leaves at 6|Ship.2 leaves at 24.5|Ship.3 leaves at 27.5|");
    CHECK(outcome.figures.at("TideWaits.mean") == near((1 + 7 + 4.5) / 6));
}
