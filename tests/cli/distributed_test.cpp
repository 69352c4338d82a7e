#include "support/command.hpp"

using namespace support;

namespace {

const std::string terminal =
    "hawser run $EXAMPLES/container/automated_terminal.toml --set ships.count=1 --set ships.loads=6 --set "
    "ships.unloads=5 --replications 2 ";

}  // namespace

TEST_CASE_FIXTURE(Shell, "--distributed without its ranks says how to start") {
    CHECK(run(terminal + "--distributed") == 2);
    CHECK(err == Has{"mpirun -n 6"});
}

#ifdef HAWSER_HAS_MPI

TEST_CASE_FIXTURE(Shell, "the command gives the same output and trace on six ranks") {
    REQUIRE(run(terminal + "--trace together.csv") == 0);
    const std::string together = out;
    CHECK(together.starts_with("from / to"));
    CHECK(run(mpirun(6) + terminal + "--distributed --trace apart.csv") == 0);
    CHECK(out == together);
    CHECK(read("apart.csv").size() > 100'000);
    CHECK((read("apart.csv") == read("together.csv")));
}

TEST_CASE_FIXTURE(Shell, "with a gate, a list and rules, seven ranks give the same figures, calls and report") {
    write("calls.csv",
          "ETA,Unloads,Loads,LOA,Draught,Service\n2025-03-03 06:00,9,8,290,11,feeder\n"
          "2025-03-03 06:10,7,9,290,8,feeder\n2025-03-03 06:20,8,6,290,8,liner\n");
    const std::string port =
        "hawser run $EXAMPLES/container/feeder_port.toml --set ships.schedule=calls.csv --replications 2 --format csv ";
    REQUIRE(run(port + "--calls together.csv --report together.html") == 0);
    const std::string together = out;
    CHECK(together == Has{"truck_turn_mean_min"});
    CHECK(run(mpirun(7) + port + "--distributed --calls apart.csv --report apart.html") == 0);
    CHECK(out == together);
    CHECK(read("apart.csv") == read("together.csv"));
    CHECK((read("apart.html") == read("together.html")));

    CHECK(run(mpirun(6) + port + "--distributed --calls plain.csv : -n 1 example-container-plain_transport") == 0);
    CHECK(out == Has{"truck_turn_mean_min"});
    CHECK(read("plain.csv") == Has{",left,"});
    CHECK(run(mpirun(6) + port + "--distributed") == 2);
    CHECK(err == Has{"needs 7 ranks"});
}

TEST_CASE_FIXTURE(Shell, "logs, figures and message counts are identical on ranks, over several seeds") {
    std::string identical;
    for (unsigned seed = 0; seed < cases(4, 1); ++seed) identical += "identical\n";
    CHECK(run(mpirun(4) + "members-probe ties") == 0);
    CHECK(out == identical);
    CHECK(run(mpirun(6) + "members-probe terminal") == 0);
    CHECK(out == identical);
}

TEST_CASE_FIXTURE(Shell, "long messages come whole and in order") {
    CHECK(run(mpirun(3) + "members-probe long") == 0);
    CHECK(out == "========");
}

TEST_CASE_FIXTURE(Shell, "the two-member example runs on three ranks") {
    CHECK(run(mpirun(3) + "example-members-two_members | sort") == 0);
    const std::string apart = out;
    run("example-members-two_members | sort");
    CHECK(apart == out);
}

TEST_CASE_FIXTURE(Shell, "a failing or killed member, or a wrong number of ranks, ends the run and is named") {
    CHECK(run(mpirun(5) + "members-probe throw") == 1);
    CHECK(err == Has{"member doomed failed: t=5"});
    CHECK(run(mpirun(5) + "members-probe die") == 128 + 9);
    CHECK(err == Has{"member doomed (rank 4) was killed"});
    CHECK(run(mpirun(4) + terminal + "--distributed") == 2);
    CHECK(err == Has{"needs 6 ranks"});
}

TEST_CASE_FIXTURE(Shell, "a member as a program of its own gives the figures that it gives in one process") {
    REQUIRE(run("cd $EXAMPLES/.. && example-container-plain_transport figures") == 0);
    const std::string together = out;
    const std::string small =
        "hawser run $EXAMPLES/container/automated_terminal.toml --set ships.count=1 --set ships.holds=2 --set "
        "transport.agvs=7 --replications 2 ";
    CHECK(run(mpirun(5) + small +
              "--distributed --format csv --report r.html : -n 1 example-container-plain_transport") == 0);
    CHECK(out == together);
    CHECK(read("r.html") == Has{"Quay crane 1"});
    CHECK(read("r.html").find("\"AGV 1\"") == std::string::npos);
    run(small + "--format csv");
    CHECK(out != together);
}

TEST_CASE_FIXTURE(Shell, "a program that does not fit is refused with what differs, and nobody is left waiting") {
    const std::string beside = mpirun(5) + terminal + "--distributed : -n 1 members-stranger ";
    const std::string difference =
        "member transport sends Idle{int32, float64} of 16 bytes, but control takes Idle{int32, enum32} of 8 bytes";
    CHECK(run(beside + "transport") == 1);
    CHECK(err == Has{difference});
    CHECK(err == Has{"member transport takes no Assign"});
    CHECK(run(beside + "transprot") == 1);
    CHECK(err == Has{"did you mean transport?"});
    CHECK(run(beside + "leave") == 1);
    CHECK(err == Has{"the program on rank 5 has ended"});
    CHECK(run(mpirun(5) + terminal + "--set quay.cranes=0 --distributed : -n 1 members-stranger transport") == 2);
    CHECK(err == Has{"quay.cranes"});
    CHECK(run(mpirun(2) + "members-probe pair : -n 1 members-stranger transport unannounced") == 1);
    CHECK(err == Has{difference});
    CHECK(run(mpirun(5) + terminal + ": -n 1 members-stranger transport") == 2);
    CHECK(err == Has{"add --distributed"});
    CHECK(run("members-stranger transport") == 2);
    CHECK(err == Has{"must be started behind"});
}

#endif
