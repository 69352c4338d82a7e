#include <hawser/engine/text/file.hpp>
#include <hawser/terminal_models/bulk/arrival_list.hpp>
#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    return try_input(data, size, [](std::string_view bytes) {
        using namespace hawser::bulk;
        static const Terminal blank = [] {
            Terminal terminal;
            for (int number = 1; number <= 11; ++number)
                terminal.customers.emplace_back().name = std::to_string(number);
            return terminal;
        }();
        Terminal terminal;
        set_schedules(terminal,
                      {{}, read_calls(hawser::text::decode(bytes, "a"), "a", blank.customers, Side::outbound)});
        for (const Call& call : terminal.sides.outbound.schedule.value())
            require(call.arrival >= 0 && call.load > 0 && call.customer < 11);
    });
}
