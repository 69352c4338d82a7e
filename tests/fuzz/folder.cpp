// The input is a manifest if it begins with '{' and a line break; else each of its lines goes into the log with a right
// checksum, which no fuzzer would find.
#include <array>
#include <cstdio>
#include <hawser/engine/text/format.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/experiments.hpp>
#include "fuzz.hpp"
#include "support/scratch.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    return try_input(data, size, [](std::string_view text) {
        using namespace hawser;
        static const support::Scratch scratch;
        const auto sweep = [] {
            const ModelAt model_at = [](const std::vector<Setting>&) {
                return Model{[](Simulation&) { return Figures{}; }};
            };
            return run_sweep(model_at, {{{"a", {"1", "2"}}}, {.replications = 2, .threads = 1}, scratch.folder});
        };
        static const std::string manifest = (sweep(), scratch.read("manifest.json"));
        std::string log;
        for (const std::string& line : text::split(text, '\n')) {
            std::array<char, 18> checksum{};
            std::snprintf(checksum.data(), checksum.size(), "%016llx ",
                          static_cast<unsigned long long>(detail::fingerprint(line)));
            log += checksum.data() + line + "\n";
        }
        scratch.write("manifest.json", text.starts_with("{\n") ? std::string{text} : manifest);
        scratch.write("finished.log", log);
        require(sweep().points.at(1).results.replications() == 2);
    });
}
