// A results folder, which survives a kill or a full disk at any moment.
//
//   manifest.json   which experiment this is; written whole, first
//   finished.log    a line per finished run, each with its checksum; a torn last line is dropped
//   results.csv     written whole, last
#pragma once

#include <fstream>
#include <hawser/studies/sweep/sweep.hpp>
#include "platform/system.hpp"

namespace hawser::detail {

struct Manifest {
    const Sweep& sweep;
    const Model& first_point;
    std::uint64_t fingerprint;  ///< Covers all points.
    bool is_search;
};

class ResultsFolder : Pinned {
public:
    /// Makes the folder, or checks that the folder holds this experiment and calls `found` for each finished run.
    ResultsFolder(std::filesystem::path path, const Manifest& manifest,
                  const std::function<void(std::size_t, Figures)>& found);

    /// Empty unless the folder could not be locked.
    [[nodiscard]] std::string warning() const;
    void keep(std::size_t job, const Figures& figures);
    void write_results(const std::function<void(std::ostream&)>& write) const;

private:
    void check_or_create(const Manifest& manifest) const;
    void read_log(const std::function<void(std::size_t, Figures)>& found);
    void append(const std::string& record);

    std::filesystem::path path_;
    platform::FolderLock lock_;
    std::ofstream log_;
    std::vector<std::pair<std::string, std::string>> columns_;  // The names and units of the log's latest runs.
};

}  // namespace hawser::detail
