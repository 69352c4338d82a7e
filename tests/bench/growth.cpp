// Ordinary models at one and at ten times the size.
#include <fmt/format.h>
#include <filesystem>
#include <fstream>
#include <hawser/experiments.hpp>
#include <hawser/terminal_models/open.hpp>
#include "bench.hpp"

namespace bench {

namespace {

using Settings = std::vector<hawser::Setting>;

/// Races `size` against a tenth of it. `settings_for` gives the model a size.
void tenfold(std::string_view what, const std::string& file, int size,
             const std::function<Settings(int size)>& settings_for) {
    const auto at = [&](int chosen) {
        const hawser::Model model = hawser::scenario::open(HAWSER_SOURCE_DIR "/" + file, {settings_for(chosen)});
        return whole([run = model.run] { static_cast<void>(replicate(run, {.replications = 1, .threads = 1})); });
    };
    report(fmt::format(fmt::runtime(what), size), race(at(size), at(size / 10), 3), std::to_string(size / 10), {15});
}

void grow_pdl() {
    for (const auto& [what, name] : {std::pair{"{} waits for the clock", "own_moment"},
                                     {"{} waits on IsIn and TimeIn", "patience"},
                                     {"{} ships at one tide", "tide"},
                                     {"{} waits for a status", "status"},
                                     {"{} idle servers", "idle_servers"},
                                     {"{} cancelled events", "cancel"},
                                     {"{} keys that change in a sorted set", "changing_keys"}}) {
        tenfold(what, fmt::format("tests/bench/growth/{}.pdl", name), 10'000,
                [](int size) { return Settings{{"N", std::to_string(size)}}; });
    }
}

Settings large_terminal(int size) {
    std::string customers;
    for (int number = 1; number <= size; ++number) customers += fmt::format("{{ name = '{}', grids = 400 }},", number);
    const std::string places = fmt::format("[{{ count = {} }}]", size);
    const std::string machines = fmt::format("[{{ rate = '5000 t/h', count = {} }}]", size);
    return {{"customers", "[" + customers + "]"},
            {"yard.strips", std::to_string(size)},
            {"yard.stackers", machines},
            {"yard.reclaimers", machines},
            {"inbound.sheds", places},
            {"inbound.machines", machines},
            {"outbound.berths", places},
            {"outbound.machines", machines}};
}

/// On 28 days of each month, a call comes every hour. Each has parcels for two of the three customers.
void write_calls(const std::filesystem::path& file, int calls) {
    std::ofstream out{file};
    out << "name,arrival,customer,tonnes\n";
    for (int call = 0; call < calls; ++call) {
        constexpr int days_in_month = 28;
        const int day = call / 24;
        const int month = day / days_in_month;
        const std::string date = fmt::format("{}-{:02}-{:02} {:02}:00", 2025 + (month / 12), 1 + (month % 12),
                                             1 + (day % days_in_month), call % 24);
        for (const int parcel : {0, 1}) {
            out << fmt::format("S{},{},{},{}\n", call, date, 1 + ((call + parcel) % 3),
                               5000 + (call * (7919 + (parcel * 104)) % 15'000));
        }
    }
}

void grow_ports() {
    const std::string port = "tests/bench/growth/port.toml";
    tenfold("{} of each part, for the same ships", port, 200, large_terminal);

    const hawser::Setting berths{"outbound.berths", "[{ count = 2 }]"};
    const std::filesystem::path list = std::filesystem::temp_directory_path() / "hawser-bench-calls.csv";
    tenfold("{} queued calls with parcels", port, 10'000, [&](int size) {
        write_calls(list, size);
        return Settings{berths, {"outbound.schedule", list.string()}, {"run.length", fmt::format("{} h", 3 * size)}};
    });
    std::filesystem::remove(list);

    const auto overloaded = [&](const std::string& part, const Settings& keys) {
        tenfold("{} days of overload, " + part, port, 1000, [&](int size) {
            Settings all = keys;
            all.push_back({"run.length", fmt::format("{} days", size)});
            return all;
        });
    };
    overloaded("at a continuous quay", {{"outbound.quays", "[{ length = '500 m' }]"}});
    overloaded("with reassignment and stages",
               {berths,
                {"outbound.reassign", "true"},
                {"outbound.machines_per_vehicle", "3"},
                {"outbound.stages", "[{ share = '80%' }, { share = '20%', efficiency = 0.5 }]"}});
    overloaded("with a blend and a shared belt",
               {berths,
                {"customers", "[{ name = 'A' }, { name = 'B' }, { name = 'Mix', blend = { A = '60%', B = '40%' } }]"},
                {"belts", "[{ name = 'C1', rate = '3000 t/h', shared = true }]"},
                {"outbound.machines.1.belts", "['C1']"}});

    for (const char* const name : {"automated_terminal", "gate_and_stack"}) {
        tenfold(fmt::format("{{}} queued ships in {}", name), fmt::format("examples/container/{}.toml", name), 2000,
                [](int size) {
                    return Settings{{"ships.count", std::to_string(size)},
                                    {"ships.holds", "1"},
                                    {"ships.interval", "5 min"},
                                    {"ships.berths", "[{ count = 2 }]"},
                                    {"run.warmup", "0"}};
                });
    }
}

void run_growth() {
    grow_pdl();
    grow_ports();
    tenfold("a tram jam on {} m", "examples/rail/tram_tunnel.toml", 20'000, [](int size) {
        return Settings{
            {"line.1.length", fmt::format("{} m", size)}, {"traffic.vehicles_per_hour", "600"}, {"run.length", "10 h"}};
    });
}

const Group growth_group{85, "growth", run_growth};

}  // namespace

}  // namespace bench
