// The engine against a scheduler that follows the rules of docs/event-order.md in the most literal way.
#include <algorithm>
#include <optional>
#include <tuple>
#include "support/random_program.hpp"
#include "support/sizes.hpp"

using namespace hawser;
using namespace support;

namespace {

class Reference {
public:
    explicit Reference(const RandomProgram& program) : program_(program), all_(program.size()) {
        for (std::size_t i = 0; i + 1 < all_.size(); ++i) wake_at(all_[i], 0, 0);
    }

    std::vector<Done> run() {
        while (run_condition() || run_timed()) {
        }
        return log_;
    }

private:
    struct Entity {
        Status status = Status::created;
        int interrupts = 0;
        std::size_t next = 0;
        bool in_step = false;
        std::optional<std::tuple<Time, int, long>> timer;  // While interrupted, the time is what is left.
        bool timed_out = false;
        long began = 0;
    };

    [[nodiscard]] std::size_t id(const Entity& entity) const { return static_cast<std::size_t>(&entity - all_.data()); }
    [[nodiscard]] const Step& step_of(const Entity& entity) const { return program_[id(entity)][entity.next]; }
    [[nodiscard]] bool holds(const Step& step) const { return values_.at(step.target % variables) == step.amount; }

    void wake_at(Entity& entity, Time time, int priority) {
        entity.status = Status::scheduled;
        entity.timer = {time, priority, generated_++};
    }

    bool run_condition() {
        Entity* first = nullptr;
        for (Entity& entity : all_) {
            if (entity.status != Status::waiting || entity.interrupts > 0) continue;
            if (!entity.timed_out && !holds(step_of(entity))) continue;
            if (first == nullptr || entity.began < first->began) first = &entity;
        }
        if (first != nullptr) execute(*first);
        return first != nullptr;
    }

    bool run_timed() {
        Entity* first = nullptr;
        for (Entity& entity : all_) {
            if (entity.timer && entity.interrupts == 0 && (first == nullptr || entity.timer < first->timer))
                first = &entity;
        }
        if (first == nullptr) return false;
        now_ = std::get<Time>(*first->timer);
        first->timer.reset();
        if (first->status == Status::waiting) {
            first->timed_out = true;
        } else {
            execute(*first);
        }
        return true;
    }

    void execute(Entity& entity) {
        entity.status = Status::current;
        entity.timer.reset();
        entity.timed_out = false;
        for (; entity.next < program_[id(entity)].size(); ++entity.next) {
            const Step& step = step_of(entity);
            if (!std::exchange(entity.in_step, false) && begins_to_wait(entity, step)) {
                entity.in_step = true;
                return;
            }
            int result = step.op == Op::await_within && holds(step) ? 1 : 0;
            if (step.op > Op::await_within && step.op != Op::passivate) result = act(step);
            log_.push_back({now_, id(entity), entity.next, result});
        }
        entity.status = Status::finished;
    }

    bool begins_to_wait(Entity& entity, const Step& step) {
        if (step.op == Op::advance) wake_at(entity, now_ + step.amount, step.priority);
        if (step.op == Op::passivate) entity.status = Status::passive;
        if ((step.op == Op::await || step.op == Op::await_within) && !holds(step)) {
            if (step.op == Op::await_within) wake_at(entity, now_ + step.limit, 0);
            entity.status = Status::waiting;
            entity.began = generated_++;
        }
        return entity.status != Status::current;
    }

    int act(const Step& step) {
        Entity& other = all_[step.target];
        const Status status = other.interrupts > 0 ? Status::interrupted : other.status;
        const bool held = is_waiting(other.status);
        if (step.op == Op::set) values_.at(step.target % variables) = step.amount;
        if (step.op == Op::interrupt && held && other.interrupts++ == 0 && other.timer)
            std::get<Time>(*other.timer) -= now_;
        const bool proceeds = step.op == Op::proceed && other.interrupts > 0;
        if (proceeds) --other.interrupts;
        if (proceeds && other.interrupts == 0 && other.timer) {
            std::get<Time>(*other.timer) += now_;
            std::get<long>(*other.timer) = generated_++;
        }
        if (step.op == Op::start && status == Status::created) wake_at(other, now_ + step.amount, 0);
        if (step.op == Op::resume && is_waiting(status)) wake_at(other, now_ + step.amount, step.priority);
        if (step.op == Op::cancel && held) {
            other.status = Status::passive;
            other.timer.reset();
        }
        if (step.op == Op::finish && status != Status::current) other = {.status = Status::finished, .timer = {}};
        return static_cast<int>(status);
    }

    const RandomProgram& program_;
    std::vector<Entity> all_;
    std::array<int, variables> values_{};
    Time now_ = 0;
    long generated_ = 0;
    std::vector<Done> log_;
};

std::vector<Done> run_engine(const RandomProgram& program, Style style, bool checking) {
    Simulation sim;
    sim.check_watched_lists(checking);
    const Troupe troupe{sim, program, style};
    sim.run();
    return troupe.log;
}

void compare(Op last_op, Style style, std::uint64_t programs) {
    std::size_t steps = 0;
    for (std::uint64_t seed = 1; seed <= programs; ++seed) {
        CAPTURE(seed);
        const RandomProgram program = random_program(seed, last_op);
        const std::vector<Done> expected = Reference{program}.run();
        REQUIRE((run_engine(program, style, seed % 4 == 0) == expected));
        steps += expected.size();
    }
    CHECK(steps > 30 * programs);
}

}  // namespace

TEST_CASE("random programs run as in the reference, with polled conditions") {
    compare(Op::cancel, Style::polled, 2000);
}
TEST_CASE("... with watched conditions") { compare(Op::cancel, Style::watched, 2000); }
TEST_CASE("... as fibers" * doctest::skip(!support::has_fibers)) { compare(Op::cancel, Style::fiber, 400); }
TEST_CASE("... as fibers with standby loops" * doctest::skip(!support::has_fibers)) {
    compare(Op::finish, Style::standby, 400);
}
TEST_CASE("... with all kinds mixed" * doctest::skip(!support::has_fibers)) { compare(Op::cancel, Style::mixed, 600); }
