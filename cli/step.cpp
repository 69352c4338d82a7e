// hawser step: steps through a run, by commands from standard input.
#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/language/program.hpp>
#include <iostream>
#include "command_support.hpp"

namespace hawser::cli {

namespace {

constexpr std::string_view step_help =
    "Enter or n: the next event. b: back. n 10, b 10: so many. t 4.5: to that time. l 12: to that line. q: quit.";

/// The files of a PDL model, or of a scenario's rules, with the main file first.
using Sources = std::vector<Program::File>;

Sources sources_of(const std::string& path, const scenario::Options& options) {
    const std::optional<Program> program = scenario::load_pdl(path, options.settings, options.files);
    if (!program) return {};
    Sources sources = program->used_files();
    sources.insert(sources.begin(), {program->path(), program->text()});
    return sources;
}

/// `name` is the end of a file's path, or empty for the model's own file.
std::string go_to_line(Stepper& stepper, unsigned line, const std::string& name, const Sources& sources) {
    const auto file = std::ranges::find_if(sources, [&](const Program::File& one) {
        return name.empty() || ("/" + text::lower(one.path.generic_string())).ends_with("/" + name);
    });
    if (file == sources.end() && !name.empty()) return fmt::format("The model has no file {}.", text::excerpt(name));
    if (stepper.to_line(line, file != sources.end() ? file->path.string() : "")) return {};
    return fmt::format("Line {} does not run from here on, as far as {} events ahead.", line, Stepper::reach);
}

std::string go_to_time(Stepper& stepper, Time time) {
    stepper.to_time(time);
    const Snapshot& reached = stepper.step().snapshot;
    if (stepper.step().is_last || reached.events.first.empty() || reached.events.first.front().time > time) return {};
    return fmt::format("That time is more than {} events ahead. The run is now at t={}; repeat the command to go on.",
                       Stepper::reach, format_number(reached.now));
}

/// Returns a message to print instead of the step, if any.
std::string execute(Stepper& stepper, std::string_view line, const Sources& sources) {
    const std::size_t space = std::min(line.find_first_of(" \t0123456789"), line.size());
    const std::string word = text::lower(line.substr(0, space));
    std::string_view rest = text::trim(line.substr(space));
    const auto is = [&](std::string_view command) {
        return command.starts_with(word) && (!word.empty() || command == "next");
    };
    std::string file;
    if (const std::size_t colon = rest.rfind(':'); is("line") && colon != std::string_view::npos) {
        file = rest.substr(0, colon);
        rest.remove_prefix(colon + 1);
    }
    const double number = rest.empty() && (is("next") || is("back")) ? 1 : text::to_number(rest).value_or(-1);
    const bool is_count = number >= 1 && number <= UINT32_MAX && number == std::floor(number);
    if (is("time") && number >= 0) {
        return go_to_time(stepper, number);
    } else if (is("next") && is_count) {
        stepper.forward(static_cast<std::uint64_t>(number));
    } else if (is("back") && is_count) {
        stepper.back(static_cast<std::uint64_t>(number));
    } else if (is("time")) {
        return "Give a time of 0 or more, as in t 4.5";
    } else if (!is("line") || !is_count) {
        return fmt::format("\"{}\" is no command. {}", text::excerpt(line), step_help);
    } else {
        return go_to_line(stepper, static_cast<unsigned>(number), file, sources);
    }
    return {};
}

}  // namespace

ExitCode step(const Arguments& arguments) {
    scenario::Options options = options_of(arguments);
    options.traces_lines = true;
    const Model model = scenario::open(arguments.file, options);
    warn(model.warnings);
    Stepper stepper{model.run, arguments.seed.value_or(model.seed), options.first_replication};
    const Sources sources = sources_of(arguments.file, options);
    const auto source = [&](Site site) {
        const auto file = std::ranges::find(sources, site.file != nullptr ? site.file : "", &Program::File::path);
        return file != sources.end() ? std::string_view{file->text} : std::string_view{};
    };
    std::cout << step_help << "\n\n";
    write_step(std::cout, stepper.step(), source);
    for (std::string line; std::cout << "\n> " << std::flush, std::getline(std::cin, line);) {
        const std::string command = text::lower(text::trim(line));
        if (command == "q" || command == "quit") break;
        const std::string answer = execute(stepper, command, sources);
        if (answer.empty()) {
            write_step(std::cout, stepper.step(), source);
        } else {
            std::cout << answer << '\n';
        }
    }
    std::cout << '\n';
    return stepper.step().error.empty() ? done : failed;
}

}  // namespace hawser::cli
