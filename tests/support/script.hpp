// Elements whose process is a lambda, and a log of what happened when.
#pragma once

#include <functional>
#include <hawser/engine/text/format.hpp>
#include <hawser/pdl.hpp>
#include <string>
#include <utility>
#include "checks.hpp"

namespace support {

struct Script : hawser::SimElement {
    std::function<hawser::Process(Script&)> body;
    explicit Script(std::function<hawser::Process(Script&)> given) : body(std::move(given)) {}
    hawser::Process process() override { return body(*this); }
};

struct FiberScript : hawser::SimElement {
    std::function<void(FiberScript&)> body;
    explicit FiberScript(std::function<void(FiberScript&)> given) : body(std::move(given)) {}
    void fiber() override { body(*this); }
};

struct Item : hawser::SimElement {
    int value;
    explicit Item(int given = 0) : value(given) {}
};

struct World {
    hawser::Simulation sim;
    std::string log;

    /// Appends "what@time ".
    void note(const std::string& what) { log += what + "@" + hawser::format_number(sim.now()) + " "; }

    Script& spawn(std::function<hawser::Process(Script&)> body, hawser::Time time = 0) {
        auto& script = sim.create<Script>(std::move(body));
        script.start(time);
        return script;
    }
    FiberScript& spawn_fiber(std::function<void(FiberScript&)> body, hawser::Time time = 0) {
        auto& script = sim.create<FiberScript>(std::move(body));
        script.start(time);
        return script;
    }
    /// Does something at a time, as a process of its own.
    void at(hawser::Time time, std::function<void()> action) {
        spawn(
            [action = std::move(action)](Script&) -> hawser::Process {
                action();
                co_return;
            },
            time);
    }
    std::string failure() {
        return error_of<hawser::ModelError>([this] { sim.run(); });
    }
};

/// Counts its living instances.
struct Alive {
    int& count;
    explicit Alive(int& counter) : count(counter) { ++count; }
    Alive(const Alive&) = delete;
    Alive& operator=(const Alive&) = delete;
    ~Alive() { --count; }
};

}  // namespace support
