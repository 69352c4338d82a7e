// The bytes are tried as a file, and as the parts of a sound zip, whose checksums a fuzzer would never get past.
#include "support/workbook.hpp"
#include <hawser/engine/text/strings.hpp>
#include <hawser/terminal_models/bulk/arrival_list.hpp>
#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    return try_input(data, size, [](std::string_view bytes) {
        using namespace hawser::bulk;
        std::vector<std::string> parts = hawser::text::split(bytes, '|');
        parts.resize(5);
        support::Workbook book{{{"name='a' " + parts[4], parts[0]}}, parts[1], parts[2]};
        if (!parts[3].empty()) book.styles = parts[3];
        const std::string file = bytes.starts_with("PK") ? std::string{bytes} : book.bytes();
        for (const DatedCall& dated : read_calls(file, "a", std::vector<Customer>(1), Side::inbound))
            require(std::isfinite(dated.arrival.local) && dated.call.load > 0);
    });
}
