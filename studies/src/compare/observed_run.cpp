#include "compare/observed_run.hpp"
#include <chrono>
#include <cmath>
#include <hawser/engine/simulation/probe.hpp>
#include <hawser/engine/text/strings.hpp>
#include <list>

namespace hawser::detail {

namespace {

using Tolerance = ModelComparison::Tolerance;

constexpr double least_scale = 1e-3;

/// What the difference of two times may be off by. The limit keeps a small figure of a long run from counting as 0.
double clock_rounding(Time time, Tolerance tolerance) {
    constexpr double most = 1e-7;
    return std::min(tolerance.time * std::max(1.0, time), most);
}

/// The length of the number with which the text begins at `at`, or 0. The 1 of "Ship.1" is a part of a name.
std::size_t number_length(std::string_view text, std::size_t at) {
    const auto is_digit = [&](std::size_t i) { return i < text.size() && text[i] >= '0' && text[i] <= '9'; };
    const auto is = [&](std::size_t i, std::string_view letters) {
        return i < text.size() && letters.find(text[i]) != std::string_view::npos;
    };
    const auto after_digits = [&](std::size_t i) {
        while (is_digit(i)) ++i;
        return i;
    };
    if (at > 0 && (std::isalnum(static_cast<unsigned char>(text[at - 1])) != 0 || is(at - 1, "._"))) return 0;
    std::size_t end = is(at, "-") ? at + 1 : at;
    if (!is_digit(end)) return 0;
    end = after_digits(end);
    if (is(end, ".") && is_digit(end + 1)) end = after_digits(end + 1);
    if (is(end, "e") && is(end + 1, "+-") && is_digit(end + 2)) end = after_digits(end + 2);
    return end - at;
}

/// Numbers are written with ten digits, so rounding can change the last one.
bool differ_by_rounding(std::string_view a, std::string_view b, double rounding) {
    const auto is_whole = [](std::string_view number) { return number.find_first_of(".e") == std::string_view::npos; };
    const std::optional<double> x = text::to_number(a);
    const std::optional<double> y = text::to_number(b);
    if (!x || !y || (is_whole(a) && is_whole(b))) return false;
    constexpr double tenth_digit = 1e-9;
    return std::abs(*x - *y) <= (tenth_digit * std::max(std::abs(*x), std::abs(*y))) + rounding;
}

bool say_the_same(const ObservedLine& one, const ObservedLine& other, Tolerance tolerance) {
    if (one.file != other.file) return false;
    if (one.what == other.what || tolerance.time == 0) return one.what == other.what;
    const double rounding = clock_rounding(std::max(one.time, other.time), tolerance);
    const std::string_view a = one.what;
    const std::string_view b = other.what;
    std::size_t i = 0;
    std::size_t j = 0;
    while (i < a.size() && j < b.size()) {
        const bool are_numbers = number_length(a, i) > 0 && number_length(b, j) > 0;
        const std::string_view x = a.substr(i, are_numbers ? number_length(a, i) : 1);
        const std::string_view y = b.substr(j, are_numbers ? number_length(b, j) : 1);
        if (x != y && !(are_numbers && differ_by_rounding(x, y, rounding))) return false;
        i += x.size();
        j += y.size();
    }
    return i == a.size() && j == b.size();
}

struct Mismatch {
    std::size_t position;     // In the instant: the first line that has no equal on the other side.
    ObservedLines aligned;    // The lines that were found, in the order of those that were expected.
    std::size_t instant = 0;  // The position of the instant's first line.
};

std::optional<Mismatch> mismatch_in_instant(std::span<const ObservedLine> expected, std::span<const ObservedLine> found,
                                            Tolerance tolerance) {
    using Key = std::pair<std::string_view, std::string_view>;
    std::list<const ObservedLine*> left;
    std::multimap<Key, std::list<const ObservedLine*>::iterator> by_text;
    for (const ObservedLine& one : found) by_text.emplace(Key{one.file, one.what}, left.insert(left.end(), &one));
    std::vector<const ObservedLine*> matches(expected.size());
    const auto take = [&](std::size_t i, std::list<const ObservedLine*>::iterator match) {
        matches[i] = *match;
        left.erase(match);
    };
    for (std::size_t i = 0; i < expected.size(); ++i) {
        if (const auto same = by_text.extract({expected[i].file, expected[i].what})) take(i, same.mapped());
    }
    std::size_t position = 0;
    for (; position < expected.size(); ++position) {
        if (matches[position] != nullptr) continue;
        const auto match = std::ranges::find_if(
            left, [&](const ObservedLine* other) { return say_the_same(expected[position], *other, tolerance); });
        if (match == left.end()) break;
        take(position, match);
    }
    if (position == expected.size() && left.empty()) return std::nullopt;

    ObservedLines aligned;
    for (std::size_t i = 0; i < expected.size(); ++i) {
        if (matches[i] == nullptr && !left.empty()) take(i, left.begin());
        if (matches[i] != nullptr) aligned.push_back(*matches[i]);
    }
    for (const ObservedLine* const extra : left) aligned.push_back(*extra);
    return Mismatch{position, std::move(aligned)};
}

std::optional<Mismatch> first_mismatch(const ObservedLines& expected, const ObservedLines& found, Tolerance tolerance) {
    for (std::size_t at = 0; at < std::max(expected.size(), found.size());) {
        if (at == std::min(expected.size(), found.size())) return Mismatch{0, {}, at};
        const Time time = std::min(expected[at].time, found[at].time);
        const auto instant_of = [&](const ObservedLines& all) {
            std::size_t end = at;
            while (end < all.size() && are_simultaneous(all[end].time, time, tolerance)) ++end;
            return std::span{all}.subspan(at, end - at);
        };
        const std::span<const ObservedLine> lines = instant_of(expected);
        if (std::optional<Mismatch> mismatch = mismatch_in_instant(lines, instant_of(found), tolerance)) {
            mismatch->instant = at;
            return mismatch;
        }
        at += lines.size();
    }
    return std::nullopt;
}

std::set<std::string> files_of(const ObservedLines& observations) {
    std::set<std::string> files;
    for (const ObservedLine& one : observations) {
        if (!one.file.empty()) files.insert(one.file);
    }
    return files;
}

}  // namespace

ObservedRun run_observed(const ComparedModel& model, const RunRequest& request) {
    ObservedRun run;
    const auto probe = std::make_shared<Probe>(Probe{.ties = request.ties});
    const ProbeScope scope{probe};
    Simulation sim{request.seed, request.replication};
    if (request.observes) {
        sim.print_warnings(false);
        sim.listen([&](Time time, std::string what) { run.observations.push_back({time, std::move(what)}); });
        probe->on_file_line = [&](Time time, const std::string& file, std::string line) {
            run.observations.push_back({time, std::move(line), file});
        };
    }
    const auto begin = std::chrono::steady_clock::now();
    try {
        run.figures = model.run(sim);
    } catch (const InputError&) {
        throw;
    } catch (const std::exception& error) {
        throw ReplicationError(sim.replication(), (model.name.empty() ? "" : model.name + ": ") + error.what());
    }
    run.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - begin).count();
    sim.listen({});  // Observations from destructors are not part of the run.
    run.end = sim.now();
    run.events = sim.events();
    add_unread_warnings(sim, run.figures);
    for (const Diagnostic& warning : probe->warnings) run.figures.warn(warning);
    for (Probe::NamedStream& stream : probe->streams) {
        if (stream.used.uniform() != stream.unused.uniform()) run.streams.insert(stream.name);
    }
    return run;
}

std::set<std::string> pair_files(const ObservedLines& expected, ObservedLines& found) {
    std::set<std::string> theirs = files_of(expected);
    std::set<std::string> own = files_of(found);
    std::erase_if(own, [&](const std::string& name) { return theirs.erase(name) > 0; });
    std::map<std::string, std::string> partners;
    const auto alphabetical = [](const std::set<std::string>& names) {
        std::multimap<std::string, std::string> sorted;
        for (const std::string& name : names) sorted.emplace(fold_case(name), name);
        return sorted;
    };
    const auto own_sorted = alphabetical(own);
    const auto theirs_sorted = alphabetical(theirs);
    for (auto a = own_sorted.begin(), b = theirs_sorted.begin(); !own.empty() && !theirs.empty(); ++a, ++b)
        partners.emplace(own.extract(a->second).value(), theirs.extract(b->second).value());
    for (ObservedLine& one : found) {
        if (const auto partner = partners.find(one.file); partner != partners.end())
            one.own_file = std::exchange(one.file, partner->second);
    }
    own.merge(theirs);
    return own;
}

bool are_simultaneous(Time a, Time b, Tolerance tolerance) {
    return std::abs(a - b) <= tolerance.time * std::max({a, b, least_scale});
}

std::optional<std::size_t> first_difference(const ObservedLines& expected, const ObservedLines& found,
                                            Tolerance tolerance) {
    const std::optional<Mismatch> mismatch = first_mismatch(expected, found, tolerance);
    if (!mismatch) return std::nullopt;
    return mismatch->instant + mismatch->position;
}

std::optional<std::size_t> first_out_of_order(const ObservedLines& expected, const ObservedLines& found,
                                              Tolerance tolerance) {
    const auto [in_a, in_b] = std::mismatch(expected.begin(), expected.end(), found.begin(), found.end(),
                                            [&](auto& x, auto& y) { return say_the_same(x, y, tolerance); });
    if (in_a == expected.end() && in_b == found.end()) return std::nullopt;
    return static_cast<std::size_t>(in_a - expected.begin());
}

bool are_equal(double a, double b, Time end, Tolerance tolerance) {
    if (!std::isfinite(a) || !std::isfinite(b)) return a == b || (std::isnan(a) && std::isnan(b));
    const double relative = tolerance.kpi * std::max({std::abs(a), std::abs(b), least_scale});
    return std::abs(a - b) <= std::max(relative, tolerance.kpi > 0 ? clock_rounding(end, tolerance) : 0);
}

ModelComparison::Divergence divergence_at(std::size_t model, std::size_t replication, std::size_t position,
                                          const ObservedLines& expected, const ObservedLines& found) {
    constexpr std::size_t context = 4;
    const std::size_t from = position - std::min(position, context);
    const auto part_of = [&](const ObservedLines& all) {
        std::vector<ModelComparison::Observed> part;
        for (std::size_t i = from; i < std::min(all.size(), position + context + 1); ++i) {
            const std::string& file = all[i].own_file.empty() ? all[i].file : all[i].own_file;
            part.push_back({all[i].time, all[i].what + (file.empty() ? "" : " (to " + file + ")")});
        }
        return part;
    };
    return {model, replication, position, from, part_of(expected), part_of(found)};
}

std::optional<ModelComparison::Divergence> timed_divergence(std::size_t model, std::size_t replication,
                                                            const ObservedLines& expected, ObservedLines found,
                                                            Tolerance tolerance) {
    std::optional<Mismatch> mismatch = first_mismatch(expected, found, tolerance);
    if (!mismatch) return std::nullopt;
    std::move(mismatch->aligned.begin(), mismatch->aligned.end(),
              found.begin() + static_cast<std::ptrdiff_t>(mismatch->instant));
    return divergence_at(model, replication, mismatch->instant + mismatch->position, expected, found);
}

}  // namespace hawser::detail
