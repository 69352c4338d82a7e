#include <fcntl.h>
#include <unistd.h>

#include <fstream>
#include <hawser/engine/output/whole_file.hpp>
#include <system_error>

namespace hawser {

void write_whole_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write) {
    // A device, a pipe or a link is written through, not replaced.
    std::error_code ignored;
    const auto status = std::filesystem::symlink_status(path, ignored);
    const bool direct = std::filesystem::exists(status) && !std::filesystem::is_regular_file(status);
    const std::filesystem::path draft = direct ? path : std::filesystem::path{path}.concat(".part");
    try {
        errno = 0;
        std::ofstream out{draft, std::ios::binary};
        if (out) write(out);
        out.close();
        if (!out)
            throw std::system_error(errno != 0 ? errno : EIO, std::generic_category(),
                                    path.string() + ": cannot be written");
        if (direct) return;
        if (const int descriptor = open(draft.c_str(), O_RDONLY | O_CLOEXEC); descriptor >= 0) {
            fsync(descriptor);
            close(descriptor);
        }
        std::filesystem::rename(draft, path);
    } catch (...) {
        if (!direct) std::filesystem::remove(draft, ignored);
        throw;
    }
}

}  // namespace hawser
