#include "sweep/results_folder.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/text/file.hpp>
#include <hawser/studies/output/whole_file.hpp>
#include "output/json.hpp"
#include "output/writer_support.hpp"

namespace hawser::detail {

namespace {

namespace fs = std::filesystem;

constexpr int format_version = 1;
constexpr std::size_t checksum_digits = 16;

std::string checksum_of(std::string_view text) { return fmt::format("{:016x}", fingerprint(text)); }

Json describe(const Manifest& manifest) {
    Json vary = Json::array();
    for (const Factor& factor : manifest.sweep.factors)
        vary.push_back({{"key", factor.key}, {"values", factor.values}});
    Json json{{"format", format_version},
              {"title", manifest.first_point.title},
              {"seed", manifest.sweep.plan.seed},
              {"replications", manifest.sweep.plan.replications},
              {"first_replication", manifest.sweep.plan.first + 1},
              {"vary", vary},
              {"scenario", manifest.first_point.resolved},
              {"fingerprint", fmt::format("{:016x}", manifest.fingerprint)}};
    if (manifest.is_search) json["search"] = true;  // A search must not overwrite a sweep's results.csv.
    return json;
}

/// Returns no value for invalid JSON, or JSON that nests deeper than anything that Hawser writes.
Json parse_flat(const std::string& text) {
    struct TooDeep {};
    constexpr int deepest = 8;
    try {
        return Json::parse(
            text, [](int depth, Json::parse_event_t, Json&) { return depth <= deepest ? true : throw TooDeep{}; },
            false);
    } catch (const TooDeep&) {
        return {};
    }
}

}  // namespace

ResultsFolder::ResultsFolder(fs::path path, const Manifest& manifest,
                             const std::function<void(std::size_t, Figures)>& found)
    : path_(std::move(path)) {
    std::error_code error;
    fs::create_directories(path_, error);
    if (error) {
        throw InputError(
            fmt::format("{}: cannot be used as a folder ({}); choose another", path_.string(), error.message()));
    }
    lock_ = platform::lock_folder(path_);
    if (lock_.error == std::errc::operation_would_block) {
        throw InputError(
            fmt::format("{}: another run is writing here; wait for it, or choose another folder", path_.string()));
    }
    check_or_create(manifest);
    read_log(found);
}

std::string ResultsFolder::warning() const {
    if (!lock_.error) return {};
    return fmt::format("{} cannot be locked ({}); see to it that no other run writes there", path_.string(),
                       lock_.error.message());
}

void ResultsFolder::check_or_create(const Manifest& manifest) const {
    const fs::path file = path_ / "manifest.json";
    const std::string wanted_text = json_text(describe(manifest), 2) + "\n";
    if (!fs::exists(file)) {
        for (const fs::directory_entry& entry : fs::directory_iterator{path_}) {
            const std::string name = entry.path().filename().string();
            if (name != "results.csv" && name != "finished.log") continue;
            throw InputError(
                fmt::format("{}: holds {}, but no manifest.json, so it is not from this experiment; choose "
                            "another folder",
                            path_.string(), name));
        }
        write_whole_file(file, [&](std::ostream& out) { out << wanted_text; });
        return;
    }
    constexpr std::size_t largest = std::size_t{16} << 20U;
    const Json stored = parse_flat(text::read_file(file, largest));
    if (!stored.is_object() || !stored.contains("format")) {
        throw InputError(
            fmt::format("{}: is no manifest of Hawser, or is damaged; choose another folder", file.string()));
    }
    if (stored["format"] != format_version) {
        throw InputError(
            fmt::format("{}: has a format that this version does not know; use a newer Hawser", file.string()));
    }
    const Json wanted = Json::parse(wanted_text);
    for (const auto& [key, value] : wanted.items()) {
        if (key == "title" || (stored.contains(key) && stored[key] == value)) continue;
        throw InputError(
            fmt::format("{}: holds another experiment (\"{}\" differs from its manifest.json); choose another "
                        "folder, or repeat the command that made it",
                        path_.string(), key == "fingerprint" ? "scenario" : key));
    }
}

void ResultsFolder::read_log(const std::function<void(std::size_t, Figures)>& found) {
    const fs::path file = path_ / "finished.log";
    log_.open(file, std::ios::binary | std::ios::app);
    check_written(file, log_);

    // Reading stops at a line that is too long, torn or damaged. The runs after that line are made again.
    constexpr std::streamsize longest_line = std::streamsize{16} << 20;
    const std::unique_ptr<char[]> buffer{new char[longest_line]};  // Not zeroed, as little of it is used.
    std::ifstream in{file, std::ios::binary};
    std::streamsize trusted = 0;
    while (in.getline(buffer.get(), longest_line) && !in.eof()) {
        const std::string line{buffer.get(), static_cast<std::size_t>(in.gcount()) - 1};
        const std::string text = line.substr(std::min(line.size(), checksum_digits + 1));
        if (!line.starts_with(checksum_of(text) + " ")) break;
        try {
            const Json record = parse_flat(text);
            if (record.contains("columns")) {
                record.at("columns").get_to(columns_);
            } else {
                const auto values = record.at("values").get<std::vector<Json>>();
                if (values.size() != columns_.size()) break;
                const auto unobserved = record.value("unobserved", std::vector<std::size_t>{});
                Figures figures;
                if (record.value("counts_unobserved", false)) figures.count_unobserved();
                for (std::size_t i = 0; i < values.size(); ++i) {
                    const Json& value = values[i];
                    figures.add_summary(columns_[i].first,
                                        value.is_string() ? std::strtod(value.get<std::string>().c_str(), nullptr)
                                                          : value.get<double>(),
                                        std::binary_search(unobserved.begin(), unobserved.end(), i) ? 0 : 1,
                                        columns_[i].second);
                }
                for (const Json& warning : record.at("warnings")) figures.warn(warning.get<std::string>());
                found(record.at("run").get<std::size_t>(), std::move(figures));
            }
        } catch (const Json::exception&) {
            break;
        }
        trusted += in.gcount();
    }
    std::error_code error;
    fs::resize_file(file, static_cast<std::uintmax_t>(trusted), error);
    check_written(file, error);
}

void ResultsFolder::append(const std::string& record) {
    log_ << fmt::format("{} {}\n", checksum_of(record), record) << std::flush;
    check_written(path_ / "finished.log", log_);
}

void ResultsFolder::keep(std::size_t job, const Figures& figures) {
    const std::vector<Figure>& all = figures.all();
    const auto is_in = [](const Figure& figure, const auto& column) {
        return figure.name == column.first && figure.unit == column.second;
    };
    if (!std::ranges::equal(all, columns_, is_in)) {
        columns_.clear();
        for (const Figure& figure : all) columns_.emplace_back(figure.name, figure.unit);
        append(json_text({{"columns", columns_}}));
    }
    Json values = Json::array();
    Json unobserved = Json::array();
    for (const Figure& figure : all) {
        if (!figures.is_observed(values.size())) unobserved.push_back(values.size());
        values.push_back(std::isfinite(figure.value) ? Json(figure.value) : Json(fmt::format("{}", figure.value)));
    }
    Json record{{"run", job}, {"values", values}, {"warnings", figures.warnings()}};
    if (!unobserved.empty()) record["unobserved"] = unobserved;
    if (figures.counts_unobserved()) record["counts_unobserved"] = true;
    append(json_text(record));
}

void ResultsFolder::write_results(const std::function<void(std::ostream&)>& write) const {
    check_written(path_ / "finished.log", platform::flush_to_disk(path_ / "finished.log"));
    write_whole_file(path_ / "results.csv", write);
}

}  // namespace hawser::detail
