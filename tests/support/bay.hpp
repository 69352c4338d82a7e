// The terminal of examples/port/bay.toml, whose runs can be followed by hand. In hours from Monday's midnight, Avocet
// (20,000 t) comes at 4, Brant (30,000 t) at 8, Curlew (10,000 t) at 10, Dunlin (16,000 t) at 12, and Eider (24,000 t)
// at 117. Brant and Eider fit only berth 2. A ship starts 2 h after its wait, unloads 1,000 t/h, frees its berth 1 h
// after its finish, and is gone 1 h later.
#pragma once

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>
#include "command.hpp"

namespace support {

struct Bay : Shell {
    Bay() { run("cp -r $EXAMPLES/port/* ."); }

    /// Runs a model, and keeps the means of its KPIs. A warning is a failure, unless `may_warn`.
    void figures_of(const std::string& arguments, bool may_warn = false) {
        const int status = run("hawser run --format json " + arguments);
        INFO(err);
        REQUIRE(status == 0);
        if (!may_warn) CHECK(err == "");
        kpis = nlohmann::json::parse(out).at("kpis");
    }
    void with_file(const std::string& rules, const std::string& more = "") {
        figures_of("bay.toml --set terminal.rules=" + rules + " " + more);
    }
    void with_rules(const std::string& rules, const std::string& more = "", bool may_warn = false) {
        write("r.pdl", "Use Port\n" + rules);
        figures_of("bay.toml --set terminal.rules=r.pdl " + more, may_warn);
    }
    /// What the command says about the rules, with its exit code in front.
    std::string verdict_on(const std::string& rules, const std::string& more = "") {
        write("r.pdl", "Use Port\n" + rules);
        const int status = run("hawser run bay.toml --set terminal.rules=r.pdl " + more);
        return std::to_string(status) + " " + err;
    }

    [[nodiscard]] doctest::Approx operator[](const std::string& name) const {
        return near(kpis.at(name).at("mean").get<double>(), 1e-9);
    }

    nlohmann::json kpis;
};

inline const std::string mean_wait = "inbound_wait_mean_h";
inline const std::string mean_turnaround = "inbound_turnaround_mean_h";

}  // namespace support
