// The trace in Chrome's trace-event format, which Perfetto opens.
#pragma once

#include <hawser/engine/trace/trace.hpp>

namespace hawser::detail {

[[nodiscard]] std::unique_ptr<TraceSink> make_chrome_writer(std::ostream& out);

}  // namespace hawser::detail
