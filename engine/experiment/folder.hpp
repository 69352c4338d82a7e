// A results folder, which survives a kill or a full disk at any moment. Not installed.
//
//   manifest.json   which experiment this is; written whole, first
//   finished.log    a line per finished run, each with its checksum; a torn last line is dropped
//   results.csv     written whole, last
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <hawser/engine/experiment/sweep.hpp>
#include <iosfwd>
#include <string>

namespace hawser::detail {

struct Manifest {
    const Sweep& sweep;
    std::string title;
    std::string resolved;           ///< Of the first point.
    std::uint64_t fingerprint = 0;  ///< Of all points.

    /// The model of the next point.
    void add(const Model& model);
};

class Folder : Pinned {
public:
    /// Makes the folder, or checks that it is this experiment's and calls `found` for each finished run.
    Folder(std::filesystem::path path, const Manifest& manifest,
           const std::function<void(std::size_t, Figures)>& found);

    void keep(std::size_t job, const Figures& figures);
    void write_results(const std::function<void(std::ostream&)>& write) const;

private:
    struct Descriptor : Pinned {
        int number = -1;
        ~Descriptor();
    };

    void check_or_create(const Manifest& manifest) const;
    void read_log(const std::function<void(std::size_t, Figures)>& found);
    void append(const std::string& record) const;

    std::filesystem::path path_;
    Descriptor lock_;
    Descriptor log_;
    std::vector<std::pair<std::string, std::string>> columns_;  // The names and units of the log's latest runs.
};

}  // namespace hawser::detail
