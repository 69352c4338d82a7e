// All that Hawser asks of the operating system, but for fibers. Without POSIX, these do what standard C++ can.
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

/// Where the block spans large pages, asks for them. Big models then miss the address cache far less.
void prefer_large_pages(std::byte* block, std::size_t bytes);

/// Of the whole process. Both are 0 where the system does not tell.
struct Memory {
    double resident = 0;
    double share_of_system_limit = 0;  ///< Of its address space.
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
/// Calls `task` on so many threads, numbered from 0, which is this one. It must not throw.
void run_side_by_side(std::size_t threads, const std::function<void(std::size_t)>& task);

[[nodiscard]] bool errors_go_to_terminal();
/// A limit on the size of files is then an error like a full disk, and no longer the end of the process.
void survive_size_limits();
[[nodiscard]] std::string host_name();
[[nodiscard]] std::int64_t process_id();

// For signal handlers.
[[nodiscard]] bool process_lives(std::int64_t id);
void linger();
/// Writes to standard error, and lets the signal take its course.
void die_saying(std::string_view words, int signal_number);

}  // namespace hawser::platform
