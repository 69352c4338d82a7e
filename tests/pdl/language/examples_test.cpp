// The models in examples/pdl and in the manual.
#include <algorithm>
#include <hawser/engine/text/words.hpp>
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

TEST_CASE("the models in the manual write what it says") {
    const std::vector<Block> blocks = fenced_blocks(contents_of(project_file("docs/pdl.md")));
    int models = 0;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        if (blocks[i].language != "pdl") continue;
        ++models;
        std::string written = output(blocks[i].text);
        std::replace(written.begin(), written.end(), '|', '\n');
        CHECK(written == blocks.at(i + 1).text);
    }
    CHECK(models >= 3);
}
