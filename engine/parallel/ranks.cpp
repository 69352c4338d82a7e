#include <cstdlib>
#include <hawser/engine/kernel/error.hpp>
#include <hawser/engine/parallel/ranks.hpp>

#ifdef HAWSER_HAS_MPI
#include <mpi.h>

#include <chrono>
#include <thread>
#endif

namespace hawser::ranks {

namespace {

bool launched() {
    for (const char* const variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK"}) {
        if (std::getenv(variable) != nullptr) return true;
    }
    return false;
}

#ifdef HAWSER_HAS_MPI

/// Leaves MPI to a program that has started it itself, and keeps its messages apart from that program's.
struct Job {
    int count = 1;
    int own = 0;
    bool started_here = false;
    MPI_Comm all = MPI_COMM_NULL;

    Job() {
        int started = 0;
        MPI_Initialized(&started);
        if (started == 0 && !launched()) return;
        started_here = started == 0;
        int provided = 0;
        if (started_here) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
        MPI_Comm_dup(MPI_COMM_WORLD, &all);
        MPI_Comm_size(all, &count);
        MPI_Comm_rank(all, &own);
    }
    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;
    ~Job() {
        if (started_here) MPI_Finalize();
    }
};

#else

struct Job {
    int count = 1;
    int own = 0;

    Job() {
        if (launched())
            throw InputError("this Hawser was built without MPI; install it and build again, or leave out mpirun");
    }
};

#endif

const Job& job() {
    static const Job the_job;
    return the_job;
}

}  // namespace

int count() { return job().count; }
int own() { return job().own; }

#ifdef HAWSER_HAS_MPI

void send(int to, std::string_view text) {
    MPI_Send(text.data(), static_cast<int>(text.size()), MPI_BYTE, to, 0, job().all);
}

Message receive(Patience patience) {
    MPI_Status status;
    if (patience == Patience::short_wait) MPI_Probe(MPI_ANY_SOURCE, 0, job().all, &status);
    for (int found = patience == Patience::short_wait ? 1 : 0; found == 0;) {
        MPI_Iprobe(MPI_ANY_SOURCE, 0, job().all, &found, &status);
        if (found == 0) std::this_thread::sleep_for(std::chrono::microseconds{100});
    }
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    Message message{status.MPI_SOURCE, std::string(static_cast<std::size_t>(size), '\0')};
    MPI_Recv(message.text.data(), size, MPI_BYTE, message.from, 0, job().all, MPI_STATUS_IGNORE);
    return message;
}

#else

void send(int /*to*/, std::string_view /*text*/) { throw std::logic_error("there is no other rank"); }
Message receive(Patience /*patience*/) { throw std::logic_error("there is no other rank"); }

#endif

}  // namespace hawser::ranks
