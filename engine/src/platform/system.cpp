#include "platform/system.hpp"
#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <vector>

#ifdef HAWSER_HAS_THREADS
#include <future>
#include <thread>
#endif

#if __has_include(<sys/mman.h>) && __has_include(<sys/file.h>) && !defined(HAWSER_STANDARD_ONLY)
#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#include <fstream>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace hawser::platform {

namespace {

std::error_code error_unless(bool success) { return {success ? 0 : errno, std::generic_category()}; }
void say(std::string_view words) { [[maybe_unused]] auto written = write(STDERR_FILENO, words.data(), words.size()); }

}  // namespace

void prefer_large_pages([[maybe_unused]] std::byte* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t large_page = std::size_t{2} << 20U;
    const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(block) % large_page;
    if (bytes < skipped + large_page) return;
    madvise(block + skipped, (bytes - skipped) / large_page * large_page, MADV_HUGEPAGE);
#endif
}

Memory memory_in_use() {
    double mapped = 0;
    double resident = 0;
    std::ifstream{"/proc/self/statm"} >> mapped >> resident;
    const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
    rlimit limit{};
    const bool has_limit = getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return {resident * page, has_limit ? mapped * page / static_cast<double>(limit.rlim_cur) : 0};
}

void return_free_memory() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

// EINVAL is the answer of a file system that has no disk to flush to.
std::error_code flush_to_disk(const std::filesystem::path& file) {
    const int descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC);
    const std::error_code error = error_unless(descriptor >= 0 && (fsync(descriptor) == 0 || errno == EINVAL));
    if (descriptor >= 0) close(descriptor);
    return error;
}

FolderLock lock_folder(const std::filesystem::path& folder) {
    const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    FolderLock lock{error_unless(descriptor >= 0 && flock(descriptor, LOCK_EX | LOCK_NB) == 0)};
    if (descriptor >= 0) lock.hold = {nullptr, [descriptor](const int* /*none*/) { close(descriptor); }};
    return lock;
}

bool stderr_is_terminal() { return isatty(STDERR_FILENO) != 0; }
void ignore_file_size_signal() { static_cast<void>(std::signal(SIGXFSZ, SIG_IGN)); }
std::string host_name() {
    std::array<char, 256> name{};
    return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "";
}
std::int64_t process_id() { return getpid(); }
bool process_exists(std::int64_t id) { return kill(static_cast<pid_t>(id), 0) == 0; }
void sleep_briefly() {
    const timespec moment{0, 300'000'000};
    nanosleep(&moment, nullptr);
}

#else

namespace hawser::platform {

static void say(std::string_view words) { static_cast<void>(std::fwrite(words.data(), 1, words.size(), stderr)); }
void prefer_large_pages(std::byte* /*block*/, std::size_t /*bytes*/) {}
#ifdef __wasm__
Memory memory_in_use() { return {65536.0 * static_cast<double>(__builtin_wasm_memory_size(0)), 0}; }
#else
Memory memory_in_use() { return {}; }
#endif
void return_free_memory() {}
std::error_code flush_to_disk(const std::filesystem::path& /*file*/) { return {}; }
FolderLock lock_folder(const std::filesystem::path& /*folder*/) { return {make_error_code(std::errc::not_supported)}; }
bool stderr_is_terminal() { return false; }
void ignore_file_size_signal() {}
std::string host_name() { return {}; }
std::int64_t process_id() { return 0; }
bool process_exists(std::int64_t /*id*/) { return true; }
void sleep_briefly() {}

#endif

void die_with_message(std::string_view words, int signal_number) {
    say(words);
    static_cast<void>(std::signal(signal_number, SIG_DFL));
    static_cast<void>(std::raise(signal_number));
}

#ifdef HAWSER_HAS_THREADS
std::size_t thread_count(std::size_t wanted) {
    return wanted > 0 ? wanted : std::max(1U, std::thread::hardware_concurrency());
}
void run_in_parallel(std::size_t threads, const std::function<void(std::size_t)>& task) {
    std::vector<std::future<void>> others;  // libc++ has no jthread before version 20.
    for (std::size_t number = 1; number < threads; ++number)
        others.push_back(std::async(std::launch::async, std::cref(task), number));
    task(0);
    for (std::future<void>& other : others) other.get();
}
#else
std::size_t thread_count(std::size_t /*wanted*/) { return 1; }
void run_in_parallel(std::size_t /*threads*/, const std::function<void(std::size_t)>& task) { task(0); }
#endif

}  // namespace hawser::platform
