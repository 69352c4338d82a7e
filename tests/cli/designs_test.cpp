// Named designs and sensitivity. Two ships of 10,000 t and 2,000 t come to one berth, at 0 h and 1 h.
#include "support/bay.hpp"

using namespace support;

namespace {

struct TwoShips : Bay {
    TwoShips() {
        write("bay_calls.csv",
              "name,arrival,tonnes,length,customer\nDunlin,2025-03-01 00:00,10000,100,Steelworks\nKnot,2025-03-01 "
              "01:00,2000,100,Steelworks\n");
        REQUIRE(
            run(R"(sed -i -e '/^rules/d; /^approach/d; /^departure/d; /^\[channel/,/^$/d; s/^length = .*/length = "365 days"/' -e )"
                R"('s/^berths = .*/berths = [{ cost_per_year = 100 }]\ndemurrage_per_day = 2400/' -e )"
                R"('s/^machines = .*unloader.*/machines = [{ rate = "1000 t\/h", cost_per_year = 500 }]\nmachines_per_vehicle = 2/' bay.toml)") ==
            0);
    }

    nlohmann::json json_of(const std::string& command) {
        const int status = run(command + " --format json");
        INFO(err);
        REQUIRE(status == 0);
        return nlohmann::json::parse(out);
    }
    std::string refusal_of(const std::string& table, const std::string& more = "") {
        write("d.csv", table);
        CHECK(run("hawser sweep bay.toml --designs d.csv " + more) == 2);
        return err;
    }
};

}  // namespace

TEST_CASE_FIXTURE(TwoShips, "designs are compared with their baseline at the same varied values") {
    write("d.csv",
          "Offers of March\n\nName;inbound.machines.1.rate;terminal.cost_per_year;inbound.efficiency;Notes\n"
          "Faster;2.000,0 t/h;1.000.000;;see the letter\nToday;;;;\nSlower;;;0,5;\n");
    const std::string sweep =
        "hawser sweep bay.toml --designs d.csv --baseline today --vary inbound.load_factor=1,2 --out study";
    const nlohmann::json points = json_of(sweep).at("points");
    std::vector<double> differences;
    for (const auto& point : points) differences.push_back(point["kpis"][mean_wait]["difference"]["mean"]);
    CHECK(differences == std::vector<double>{-2.5, -5, 0, 0, 5, 10});
    CHECK(points[0]["settings"]["design"] == "Faster");
    CHECK(points[0]["kpis"]["equipment_per_year"]["mean"] == 1'000'600);

    // Demurrage is 100 an hour in port: 10 + 11 h today, and 5 + 5 h with the faster unloader.
    CHECK(run(sweep + " --report r.html") == 0);
    CHECK(err == Has{"6 finished runs were taken from study"});
    CHECK(run(sweep + " 2>/dev/null | tr -s ' '") == 0);
    CHECK(out == Has{"\nToday 600 2,100 2,700 4.500 best\n"});
    CHECK(out == Has{" Faster +1,000,000 -1,100 +998,900 -2.500\n"});
    CHECK(out == Has{" Slower 0 +2,200 +2,200 +5.000 no price\n"});
    CHECK(out == Has{"without a price"});
    CHECK(read("study/results.csv").starts_with("point,design,inbound.load_factor,replication,"));
    CHECK(run("sed -i s/0,5/0,6/ d.csv && " + sweep) == 2);
}

TEST_CASE_FIXTURE(TwoShips, "a bad table of designs is refused with its row and cure") {
    CHECK(refusal_of("name,inbound.eficiency\nA,\nB,0.5\n") ==
          Has{"did you mean efficiency?\nThat is in the design B (d.csv, row 3)."});
    CHECK(refusal_of("name,inbound.efficiency\nA,1\na,0.5\n") ==
          Has{"row 3, column A (name): \"a\" is empty, or the name of an earlier design"});
    CHECK(refusal_of("name,terminal.cost_per_year\nA,\"1,200\"\n") ==
          Has{"may have decimals or a thousands separator"});
    CHECK(refusal_of("name,inbound.efficiency\nToday,1\n", "--baseline Tody") == Has{"did you mean Today?"});
    CHECK(refusal_of("name,inbound.efficiency\nToday,1\n", "--vary inbound.efficiency=1,0.5") ==
          Has{"both varied and set"});
    CHECK(refusal_of("name,run.seed\nA,2\n") == Has{"run.seed cannot differ"});
    CHECK(refusal_of("name,inbound.efficiency\n") == Has{"there are no designs"});
    CHECK(refusal_of("name,inbound.efficiency\nA,1\n", "--report d.csv") == Has{"d.csv: "});
    CHECK(read("d.csv") == "name,inbound.efficiency\nA,1\n");
    CHECK(run("hawser sweep bay.toml") == 2);
    CHECK(run("hawser sensitivity bay.toml") == 2);
}

TEST_CASE_FIXTURE(TwoShips,
                  "sensitivity gives each change, best first, with its price and the settings that repeat it") {
    const nlohmann::json changes = json_of("hawser sensitivity bay.toml --minimize " + mean_turnaround).at("changes");
    CHECK(changes[0]["set"] == nlohmann::json::array({"inbound.machines.1.count=2"}));
    CHECK(changes[0]["difference"] == -5.5);
    CHECK(changes[0]["price"] == 500);
    CHECK(changes[1]["set"][0] == "inbound.machines.1.rate=1100 t/h");
    CHECK(changes[1]["difference"].get<double>() == near((22 / 1.1 - 22) / 2));
    CHECK(changes[1]["price"].is_null());
    CHECK(run("hawser sensitivity bay.toml --minimize cost_per_year | tr -s ' '") == 0);
    CHECK(out == Has{"One more ship unloader +500 -1,100 -600 -2.500 best, pays for itself\n"});
    CHECK(out == Has{"One more ship berth +100 0 +100 0\n"});
    CHECK(err.find("never") == std::string::npos);  // Of course the second berth is not used.
}

TEST_CASE_FIXTURE(TwoShips, "one more berth or machine leaves the others as they were") {
    const auto sets_of = [&](const std::string& layout, const std::string& name) {
        const nlohmann::json changes =
            json_of("hawser sensitivity bay.toml --minimize " + mean_wait + " " + layout)["changes"];
        for (const auto& change : changes) {
            if (change["name"] == name) return change["set"].dump();
        }
        return err;
    };
    CHECK(sets_of("--set 'inbound.berths=[{length=\"200 m\"},{}]' --set 'inbound.machines=[{rate=\"9 "
                  "t/h\",berths=[1]},{rate=\"9 t/h\",berths=[2]}]'",
                  "One more ship berth (entry 1)") ==
          R"(["inbound.berths.3={ length = \"200 m\" }","inbound.machines.1.berths=[1, 3]"])");
    CHECK(sets_of("--set inbound.machines.1.count=2", "One more ship berth") ==
          R"(["inbound.berths.1.count=2","inbound.machines.1.berths=all"])");
    CHECK(sets_of("--set inbound.machines.1.count=2 --set inbound.berths.1.count=2",
                  "One more ship berth, with its ship unloader") ==
          R"(["inbound.berths.1.count=3","inbound.machines.1.count=3"])");
    CHECK(run("hawser run bay.toml --set inbound.berths.2.length=9m") == 2);
}

TEST_CASE_FIXTURE(TwoShips, "sensitivity varies the numeric Parameters of a model, also on ranks and when resumed") {
    write("m.pdl",
          "Parameter Cranes = 2\nParameter Speed = 2.5\nParameter Tonnes = 300\nParameter Gap = Exponential(3)\n"
          "KPI Hours = Tonnes / Cranes / Speed\nMain\n Advance(Sample(Gap))\n");
    const std::string command = "hawser sensitivity m.pdl --maximize Hours --replications 2 --out study";
    const nlohmann::json changes = json_of(command).at("changes");
    REQUIRE(changes.size() == 3);
    CHECK(changes[0]["set"][0] == "Tonnes=330");
    CHECK(changes[1]["set"][0] == "Speed=2.75");
    CHECK(changes[2]["difference"] == -20);
    CHECK(json_of(command).at("changes") == changes);
    CHECK(err == Has{"8 finished runs"});
#ifdef HAWSER_HAS_MPI
    CHECK(json_of(mpirun(2) + command + "2 --threads 1").at("changes") == changes);
#endif
    write("m.pdl", "KPI One = 1\nMain\n Advance(1)\n");
    CHECK(run("hawser sensitivity m.pdl --minimize One") == 2);
    CHECK(err == Has{"no Parameter is a number"});
}

TEST_CASE_FIXTURE(TwoShips, "a table of designs may have capitals, a row of units and a footnote") {
    write("plain.csv", "name,inbound.machines.1.rate\nToday,\nFaster,2000 t/h\n");
    write("typed.csv", "NAME,INBOUND.MACHINES.1.RATE\n,(t/h)\nToday,\nFaster,2000\n\nPrices as of March\n");
    CHECK(json_of("hawser sweep bay.toml --designs typed.csv") == json_of("hawser sweep bay.toml --designs plain.csv"));
    CHECK(refusal_of("name,inbound.efficiency\nToday,\nSlow,low\n").starts_with("inbound.efficiency=low"));
}

TEST_CASE_FIXTURE(Shell, "every change to the container and rail examples can be run") {
    for (const char* const arguments :
         {"container/automated_terminal.toml --set ships.count=1 --set ships.holds=1 --minimize time_in_port_mean_h",
          "rail/tram_tunnel.toml --set run.warmup=0 --set 'run.length=10 min' --minimize travel_time_mean_s"}) {
        CHECK(run(std::string{"hawser sensitivity --replications 1 --format json $EXAMPLES/"} + arguments) == 0);
        CHECK(err.find("is left out") == std::string::npos);
        CHECK(nlohmann::json::parse(out)["changes"].size() >= 5);
    }
}
