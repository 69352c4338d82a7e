// The operating system's services, except fibers. Without POSIX, they fall back on standard C++.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>

namespace hawser::platform {

/// Asks for huge pages where the block spans any, which spares large models many TLB misses.
void prefer_large_pages(std::byte* block, std::size_t bytes);

/// The memory of the whole process. Both values are 0 where the system does not report them.
struct Memory {
    double resident = 0;
    double share_of_system_limit = 0;  ///< The share of the address-space limit that is in use.
};
[[nodiscard]] Memory memory_in_use();
void return_free_memory();

[[nodiscard]] std::error_code flush_to_disk(const std::filesystem::path& file);

/// The lock lasts as long as `hold`, or the process. The error is `operation_would_block` if another has it.
struct FolderLock {
    std::error_code error;
    std::shared_ptr<const int> hold{};
};
[[nodiscard]] FolderLock lock_folder(const std::filesystem::path& folder);

/// 0 is one per processor. Always 1 in a build without threads.
[[nodiscard]] std::size_t thread_count(std::size_t wanted);
/// Calls `task(n)` on each of `threads` threads; the caller is thread 0. `task` must not throw.
void run_in_parallel(std::size_t threads, const std::function<void(std::size_t)>& task);

[[nodiscard]] bool stderr_is_terminal();
/// Makes a file-size limit an error like a full disk, instead of the end of the process.
void ignore_file_size_signal();
[[nodiscard]] std::string host_name();
[[nodiscard]] std::int64_t process_id();

// The next three are safe in signal handlers. `die_with_message` writes to standard error, and raises the signal.
[[nodiscard]] bool process_exists(std::int64_t id);
void sleep_briefly();
void die_with_message(std::string_view words, int signal_number);

}  // namespace hawser::platform
