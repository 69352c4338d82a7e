#include <hawser/terminal_models/bulk/read.hpp>
#include <hawser/terminal_models/container/terminal.hpp>
#include <hawser/terminal_models/rail/read.hpp>
#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    return try_input(data, size, [](std::string_view text) {
        const auto document = hawser::scenario::Document::parse(text, "a");
        const std::string resolved = document.resolved();
        if (resolved.find("schedule") != std::string::npos) return;  // Random text shall open no files.
        if (document.root.find("yard") != nullptr) {
            require(hawser::bulk::read_terminal(document).length > 0);
        } else if (document.root.find("quay") != nullptr) {
            if (resolved.find("rules") != std::string::npos) return;
            require(hawser::container::read_terminal(document).cells() > 1);
        } else {
            require(!hawser::rail::read_scenario(document).network.lines.empty());
        }
    });
}
