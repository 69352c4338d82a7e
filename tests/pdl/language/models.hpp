// Runs PDL texts for the tests.
#pragma once

#include <filesystem>
#include <fstream>
#include <hawser/engine/simulation/simulation.hpp>
#include <hawser/pdl/language/program.hpp>
#include <random>
#include <sstream>
#include <support/checks.hpp>

namespace support {

struct Outcome {
    std::string lines;  ///< What it wrote, with "|" for each line's end.
    hawser::Figures figures;
};

/// Low, so that endless loops are found at once.
inline constexpr std::uint64_t test_instant_limit = 7000;

inline Outcome run(const hawser::Program& program, std::uint64_t seed = 1) {
    hawser::Simulation sim{seed};
    sim.set_instant_limit(test_instant_limit);
    std::ostringstream out;
    Outcome outcome{{}, program.run(sim, out)};
    for (const char c : out.str()) outcome.lines += c == '\n' ? '|' : c;
    return outcome;
}

inline Outcome run(std::string_view text) { return run(hawser::Program::parse(text)); }
inline std::string output(std::string_view text) { return run(text).lines; }

/// What the check says before the run.
inline std::string refusal(std::string_view text) {
    return error_of<hawser::InputError>([&] { static_cast<void>(hawser::Program::parse(text)); });
}

inline std::string failure(std::string_view text) {
    return error_of<hawser::ModelError>([&] { run(text); });
}

/// All that a user is told: the error, or the warnings of the text and of the run.
inline std::string messages(std::string_view text, const std::string& file = "model.pdl") {
    std::string said;
    try {
        auto program = hawser::Program::parse(text, file);
        for (const std::string& warning : program.warnings()) said += warning + '\n';
        if (said.find("the run has none") != std::string::npos) program.set("run.length", "100");
        const Outcome outcome = run(program);
        for (const std::string& warning : outcome.figures.warnings()) said += warning + '\n';
    } catch (const std::exception& error) {
        said += error.what();
    }
    return said;
}

inline std::filesystem::path project_file(const std::string& path) {
    return std::filesystem::path{HAWSER_SOURCE_DIR} / path;
}

inline std::string contents_of(const std::filesystem::path& path) {
    std::ostringstream text;
    text << std::ifstream{path}.rdbuf();
    return text.str();
}

class Folder {
public:
    Folder() { std::filesystem::create_directory(path_); }
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;
    ~Folder() { std::filesystem::remove_all(path_); }

    std::filesystem::path write(const std::string& name, std::string_view bytes) {
        std::filesystem::create_directories((path_ / name).parent_path());
        std::ofstream{path_ / name, std::ios::binary} << bytes;
        return path_ / name;
    }

    /// These three put the text in model.pdl.
    hawser::Program model(std::string_view text) { return hawser::Program::load(write("model.pdl", text)); }
    std::string output(std::string_view text) { return run(model(text)).lines; }
    std::string messages(std::string_view text) { return support::messages(text, write("model.pdl", text).string()); }

private:
    std::filesystem::path path_ =
        std::filesystem::temp_directory_path() / ("hawser-pdl-" + std::to_string(std::random_device{}()));
};

}  // namespace support
