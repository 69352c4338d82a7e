// Random programs of process control, and their execution by the engine. Delays are small whole numbers, so that
// ties abound.
#pragma once

#include <array>
#include <cstdint>
#include <hawser/pdl.hpp>
#include <random>
#include <string>
#include <vector>
#include "checks.hpp"

namespace support {

enum class Op : std::uint8_t {
    advance,
    await,
    await_within,
    set,
    interrupt,
    proceed,
    start,
    finish,
    passivate,
    resume,
    cancel,  // A standby loop does not end at a resume, so some programs go without these.
    receive,
    send,
};

struct Step {
    Op op;
    std::size_t target;  ///< A process, or modulo their number a variable.
    int amount;          ///< A delay, or a variable's value.
    int limit;
    std::int16_t priority;
};

inline constexpr std::size_t variables = 3;
using RandomProgram = std::vector<std::vector<Step>>;

inline RandomProgram random_program(std::uint64_t seed, Op last_op) {
    std::mt19937_64 random{seed};
    const auto below = [&](std::size_t n) { return static_cast<std::size_t>(random() % n); };
    RandomProgram program(3 + below(6));
    for (auto& steps : program) {
        for (std::size_t i = 5 + below(25); i > 0; --i) {
            auto op = static_cast<Op>(below(static_cast<std::size_t>(last_op) + 1));
            const bool rare = op == Op::finish || op == Op::passivate || op == Op::cancel || op == Op::interrupt;
            if (rare && below(3) != 0) op = below(2) == 0 ? Op::advance : Op::set;
            steps.push_back({op, below(program.size()), static_cast<int>(below(3)), static_cast<int>(below(4)),
                             static_cast<std::int16_t>(below(5) == 0 ? static_cast<int>(below(3)) - 1 : 0)});
        }
    }
    return program;
}

struct Done {
    hawser::Time time;
    std::size_t process;
    std::size_t step;
    int result;
    friend bool operator==(const Done&, const Done&) = default;
};

inline bool is_waiting(hawser::Status status) {
    using hawser::Status;
    return status == Status::scheduled || status == Status::waiting || status == Status::passive;
}

enum class Style : std::uint8_t { polled, watched, fiber, standby, mixed };

/// All processes but the last start at once.
class Troupe {
public:
    Troupe(hawser::Simulation& sim, RandomProgram program, Style style)
        : in(sim, "in"), out(sim, "out"), program_(std::move(program)) {
        for (std::size_t i = 0; i < program_.size(); ++i) {
            players_.push_back(
                &sim.create<Player>(*this, i, style == Style::mixed ? static_cast<Style>(i % 3) : style));
            if (i + 1 < program_.size()) players_.back()->start();
        }
    }

    hawser::Inbox<int> in;
    hawser::Outbox<int> out;
    std::vector<Done> log;

private:
    struct Player : hawser::SimElement {
        Troupe& troupe;
        std::size_t id;
        Style style;
        std::size_t next = 0;

        Player(Troupe& all, std::size_t number, Style chosen) : troupe(all), id(number), style(chosen) {}

        void done(int result) {
            troupe.log.push_back({now(), id, next++, result});
            ++troupe.steps_;
        }

        hawser::Process process() override {
            if (style == Style::fiber || style == Style::standby) co_await SimElement::process();
            while (next < troupe.program_[id].size()) {
                const Step step = troupe.program_[id][next];
                hawser::Var<int>& variable = troupe.values_.at(step.target % variables);
                const auto holds = [&] { return variable == step.amount; };
                int result = 0;
                if (step.op == Op::advance) {
                    co_await advance(step.amount, hawser::Priority{step.priority});
                } else if (step.op == Op::passivate) {
                    co_await advance();
                } else if (step.op == Op::await && style == Style::polled) {
                    co_await advance_until(holds);
                } else if (step.op == Op::await) {
                    co_await advance_until(holds, variable);
                } else if (step.op == Op::await_within && style == Style::polled) {
                    result = co_await within(step.limit, advance_until(holds)) ? 1 : 0;
                } else if (step.op == Op::await_within) {
                    result = co_await within(step.limit, advance_until(holds, variable)) ? 1 : 0;
                } else if (step.op == Op::receive) {
                    result = (co_await receive(troupe.in, step.limit)).value_or(-1);
                } else {
                    result = act(step);
                }
                done(result);
            }
        }

        void fiber() override {
            while (next < troupe.program_[id].size()) {
                const Step step = troupe.program_[id][next];
                hawser::Var<int>& variable = troupe.values_.at(step.target % variables);
                const auto holds = [&] { return variable == step.amount; };
                int result = 0;
                if (step.op == Op::advance) {
                    hold(step.amount, {step.priority});
                } else if (step.op == Op::passivate) {
                    hawser::await(advance());
                } else if (step.op == Op::await && style == Style::standby) {
                    while (!holds()) standby();
                } else if (step.op == Op::await) {
                    hawser::await(advance_until(holds, variable));
                } else if (step.op == Op::await_within) {
                    result = hawser::await(within(step.limit, advance_until(holds))) ? 1 : 0;
                } else if (step.op == Op::receive) {
                    result = hawser::await(receive(troupe.in, step.limit)).value_or(-1);
                } else {
                    result = act(step);
                }
                done(result);
            }
        }

        /// Does what is legal, and gives the status that the other had.
        int act(const Step& step) {
            using hawser::Status;
            Player& other = *troupe.players_[step.target];
            const Status status = other.status();
            const bool held = is_waiting(status) || status == Status::interrupted;
            if (step.op == Op::set) troupe.values_.at(step.target % variables) = step.amount;
            if (step.op == Op::send) send(troupe.out, static_cast<int>((100 * id) + next));
            if (step.op == Op::interrupt && held) other.interrupt();
            if (step.op == Op::proceed && status == Status::interrupted) other.proceed();
            if (step.op == Op::start && status == Status::created) other.start(now() + step.amount);
            if (step.op == Op::resume && is_waiting(status)) other.resume(now() + step.amount, {step.priority});
            if (step.op == Op::cancel && held) other.cancel();
            if (step.op == Op::finish && status != Status::current) other.finish();
            return static_cast<int>(status);
        }
    };

    RandomProgram program_;
    std::vector<Player*> players_;
    std::array<hawser::Var<int>, variables> values_;
    hawser::Var<long> steps_;
};

}  // namespace support
