// A scenario with a rules file. support/bay.hpp has the data of the hand calculations.
#include <fmt/format.h>
#include <support/bay.hpp>

using namespace support;

TEST_CASE("the manual's port gives the waits of a hand calculation at each step") {
    Bay bay;
    bay.with_file("");  // Curlew follows Avocet at 27, and Dunlin follows Curlew at 40.
    CHECK(bay[mean_wait] == (17 + 28) / 5.0);
    bay.figures_of("bay.toml");  // Avocet is called at 6, Dunlin at 30, Curlew at 41 and Eider at 126.
    CHECK(bay[mean_wait] == (2 + 18 + 31 + 9) / 5.0);
    CHECK(bay["inbound_wait_cause.turn_h"] == (2 + 1 + 1 + 9) / 5.0);
    bay.with_file("bay_ship.pdl");  // Each ship keeps its berth 4 h longer.
    CHECK(bay[mean_wait] == (21 + 33) / 5.0);
    CHECK(bay["Surveyor.granted"] == 10);
}

TEST_CASE("the manual's ten rules give the figures of a hand calculation") {
    Bay bay;
    bay.with_file("rules/contract.pdl");  // Dunlin goes at 27, and Curlew at 41.
    CHECK(bay[mean_wait] == (15 + 31) / 5.0);
    bay.with_file("rules/preferred_berth.pdl");  // Avocet keeps Brant out until 27, and Dunlin gives in at 36.
    CHECK(bay[mean_wait] == (19 + 24) / 5.0);
    bay.with_file("rules/daylight.pdl");  // Calls at 6, 8, 30, 41 and 126.
    CHECK(bay[mean_wait] == (2 + 20 + 29 + 9) / 5.0);
    bay.with_file("rules/weekend.pdl");  // Eider stands still for 48 h.
    CHECK(bay[mean_turnaround] == 33 + (48 / 5.0));
    CHECK(bay["halted.ship_unloader.2"] == 48 / 193.0);
    bay.with_file("rules/shifts.pdl");  // The ships finish at 30, 44, 43, 66 and 150.5.
    CHECK(bay[mean_turnaround] == (28 + 38 + 35 + 56 + 35.5) / 5);
    bay.with_file("rules/cargo_rate.pdl");  // Curlew takes 12.5 h.
    CHECK(bay[mean_wait] == (17 + 30.5) / 5);
    // Storms last from 5 to 11 in each 11 h. Brant comes in at 11 and Eider at 121, which is ready to leave at 148.
    bay.with_file("rules/wind.pdl", "--set 'rules.Calm=Constant(5)' --set 'rules.Storm=Constant(6)'");
    CHECK(bay["inbound_wait_cause.channel_h"] == (3 + 4) / 5.0);
    CHECK(bay["inbound_wait_to_leave_mean_h"] == 6 / 5.0);
    // Brant waits for Avocet's tug until 9, and has all three from 46 to 51, when Dunlin and Curlew would sail.
    bay.with_file("rules/tugs.pdl", "--set 'channel.transit=5 h'");
    CHECK(bay["inbound_wait_cause.tugs_h"] == (1 + 5) / 5.0);
    CHECK(bay["inbound_wait_to_leave_mean_h"] == 3 / 5.0);
    bay.with_file("rules/one_cargo.pdl");  // The coal waits until Dunlin finishes at 30, and Brant for its berth.
    CHECK(bay[mean_wait] == (20 + 23) / 5.0);
    bay.with_file("rules/hatches.pdl");  // A job takes a fifth longer, and 1.5 h more.
    CHECK(bay[mean_wait] == (22.5 + 36.5) / 5);
}

TEST_CASE("rules that change nothing give the coal terminal's figures") {
    Bay bay;
    const std::string coal = "$EXAMPLES/bulk/coal_export.toml --replications 1 " + lasting(100);
    bay.figures_of(coal, true);
    const nlohmann::json without = bay.kpis;
    for (const std::string answer : {"True", "HourOfDay < 24 and V.Tonnes > 0"}) {
        bay.write("same.pdl",
                  "Use Port\nRank(V): Method\n Return V.Arrival\nRateOf(M): Method\n Return M.Rate\n"
                  "MayBerth(V, B): Method\n Return " +
                      answer);
        bay.figures_of(coal + "--set terminal.rules=same.pdl", true);
        for (const auto& [key, kpi] : without.items()) CHECK(bay[key] == kpi.at("mean").get<double>());
    }
}

TEST_CASE("the standard processes, written in PDL, give the figures of a terminal with tides and breakdowns") {
    Bay bay;
    const std::string tidal = "$EXAMPLES/bulk/tidal_import.toml --replications 1 " + lasting(200);
    bay.figures_of(tidal, true);
    const nlohmann::json without = bay.kpis;
    REQUIRE(bay.run("sed '/Survey/d; /Advance(2)/d; /Use/d; s/^Ship/Vehicle/' "
                    "bay_ship.pdl | cat standard_machine.pdl - >same.pdl") == 0);
    bay.figures_of(tidal + "--set terminal.rules=same.pdl", true);
    for (const auto& [name, kpi] : without.items()) CHECK(bay[name] == kpi.at("mean").get<double>());
}

TEST_CASE("a rule is watched: the clock, a variable, a level, a part and the tide each end a wait") {
    Bay bay;
    const std::string holds_eider = "MayBerth(V: Vehicle): Method\n If V.Name <> \"Eider\" Then Return True\n Return ";
    const auto extra_wait = [&](const std::string& rules, double hours, const std::string& more = "") {
        bay.with_rules(rules, more);
        CHECK(bay["inbound_wait_cause.turn_h"] == hours / 5);
    };
    extra_wait(holds_eider + "Now - V.Arrival >= 2.5", 2.5);
    extra_wait(holds_eider + "DayOfWeek = 1", 168 - 117);
    extra_wait("Go = False\n" + holds_eider + "Go\nMain\n Advance(130)\n Go = True", 13);
    extra_wait("Tank: Level = 100\n" + holds_eider + "Tank.Amount >= 60\nMain\n Transfer(100, Into(Tank), AtMost(0.5))",
               3);
    extra_wait(
        holds_eider +
            "Terminal.Machine(\"stacker.2\").IsDown\nMain\n Advance(124)\n Terminal.Machine(\"stacker.2\").BreakDown",
        7);
    // 2 cos(2π t / 12) rises past 1 at 118.
    extra_wait(
        holds_eider + "Tide.Level(Now) >= 1", 1,
        "--set 'tide.period=12 h' --set 'tide.range=4 m' --set 'channel.depth=30 m' --set 'inbound.draught=9 m'");
}

TEST_CASE("a rule reads a vehicle's data, also where the scenario's keys need none") {
    Bay bay;
    bay.write("calls.csv",
              "Name;ETA;Tonnes;LOA;Draught;Class;Customer;Laycan end;Share;Note\n"
              "Knot;01.03.2025 06:00;1000;180,5;11;Handy;Steelworks;02.03.2025 12:00;0,25;\n");
    bay.write("r.pdl",
              "Use Port\nShip.Process\n Write(Name, Length, Draught, Class, Customer, Arrival, IsInbound, "
              "Cell(\"laycan end\"), Cell(\"Share\"), Cell(\"Note\") = \"\", DayOfWeek)\n StandardProcess");
    CHECK(bay.run("hawser run bay.toml --set terminal.rules=r.pdl --set inbound.schedule=calls.csv --set "
                  "'inbound.berths=[{},{}]'") == 0);
    CHECK(bay.out == Has{"Knot 180.5 11 Handy Steelworks 6 True 36 0.25 True 6\n"});
}

TEST_CASE("a rules file may extend the library's classes, and has KPIs and a warm-up") {
    Bay bay;
    bay.with_rules(
        "Parameter Slow = 0.5\nShip: (Ship)\n  Factor = Slow\nCalls: Counter\nKPI LateCalls = Calls\n"
        "RateOf(M, V): Method\n If V.IsInbound Then Return M.Rate * V.Factor\n Return M.Rate\n"
        "Ship.Process\n Calls += 1\n StandardProcess\nBerth.Process\n If Length = 200 Then Report(\"one\", Number)",
        "--set 'run.warmup=100 h' --set rules.slow=0.8", true);
    CHECK(bay[mean_turnaround] == 34);  // Of Eider alone.
    CHECK(bay["LateCalls"] == 1);
    CHECK(bay["one"] == 1);
    CHECK(bay.run("hawser run bay.toml --set terminal.rules=r.pdl") == 0);
    CHECK(bay.out == Has{"Late"});
}

TEST_CASE("a ship that gives up is counted, with the causes of its wait") {
    Bay bay;
    bay.with_rules(
        "Ship.Process\n Arrive\n If not Within(10, until IsCalled) Then Depart\n Claim(Berth)\n SailIn\n"
        " BeServed\n SailOut(Berth)\n Depart",
        "--calls calls.csv --report r.html");
    CHECK(bay["inbound_gave_up"] == 2);
    CHECK(bay[mean_wait] == 4);
    CHECK(bay["inbound_wait_cause.berth_h"] == 4);
    CHECK(bay.read("calls.csv") == Has{"Curlew,Power station,,10000,170,,gave up,"});
}

TEST_CASE("a rule that draws, waits or changes something is refused at its line") {
    Bay bay;
    CHECK(bay.verdict_on("Rank(V): Method\n Return Sample(Uniform(0, 1))") ==
          Has{"2 r.pdl:3:16: the rule Rank is asked many times"});
    CHECK(bay.err == Has{"but this draws"});
    CHECK(bay.verdict_on("N = 0\nMayBerth(V): Method\n N += 1\n Return True") == Has{"r.pdl:4:2:"});
    CHECK(bay.err == Has{"but this changes something"});
    CHECK(bay.verdict_on("RateOf(M): Method\n Rest\n Return 1\nRest: Method\n Advance(1)") ==
          Has{"calls a method that draws, waits"});
    CHECK(bay.verdict_on("MaySetOut(V): Method\n Terminal.Channel.BreakDown\n Return True") == Has{"2 r.pdl:3:"});
}

TEST_CASE("a rule with a wrong heading, name or result is named") {
    Bay bay;
    CHECK(bay.verdict_on("Rank(V: Ship): Method\n Return 1") == Has{"write its heading as Rank(V: Vehicle): Method"});
    CHECK(bay.verdict_on("MayBearth(V): Method\n Return True") ==
          Has{"0 warning: r.pdl:2:1: nothing calls MayBearth, so it has no effect; did you mean MayBerth?"});
    CHECK(bay.verdict_on("Berth.Fits(V: Vehicle): Method\n Return False") == Has{"nothing calls Berth.Fits"});
    CHECK(bay.verdict_on("MayBerth(V): Method\n If V.IsInbound Then Return True") ==
          Has{"t=26 MayBerth (r.pdl:2): it ends without a result for train.1"});
    CHECK(bay.verdict_on("Rank(V): Method\n Return V.Cell(\"Cargo\")") ==
          Has{"its result for ship.1 is the text \"ore\"; let it Return a number"});
    CHECK(bay.verdict_on("Rank(V): Method\n Return V.Cell(\"Crgo\")") ==
          Has{"there is no column \"Crgo\"; did you mean Cargo?"});
    CHECK(bay.verdict_on("RateOf(M): Method\n Return 0") == Has{"let it Return a number above 0"});
    CHECK(bay.verdict_on("Parameter A = 1", "--set rules.B=2") ==
          Has{"rules.B cannot be set: the model has no Parameter B"});
    bay.write("r.pdl", "Rank(V): Method\n Return 1");
    CHECK(bay.run("hawser check bay.toml --set terminal.rules=r.pdl") == 2);
    CHECK(bay.err == Has{"begin with the line Use Port"});
}

TEST_CASE("a rule that holds a ship for ever is named, and one that holds it for a night is not") {
    Bay bay;
    CHECK(bay.verdict_on("MayBerth(V): Method\n Return V.Name <> \"Curlew\"") ==
          Has{"r.pdl:2:1: Curlew still waits at the end, since MayBerth is false"});
    CHECK(bay.verdict_on("Go = False\nMayBerth(V): Method\n Return Go or V.Name <> \"Eider\"\nMain\n Go = False") ==
          Has{"Eider still waits"});
    CHECK(bay.verdict_on("MaySetOut(V, IsLeaving): Method\n Return not IsLeaving") ==
          Has{"Avocet and others still wait at the end, since MaySetOut"});
    for (const std::string rules : {"daylight", "preferred_berth"}) {
        for (const std::string hours : {"30", "120"}) {
            CHECK(bay.run(fmt::format("hawser run bay.toml --set terminal.rules=rules/{}.pdl --set run.length={}h",
                                      rules, hours)) == 0);
            CHECK(bay.err.find("at the end") == std::string::npos);
        }
    }
}

TEST_CASE("what only the scenario decides, and steps out of order, are refused") {
    Bay bay;
    CHECK(bay.verdict_on("Run.Length = 5") == Has{"2 r.pdl:2:1: the scenario gives Run.Length"});
    CHECK(bay.verdict_on("Run.TimeUnit = \"min\"") == Has{"counts in \"h\""});
    CHECK(bay.verdict_on("Main\n Advance(5)\n Finish") == Has{"the scenario's run.length ends the run"});
    CHECK(bay.verdict_on("Main\n Ship.Create(Terminal.Inbound, 500).Start") ==
          Has{"(r.pdl:3): the scenario's keys decide"});
    CHECK(bay.verdict_on("Main\n Advance(9)\n Terminal.Inbound.Berth(1).Depth = 9") ==
          Has{"or write the rule MayBerth"});
    CHECK(bay.verdict_on("Main\n Terminal.Inbound.Berth(1).Destroy") == Has{"lasts to the end of the run"});
    CHECK(bay.verdict_on("KPI inflow_t = 3") == Has{"the terminal has a KPI inflow_t already"});
    CHECK(bay.verdict_on("Channel.Process\n Advance(1)") == Has{"the process of a Channel cannot be replaced"});
    CHECK(bay.verdict_on("Ship.Process\n Arrive\n BeCalled\n SailIn") ==
          Has{"ship.1 (r.pdl:5): SailIn cannot come here; write Claim(Berth)"});
    CHECK(bay.verdict_on("Ship.Process\n Arrive\n BeCalled\n Claim(Berth)\n SailIn\n Depart") ==
          Has{"write SailOut(Berth) before it departs"});
    CHECK(bay.verdict_on("Ship.Process\n Arrive\n BeCalled\n Claim(Berth)\n SailIn\n BeServed") ==
          Has{"the process of Avocet has ended while it is in port"});
    CHECK(bay.verdict_on("Unloader.Process\n Loop\n  NextJob\n  Handle(5)\n  EndJob") ==
          Has{"(r.pdl:6): ship_unloader.1 is done with 19995 t"});
}

TEST_CASE("every command takes a scenario with rules, or names the key") {
    Bay bay;
    CHECK(bay.run("mkdir new && cd new && hawser new port_with_rules >p.toml && hawser check p.toml") == 0);
    CHECK(bay.run("cd new && echo mine >bay_rules.pdl && hawser new port_with_rules >/dev/null && cat bay_rules.pdl") ==
          0);
    CHECK(bay.out == "mine\n");
    for (const std::string command :
         {"run bay.toml --formulation devs", "run bay.toml --formulation mixed", "compare bay.toml"}) {
        CHECK(bay.run("hawser " + command) == 2);
        CHECK(bay.err == Has{"so cannot run terminal.rules"});
    }
    CHECK(bay.run("hawser graph bay.toml") == 0);
    CHECK(bay.run("printf 'l 8' | hawser step bay.toml --set terminal.rules=bay_ship.pdl | tr -s ' '") == 0);
    CHECK(bay.out == Has{"bay_ship.pdl:8 ship.1 > BeCalled"});
    const std::string sweep = "hawser sweep bay.toml --vary rules.Opens=4,6 --replications 2 --format csv --out ";
    REQUIRE(bay.run(sweep + "study") == 0);
    const std::string alone = bay.out;
#ifdef HAWSER_HAS_MPI
    CHECK(bay.run(mpirun(2) + sweep + "ranks") == 0);
    CHECK(bay.out == alone);
#endif
    CHECK(bay.run(sweep + "study") == 0);
    CHECK(bay.out == alone);
    CHECK(bay.run("hawser run bay.toml --trace bay_rules.pdl") == 2);
    CHECK(bay.run("echo 'X = 1' >>bay_rules.pdl && " + sweep + "study") == 2);
}

TEST_CASE("the ships of a class may need several tugs, in every formulation") {
    Bay bay;
    bay.write("calls.csv",
              "Name,Arrival,Tonnes,LOA,Class,Customer\nKnot,2025-03-01 00:00,1000,100,small,Steelworks\n"
              "Ruff,2025-03-01 00:30,5000,100,large,Steelworks\n");
    const std::string port =
        "bay.toml --set terminal.rules= --set inbound.schedule=calls.csv "
        "--set 'inbound.classes=[{name=\"small\"},{name=\"large\",tugs=3}]' ";
    bay.figures_of(port);
    CHECK(bay["class.large.inbound_wait_mean_h"] == 0.5);
    CHECK(bay["inbound_wait_cause.tugs_h"] == 0.25);
    CHECK(bay.run("hawser compare " + port) == 0);
    CHECK(bay.run("hawser run " + port + "--set channel.tugs=2") == 2);
    CHECK(bay.err == Has{"inbound.classes.2.tugs is more than the 2 of channel.tugs"});
}

TEST_CASE("a rule that would do nothing, or stop the terminal, is named") {
    Bay bay;
    const auto ranking = [&](const std::string& test) {
        return bay.verdict_on("Rank(V: Vehicle): Method\n  If " + test + " Then Return 1\n  Return 2\n");
    };
    CHECK(ranking("V.Customer = \"Steelwork\"") ==
          Has{"r.pdl:3:19: no vehicle's Customer is ever \"Steelwork\"; did you mean Steelworks?"});
    CHECK(ranking("\"Yes\" <> V.Cell(\"contract\")") == Has{"letter case counts, so write \"yes\""});
    CHECK(ranking("V.Customer = \"Steelworks\" or V.Cell(\"Cargo\") = \"grain\" or V.Cell(\"Contract\") = \"yes\"") ==
          "0 ");

    const std::string closing = "Main\n  Advance(9)\n  Closed = TakeAway(Terminal.Inbound.Berth(1))\n";
    CHECK(bay.verdict_on(closing) == Has{"r.pdl:4:12: this outage ends at once"});
    CHECK(bay.verdict_on(closing + "  Advance(5)\n") == "0 ");
    CHECK(bay.verdict_on(closing + "  Closed.End\n") == "0 ");

    CHECK(bay.verdict_on("Main\n  Advance(10)\n  For Each M in Terminal.Inbound.Machines\n    M.BreakDown\n") ==
          Has{"see that each BreakDown gets its Repair"});
    CHECK(bay.out.find("No ship waits") == std::string::npos);
}
