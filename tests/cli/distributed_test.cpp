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

#endif
