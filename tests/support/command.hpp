// Runs the hawser command as a user would.
#pragma once

#include <sys/wait.h>
#include <unistd.h>
#include <string>
#include "checks.hpp"
#include "scratch.hpp"
#include "sizes.hpp"

namespace support {

struct Shell : Scratch {
    std::string out;
    std::string err;

    /// Runs in the scratch folder, with the command on the path and the examples in $EXAMPLES. Gives the exit code.
    int run(const std::string& command) {
        const std::string line = "cd '" + folder.string() +
                                 "' && export PATH='" HAWSER_BINARY_DIR "':$PATH EXAMPLES='" HAWSER_SOURCE_DIR
                                 "/examples' && { " +
                                 command + "\n} >.out 2>.err";
        write(".script", line);
        const int status = std::system(("bash " + path(".script")).c_str());
        out = read(".out");
        err = read(".err");
        return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    }
};

/// For the coal terminal. A Debug build is slow enough for a run to be stopped half way without its 30 days of warm-up.
inline std::string lasting(unsigned days) {
    return "--set 'run.warmup=" + std::to_string(cases(30, 0)) +
           " days' --set 'run.length=" + std::to_string(cases(days, 4)) + " days' ";
}

/// Real ranks, kept on this host. Open MPI leaves memory to the system at exit, which is no leak of ours.
inline std::string mpirun(int ranks) {
    return std::string{
               "ASAN_OPTIONS=detect_leaks=0 timeout 300 mpirun --oversubscribe --mca pml ob1 --mca btl self,vader "
               "--mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1 "} +
           (geteuid() == 0 ? "--allow-run-as-root " : "") + "-n " + std::to_string(ranks) + " ";
}

}  // namespace support
