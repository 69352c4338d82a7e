#include "support/command.hpp"

using namespace support;

namespace {

constexpr unsigned replications = cases(30, 8);
const std::string sweep = "hawser sweep $EXAMPLES/bulk/coal_export.toml " + lasting(30) +
                          "--vary outbound.load_factor=1,1.2 "
                          "--vary outbound.berthing=first_fit,priority --replications " +
                          std::to_string(replications) + " ";

struct Swept : Shell {
    std::string table;
    Swept() {
        REQUIRE(run(sweep + "--out whole") == 0);
        table = out;
    }
    void check_resumes(const std::string& launcher = "") {
        CHECK(run("test -e cut/results.csv") == 1);
        CHECK(run(launcher + sweep + "--out cut") == 0);
        CHECK(err == Has{"finished runs were taken from cut"});
        CHECK(out == table);
        CHECK((read("cut/results.csv") == read("whole/results.csv")));
    }
    /// Sends the signal as soon as a few runs are in the log.
    void stop_with(const std::string& signal) {
        run("set -m; " + sweep +
            "--out cut --threads 1 & while kill -0 $! && ! [ $(cat cut/finished.log | wc -l) -gt 2 ]; do :; done; kill "
            "-" +
            signal + " $!; wait");
    }
};

}  // namespace

TEST_CASE_FIXTURE(Swept, "a sweep ends with the same bytes after it was stopped") {
    SUBCASE("by kill -9") { stop_with("KILL"); }
    SUBCASE("by Ctrl-C") {
        stop_with("INT");
        CHECK(err == Has{"the same command goes on"});
    }
    SUBCASE("by a full disk") {
        CHECK(run("ulimit -f 20; " + sweep + "--out cut") == 1);
        CHECK(err == Has{"make room"});
    }
    check_resumes();
}

TEST_CASE_FIXTURE(Swept, "a sweep gives paired differences, and refuses another's folder") {
    CHECK(table == Has{"Mean wait of ships (h)"});
    CHECK(run(sweep + "--kpis throughput_t --out whole") == 0);
    CHECK(out == Has{"less the first"});
    const std::string csv = read("whole/results.csv");
    CHECK(csv.starts_with("point,outbound.load_factor,outbound.berthing,replication,throughput_t,"));
    CHECK(std::count(csv.begin(), csv.end(), '\n') == 1 + (4 * replications));
    CHECK(run(sweep + "--set outbound.efficiency=0.6 --out whole") == 2);
    CHECK((read("whole/results.csv") == csv));
}

#ifdef HAWSER_HAS_MPI
TEST_CASE_FIXTURE(Swept, "three ranks give the same bytes, from the start or from a stop") {
    CHECK(run(mpirun(3) + sweep + "--out ranks") == 0);
    CHECK(out == table);
    CHECK((read("ranks/results.csv") == read("whole/results.csv")));
    stop_with("KILL");
    check_resumes(mpirun(3));
    CHECK(run(mpirun(3) + sweep + "--seed 5 --out whole") == 2);
}
#endif

TEST_CASE_FIXTURE(Shell, "the seed and the number of replications cannot be varied") {
    const std::string command = "hawser sweep $EXAMPLES/rail/crossing.toml --out study --vary ";
    CHECK(run(command + "run.seed=1,2") == 2);
    CHECK(err == Has{"run.seed cannot be varied"});
    CHECK(run(command + "run.replications=1,2") == 2);
    CHECK(err == Has{"run.replications cannot be varied"});
    CHECK(run("test -e study") == 1);
}

TEST_CASE_FIXTURE(Swept, "an edit to the scenario does not reach a sweep that is under way") {
    std::string own = sweep;
    own.replace(own.find("$EXAMPLES/bulk/"), std::string_view{"$EXAMPLES/bulk/"}.size(), "");
    CHECK(run("cp $EXAMPLES/bulk/coal_export.toml .; " + own +
              "--out edited --threads 1 & while kill -0 $! && ! [ -s edited/finished.log ]; do :; done; "
              "echo broken > coal_export.toml; wait $!") == 0);
    CHECK(out == table);
}

TEST_CASE_FIXTURE(Shell, "tasks of Slurm that cannot find each other are refused, but a batch script is not") {
    const std::string study = " hawser run $EXAMPLES/rail/crossing.toml --replications 1 --out study";
    for (const char* const task :
         {"SLURM_STEP_NUM_TASKS=4 SLURM_NTASKS=4 SLURM_PROCID=0", "SLURM_NTASKS=4 SLURM_PROCID=2"}) {
        CHECK(run(task + study) == 2);
        CHECK(err == Has{"--mpi=pmix"});
        CHECK(run("test -e study") == 1);
    }
    CHECK(run("SLURM_NTASKS=4 SLURM_PROCID=0" + study) == 0);
    CHECK(run("SLURM_STEP_NUM_TASKS=1 SLURM_NTASKS=4 SLURM_PROCID=2" + study) == 0);
}
