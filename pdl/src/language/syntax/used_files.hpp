// Finds the `Use` lines of a model, and reads the files that they name.
#pragma once

#include <hawser/engine/text/file.hpp>
#include "language/syntax/headings.hpp"

namespace hawser::language {

inline constexpr std::size_t most_file_bytes = 4 * Source::most_bytes;  // UTF-32 has four bytes for a character.

struct FileLines {
    std::vector<Line> lines;
    /// The `Use` lines, by position in `lines`, with their files. A file is null if an earlier line has used it.
    std::map<std::size_t, std::unique_ptr<FileLines>> uses{};
    std::vector<Name> modules{};  ///< Of the lines that use no file, as `Use Port`.
};

/// The lines of the main file and of all that it uses. A file that `source` lacks is read from `files` and added.
/// Throws InputError.
[[nodiscard]] FileLines read_model(Source& source, const text::Files& files, Headings& headings);

}  // namespace hawser::language
