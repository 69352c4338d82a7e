// The kernel's cold paths: located errors, the detection of zero-time loops, and tracing.
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/detail/kernel/process.hpp>
#include <hawser/engine/text/format.hpp>

namespace hawser::detail {

void fail_here(std::string_view message, Site site) {
    if (running_kernel != nullptr) running_kernel->fail(message, site);
    throw ModelError(site.file != nullptr ? fmt::format("{}: {}", site.text(), message) : std::string{message});
}

void Kernel::check_clock_moves() {
    const std::uint64_t passed = events_ - std::exchange(standstill_.seen_at, events_);
    if (now != standstill_.time) {
        constexpr double last_bits = 1e-12;
        const bool creeps = now - standstill_.time <= static_cast<double>(passed) * last_bits * now;
        standstill_ = {now, events_, 0, events_, creeps ? standstill_.creeps + passed : 0};
        if (standstill_.creeps >= instant_limit) fail_zero_time_loop();
        return;
    }
    const std::uint64_t count = events_ - standstill_.since_event;
    if (count < instant_limit) return;
    if (standstill_.patience == 0) {
        constexpr std::uint64_t events_per_element = 10;  // An element may act a few times at one instant.
        for ([[maybe_unused]] const ProcessCore& process : processes) standstill_.patience += events_per_element;
    }
    if (count - instant_limit >= standstill_.patience) fail_zero_time_loop();
}

void Kernel::fail_zero_time_loop() {
    constexpr int sample_size = 200;
    constexpr std::size_t most_names = 6;
    const bool creeps = standstill_.creeps >= instant_limit;
    const std::uint64_t count = creeps ? standstill_.creeps : events_ - standstill_.since_event;
    const Time limit = creeps ? now * (1 + 1e-9) : now;
    std::vector<std::string> names;
    Site first_site;
    for (int i = 0; i < sample_size; ++i) {
        const CalendarItem* next = conditions.peek();
        if (next == nullptr && calendar.first().time() <= limit) next = calendar.first().event;
        if (next == nullptr) break;
        std::string name = next->event_name();
        if (names.size() < most_names && std::find(names.begin(), names.end(), name) == names.end()) {
            names.push_back(std::move(name));
            if (first_site.file == nullptr) first_site = next->event_site();
        }
        run_one(limit);
    }
    standstill_ = {};
    const auto error = [&](const std::string& message) {
        return ModelError(Diagnostic{locate(message).message, first_site});
    };
    if (creeps) {
        throw error(fmt::format(
            "chatter: in {} events the clock has moved only by its last bits, lately for {}; a switch that goes "
            "on and off at one value needs two values with a gap between them, or a shortest time",
            count, fmt::join(names, ", ")));
    }
    throw error(
        fmt::format("zero-time loop: {} events have run without time passing, lately {}; let one of them take time{}",
                    count, fmt::join(names, ", "), either(", or raise set_instant_limit() if this is meant", "")));
}

void Kernel::check_spinning(std::uint64_t waits, Site site) {
    if (spin_.event != events_) spin_ = {events_, 0};
    spin_.waits += waits;
    constexpr std::uint64_t waits_per_event = 10;  // Waits are cheaper than events.
    if (spin_.waits / waits_per_event <= instant_limit) return;
    spin_ = {};
    fail(
        "zero-time loop: this wait is over each time that it begins, so the process never yields; change what it "
        "waits for, or let the loop take time",
        site);
}

void Kernel::fail_time(Time time, const char* what, Site site) const {
    if (std::isnan(time)) fail(fmt::format("{}() was given a time that is not a number (NaN)", what), site);
    fail(fmt::format("{}({}) lies in the past; it takes an absolute time, such as now() + delay", what,
                     format_number(time)),
         site);
}

void Kernel::fail_delay(Time delay, const char* what, Site site) const {
    if (std::isnan(delay)) {
        fail(fmt::format("{}() was given a delay that is not a number (NaN); look for a division of 0 by 0", what),
             site);
    }
    fail(fmt::format("{}({}) has a negative delay; if it is sampled, use a distribution that stays above 0, such as "
                     "a truncated normal",
                     what, format_number(delay)),
         site);
}

void Kernel::fail_priority(Priority priority, Site site, std::string_view subject) const {
    fail(fmt::format("an event cannot have the priority {}; give one from {} to {}", priority.value, INT16_MIN,
                     INT16_MAX),
         site, subject);
}

std::string Kernel::in_modellers_words(std::string text) const {
    if (outer != nullptr) return outer->in_modellers_words(std::move(text));
    for (std::size_t end = 0; speaks_pdl && (end = text.find("()", end)) != std::string::npos; ++end) {
        const std::size_t begin = end == 0 ? 0 : text.find_last_not_of("abcdefghijklmnopqrstuvwxyz_", end - 1) + 1;
        if (begin == end || (begin > 0 && text[begin - 1] != ' ')) continue;
        std::string name;
        for (std::size_t i = begin; i < end; ++i) {
            const bool begins_word = i == begin || text[i - 1] == '_';
            if (text[i] != '_') name += begins_word ? static_cast<char>(text[i] - 'a' + 'A') : text[i];
        }
        text.replace(begin, end + 2 - begin, name);
        end = begin;
    }
    return text;
}

Diagnostic Kernel::locate(std::string_view message, Site site, std::string_view subject) const {
    std::string who{subject};
    if (who.empty() && current != nullptr) {
        who = current->name_in(*this);
        if (site.file == nullptr) site = current->last_site();
    }
    const bool names_site = who.empty() && conditions.examined() != nullptr;
    if (names_site) {
        who = conditions.examined()->event_name();
        site = conditions.examined()->event_site();
    }
    std::string text = "t=" + format_number(*clock);
    if (!who.empty()) text += " " + who;
    if (site.file != nullptr && !names_site) text += " (" + site.text() + ")";
    return {fmt::format("{}: {}", text, in_modellers_words(std::string{message})), site};
}

void Kernel::fail(std::string_view message, Site site, std::string_view subject) const {
    throw ModelError(locate(message, site, subject));
}

void Kernel::rethrow_as_model_error(std::string_view subject, Site site) const {
    try {
        throw;
    } catch (const ModelError&) {
        throw;
    } catch (const std::bad_alloc&) {
        is_out_of_memory = true;
        std::throw_with_nested(
            ModelError(locate("the memory is full; look for elements that are made without end", site, subject)));
    } catch (const std::exception& error) {
        std::throw_with_nested(ModelError(locate(error.what(), site, subject)));
    } catch (...) {
        std::throw_with_nested(ModelError(locate("an exception that is no std::exception", site, subject)));
    }
}

// Names the running process in the error, and leaves the kernel able to go on.
void Kernel::rethrow_located() {
    try {
        rethrow_as_model_error({});
    } catch (...) {
        conditions.forget_examined();
        if (ProcessCore* const failed = std::exchange(current, nullptr)) failed->end_after_failure(*this);
        throw;
    }
}

void Kernel::trace(std::string subject, Action action, TraceData data, Site site) const {
    if (action == Action::wait && data.text) data.text = in_modellers_words(std::move(*data.text));
    tracer->record(TraceEntry::of(*clock, site, std::move(subject), action, std::move(data)));
}

void Kernel::trace_sleep(const ProcessCore& process, Time until) const {
    trace(process.name_in(*this), Action::advance, {.time = until}, process.last_site());
}

}  // namespace hawser::detail
