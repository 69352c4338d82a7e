#include <cstdlib>
#include <hawser/engine/base/error.hpp>
#include <hawser/studies/ranks/ranks.hpp>
#include <vector>

#ifdef HAWSER_HAS_MPI
#include <mpi.h>
#include <thread>
#endif

namespace hawser::ranks {

namespace {

/// Returns -1 if the environment variable is not set.
long variable(const char* name) {
    const char* const text = std::getenv(name);
    return text != nullptr ? std::strtol(text, nullptr, 10) : -1;
}

bool launched() {
    return variable("OMPI_COMM_WORLD_SIZE") >= 0 || variable("PMI_SIZE") >= 0 || variable("PMIX_RANK") >= 0;
}

// A batch script has SLURM_NTASKS too, but is not a job step. Under mpirun, the step is that of mpirun's daemons.
bool is_one_of_slurms_tasks() {
    if (variable("OMPI_COMM_WORLD_SIZE") >= 0) return false;
    if (const long tasks = variable("SLURM_STEP_NUM_TASKS"); tasks >= 0) return tasks > 1;
    return variable("SLURM_NTASKS") > 1 && (variable("SLURM_PROCID") > 0 || variable("SLURM_STEP_ID") >= 0);
}

#ifdef HAWSER_HAS_MPI

constexpr int text_tag = 0;
constexpr int finalize_tag = 1;
// MPI counts in an int, so a long text goes in pieces. A piece that is not full is the last.
constexpr std::size_t piece = std::size_t{1} << 24U;

// MPI_Initialized stays true after MPI_Finalize.
bool has_ended() {
    int ended = 0;
    MPI_Finalized(&ended);
    return ended != 0;
}

void require_mpi() {
    if (has_ended())
        throw InputError("MPI has ended, so ranks cannot share work; call MPI_Finalize after the last study");
}

MPI_Status await_message(int from, int tag, MPI_Comm ranks, Patience patience) {
    require_mpi();
    MPI_Status status;
    for (int found = 0; patience == Patience::long_wait && found == 0;) {
        MPI_Iprobe(from, tag, ranks, &found, &status);
        if (found == 0) std::this_thread::sleep_for(std::chrono::microseconds{100});
    }
    MPI_Probe(from, tag, ranks, &status);
    return status;
}

/// `status` describes the first piece.
Message receive_pieces(MPI_Status status, MPI_Comm ranks) {
    Message message{status.MPI_SOURCE, {}};
    while (true) {
        int size = 0;
        MPI_Get_count(&status, MPI_BYTE, &size);
        message.text.resize(message.text.size() + static_cast<std::size_t>(size));
        MPI_Recv(std::to_address(message.text.end() - size), size, MPI_BYTE, message.from, text_tag, ranks,
                 MPI_STATUS_IGNORE);
        if (size != piece) return message;
        status = await_message(message.from, text_tag, ranks, Patience::short_wait);
    }
}

#endif

/// Starts MPI unless the program has done so, and keeps Hawser's messages on a communicator of their own.
struct Job {
    int count = 1;
    int own = 0;
    bool bears_threads = true;
#ifdef HAWSER_HAS_MPI
    MPI_Comm all = MPI_COMM_NULL;

    Job() {
        int started = 0;
        MPI_Initialized(&started);
        if (has_ended() || (started == 0 && !launched())) return;
        int level = 0;
        started != 0 ? MPI_Query_thread(&level) : MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &level);
        if (started == 0)
            static_cast<void>(std::atexit([] {
                if (!has_ended()) MPI_Finalize();
            }));
        bears_threads = level >= MPI_THREAD_FUNNELED;
        MPI_Comm_dup(MPI_COMM_WORLD, &all);
        MPI_Comm_size(all, &count);
        MPI_Comm_rank(all, &own);
        int key = 0;  // MPI_Finalize begins by deleting this attribute, whoever calls it.
        MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, announce_finalize, &key, nullptr);
        MPI_Comm_set_attr(MPI_COMM_SELF, key, this);
    }

    static int announce_finalize(MPI_Comm /*self*/, int /*key*/, void* value, void* /*state*/) {
        const Job& ending = *static_cast<const Job*>(value);
        const int first = ending.own == 0 ? 1 : 0;
        const int end = ending.own == 0 ? ending.count : 1;
        std::vector<MPI_Request> sent;
        for (int rank = first; rank < end; ++rank)
            MPI_Isend(nullptr, 0, MPI_BYTE, rank, finalize_tag, ending.all, &sent.emplace_back());
        for (int rank = first; rank < end; ++rank) {
            await_message(rank, finalize_tag, ending.all, Patience::long_wait);
            MPI_Recv(nullptr, 0, MPI_BYTE, rank, finalize_tag, ending.all, MPI_STATUS_IGNORE);
        }
        return MPI_Waitall(static_cast<int>(sent.size()), sent.data(), MPI_STATUSES_IGNORE);
    }
#else
    Job() {
        if (launched())
            throw InputError("this Hawser was built without MPI; install it and build again, or leave out mpirun");
    }
#endif
};

const Job& job() {
    static const Job the_job;
    if (the_job.count == 1 && is_one_of_slurms_tasks()) {
        throw InputError(
            "Slurm has started several tasks, but each is rank 0 of 1 and would do all the work; give srun "
            "--mpi=pmix, or use mpirun. If each is meant to run a study of its own, begin it with env "
            "SLURM_STEP_NUM_TASKS=1");
    }
    return the_job;
}

}  // namespace

int count() { return job().count; }
int own() { return job().own; }
bool bears_threads() { return job().bears_threads; }

#ifdef HAWSER_HAS_MPI

void send(int to, std::string_view text) {
    require_mpi();
    for (std::size_t size = piece; size == piece; text.remove_prefix(size)) {
        size = std::min(piece, text.size());
        MPI_Send(text.data(), static_cast<int>(size), MPI_BYTE, to, text_tag, job().all);
    }
}

Message receive(Patience patience) {
    return receive_pieces(await_message(MPI_ANY_SOURCE, text_tag, job().all, patience), job().all);
}

std::optional<std::string> detail::receive_from(int rank, Patience patience) {
    const MPI_Status status = await_message(rank, MPI_ANY_TAG, job().all, patience);
    if (status.MPI_TAG == finalize_tag) return std::nullopt;
    return receive_pieces(status, job().all).text;
}

#else

void send(int /*to*/, std::string_view /*text*/) { throw std::logic_error("there is no other rank"); }
Message receive(Patience /*patience*/) { throw std::logic_error("there is no other rank"); }
std::optional<std::string> detail::receive_from(int /*rank*/, Patience /*patience*/) { return std::nullopt; }

#endif

}  // namespace hawser::ranks
