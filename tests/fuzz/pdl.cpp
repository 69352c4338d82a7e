// libFuzzer's entry: any bytes are either refused with an InputError or are a model, which then runs for a short while.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl.hpp>
#include <hawser/pdl/language/program.hpp>
#include <hawser/terminal_models/open.hpp>
#include <ostream>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    constexpr std::uint64_t instant_limit = 100;
    constexpr int most_events = 200;
    try {
        // Random text shall open only the files in one folder. "##" starts a comment as "//" does.
        const std::filesystem::path folder = HAWSER_SOURCE_DIR "/tests/fuzz/pdl_files";
        std::string text = hawser::text::decode({reinterpret_cast<const char*>(data), size}, "model.pdl");
        if (hawser::text::lower(text).find("use") != std::string::npos) std::ranges::replace(text, '/', '#');
        auto program = hawser::Program::parse(hawser::scenario::pdl_library(), text, (folder / "model.pdl").string());
        const auto is_outside = [&](const std::filesystem::path& path) { return path.parent_path() != folder; };
        if (std::ranges::any_of(program.data_files(), is_outside)) return 0;
        std::ostream nowhere{nullptr};
        hawser::Simulation sim;
        sim.set_instant_limit(instant_limit);
        if (size % 8 == 0) program.trace_lines();
        if (size % 4 == 0) sim.trace_to(nowhere);
        const auto instance = program.start_in(sim, nowhere);
        for (int event = 0; event < most_events && sim.step(); ++event) {
            if (event % 50 == 3) static_cast<void>(sim.snapshot());
        }
        static_cast<void>(instance.figures());
    } catch (const hawser::InputError&) {  // NOLINT(bugprone-empty-catch): these two are the expected outcomes.
    } catch (const hawser::ModelError&) {  // NOLINT(bugprone-empty-catch)
    }
    return 0;
}
