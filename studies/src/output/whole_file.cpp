// Writes a temporary file, and renames it over the target.
#include <fstream>
#include <hawser/studies/output/whole_file.hpp>
#include "output/writer_support.hpp"
#include "platform/system.hpp"

namespace hawser {

namespace fs = std::filesystem;

void detail::check_written(const fs::path& path, std::error_code error) {
    if (error) throw std::system_error(error, path.string() + ": cannot be written");
}

void detail::check_written(const fs::path& path, const std::ios& stream) {
    if (!stream) check_written(path, {errno != 0 ? errno : EIO, std::generic_category()});
}

void detail::replace_file(const fs::path& path, const std::function<void(const fs::path&)>& write) {
    std::error_code ignored;
    fs::path target = fs::absolute(path);
    const auto is_of_system = [&] {
        return target.string().starts_with("/dev/") || target.string().starts_with("/proc/");
    };
    for (int hops = 0; hops < 40 && !is_of_system() && fs::is_symlink(target, ignored); ++hops) {
        target = target.parent_path() / fs::read_symlink(target);
    }
    // A device or a pipe cannot be replaced. Nor can /dev/stdout, even if it leads to a file.
    if (const auto status = fs::symlink_status(target, ignored); fs::exists(status) && !fs::is_regular_file(status))
        return write(path);
    fs::path temporary = fs::path{target}.concat(".part");
    for (int number = 2; fs::exists(fs::symlink_status(temporary, ignored)); ++number)  // Spare a user's file.
        temporary = fs::path{target}.concat("." + std::to_string(number) + ".part");
    try {
        write(temporary);
        check_written(path, platform::flush_to_disk(temporary));
        fs::rename(temporary, target);
    } catch (...) {
        fs::remove(temporary, ignored);
        throw;
    }
}

void write_whole_file(const fs::path& path, const std::function<void(std::ostream&)>& write) {
    detail::replace_file(path, [&](const fs::path& temporary) {
        errno = 0;
        std::ofstream out{temporary, std::ios::binary};
        if (out) write(out);
        out.close();
        detail::check_written(path, out);
    });
}

}  // namespace hawser
