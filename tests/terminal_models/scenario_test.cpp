#include <hawser/terminal_models/open.hpp>
#include <hawser/terminal_models/scenario/field.hpp>
#include "support/bulk.hpp"
#include "support/scratch.hpp"

using namespace hawser;
using namespace hawser::scenario;
using namespace support;

namespace {

std::string changed(std::string_view from, std::string_view to) {
    std::string text{small_terminal};
    return text.replace(text.find(from), from.size(), to);
}

std::string refusal_of(const std::string& text, const std::vector<Setting>& settings = {}) {
    const Scratch scratch;
    return error_of<InputError>([&] { static_cast<void>(open(scratch.write("t.toml", text), {settings})); });
}

}  // namespace

TEST_CASE("quantities carry units") {
    CHECK(parse_quantity("330 days", Dimension::time) == 330 * 86400);
    CHECK(parse_quantity("1.5h", Dimension::time) == 5400);
    CHECK(parse_quantity("16 320 t", Dimension::mass) == 16320);
    CHECK(parse_quantity("1.7 Mt", Dimension::mass) == 1.7e6);
    CHECK(parse_quantity("7200 T/H", Dimension::flow) == 2);
    CHECK(parse_quantity("45 km/h", Dimension::speed) == near(12.5));
    CHECK(parse_distribution("normal(60, 5) min", Dimension::time, 3600).mean() == near(1));
    CHECK(parse_distribution("pert(30, 45, 150) min", Dimension::time, 3600).mean() == near(1));
    CHECK(parse_distribution("rayleigh(200) cm", Dimension::length, 3600).mean() == near(2.5066282746310002));
    const auto refusal = [](const char* text) {
        return error_of<InputError>([&] { static_cast<void>(parse_quantity(text, Dimension::mass)); });
    };
    CHECK(refusal("5") == Has{"unit is missing"});
    CHECK(refusal("5 h") == Has{"choose from kg, t, kt, Mt"});
    CHECK(refusal("4,800 t") == Has{"comma"});
    CHECK(refusal("4800 mt") == Has{"metric tons or megatonnes"});
    CHECK(refusal("1e999 t") == Has{"number"});
}

TEST_CASE("a misspelt key or impossible value gives file, line, cause and cure") {
    CHECK(refusal_of(changed("grid = ", "gird = ")) == Has{"t.toml:8:1: unknown key yard.gird; did you mean grid?"});
    CHECK(refusal_of(changed("[outbound]", "[outbond]")) ==
          Has{"t.toml:18:2: unknown key outbond; did you mean outbound?"});
    CHECK(refusal_of(changed("\"2000 t\"", "\"-2 t\"")) == Has{"t.toml:20:8: outbound.load must be above 0"});
    CHECK(refusal_of(changed("reclaimers = [{", "reclaimers = [{ strips = [5],")) ==
          Has{"t.toml:11:27: yard.reclaimers.1.strips.1 is wrong: reclaimer 1 serves strip 5, but there are strips 1 "
              "to 1"});
    CHECK(refusal_of(changed("demand_supply", "demand_suply")) == Has{"did you mean demand_supply?"});
    CHECK(refusal_of(changed("strips = 1\n", "")) == Has{"t.toml:5:1: yard.strips is missing"});
    CHECK(refusal_of(changed("format = 1", "format = 2")) == Has{"newer Hawser"});
    CHECK(refusal_of(changed("\"100 t\"", "100 t")) == Has{"t.toml:8:12:"});
}

TEST_CASE("settings override the file, and are checked like it") {
    CHECK(small_with({{"outbound.berths.1.max_load", "5 kt"}}).sides.outbound.places[0] == 5'000'000);
    CHECK(small_with({{"run.length", "\"2 days\""}}).length == 48);
    const std::string text{small_terminal};
    CHECK(refusal_of(text, {{"run.lenght", "3 h"}}) ==
          "--set run.lenght=3 h: unknown key run.lenght; did you mean length?");
    CHECK(refusal_of(text, {{"outbound.load_factor", "0"}}) == Has{"must be above 0"});
    CHECK(refusal_of(text, {{"outbound.berths.2.max_load", "1 t"}}) == Has{"entries 1 to 1"});
    CHECK(refusal_of(text, {{"closures", R"([{machines = "ship_loder", from = "0", length = "1 h"}])"}}) ==
          Has{"did you mean ship_loader?"});
}

TEST_CASE("input past the limits is refused") {
    std::string dotted;
    for (int i = 0; i < 200'000; ++i) dotted += "a.";
    CHECK(refusal_of(dotted + "a = 1") == Has{"32 levels"});
    CHECK(refusal_of("a = " + std::string(100'000, '[')) == Has{"t.toml:1:"});
    CHECK(refusal_of(std::string(2'000'000, '#')) == Has{"limit of 1 MB"});
    CHECK(refusal_of(std::string{small_terminal}, {{"outbound.density_factor", "1e12"}}) ==
          Has{"the limit is 2 million"});
}

TEST_CASE("files from Windows editors and word processors open") {
    const Scratch scratch;
    const std::string plain = open(scratch.write("a.toml", std::string{small_terminal})).resolved;
    std::string wide = "\xFF\xFE";
    for (const char c : small_terminal) wide += c == '\n' ? std::string{"\r\0\n\0", 4} : std::string{c, '\0'};
    CHECK(open(scratch.write("b.toml", wide)).resolved == plain);
    CHECK(open(scratch.write("c.toml", "\xEF\xBB\xBF" + changed("= \"100 t\"", "=\u00A0\u201C100 t\u201D"))).resolved ==
          plain);
    CHECK(open(scratch.write("d.toml",
                             "title = 'S\xF6"
                             "derhamn'\n" +
                                 std::string{small_terminal}))
              .title == "Söderhamn");
}

TEST_CASE("every kind that `new` knows opens and runs") {
    const Scratch scratch;
    for (const std::string& kind : example_kinds()) {
        CAPTURE(kind);
        const Model model = open(scratch.write("new.toml", std::string{example(kind)}));
        CHECK(model.warnings.empty());
        CHECK(replicate(model.run, {}).kpis().size() > 3);
    }
}

TEST_CASE("no kind of string hides deep keys, or passes for them") {
    std::string deep;
    for (int i = 0; i < 100'000; ++i) deep += "c.";
    for (const std::string before :
         {R"("a\"b".)", R"('a\'.)", "x = { y = \"\"\"a\n'\"\"\"\", ", "x = { y = '''#\n\"''', "}) {
        CAPTURE(before);
        CHECK(refusal_of(("format = 1\n" + before).append(deep).append("d = 1\n")) ==
              Has{"keys nest 32 levels deep at most"});
    }
    CHECK(refusal_of(std::string{small_terminal}, {{"title", "{ \"a\\\"\"." + deep + "d = 1 }"}}) == Has{"keys nest"});
    CHECK(refusal_of("title = \"\"\"\n" + deep + "\n\"\"\"\n" + std::string{small_terminal}) == "(nothing was thrown)");
}

TEST_CASE("a snapshot keeps scenarios, models and their data as they were first read") {
    const Scratch scratch;
    const auto figures_of = [](const Model& model) {
        Simulation sim;
        return model.run(sim);
    };
    std::string path;
    SUBCASE("a scenario with a list") {
        scratch.write("ship_calls.csv", content_of("examples/bulk/ship_calls.csv"));
        path = scratch.write("t.toml", content_of("examples/bulk/coal_export.toml"));
    }
    SUBCASE("a PDL model") {
        scratch.write("ship_calls.csv", "42");
        path = scratch.write("t.pdl", "Main\n  Report(\"x\", Read(\"ship_calls.csv\"))\n");
    }
    Options options{.files = text::Files::snapshot()};
    if (!is_pdl(path)) options.settings = {{"outbound.schedule", scratch.path("ship_calls.csv")}, {"run.warmup", "0"}};
    const Model first = open(path, options);
    const Figures expected = figures_of(first);
    std::filesystem::remove(path);
    std::filesystem::remove(scratch.path("ship_calls.csv"));
    CHECK((figures_of(first) == expected));
    CHECK((figures_of(open(path, options)) == expected));
    CHECK(error_of<InputError>([&] { static_cast<void>(open(path)); }) == Has{"cannot be opened"});
}
