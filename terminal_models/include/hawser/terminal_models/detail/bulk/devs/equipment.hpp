// The atomics of train unloading (Zhu, Zhou and Tian, 2021, section 4.1), with the paper's phases and port names.
// The other sides have the same parts: read ship for train, anchorage for front station, berth for dumper shed, and
// loader for dumper. docs/bulk.md lists where they depart from the paper.
#pragma once

#include <hawser/devs.hpp>
#include <hawser/terminal_models/bulk/data/messages.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>

namespace hawser::bulk::atomics {

/// A message about a visit, within one side.
struct Signal {
    enum class Kind : std::uint8_t { come, arrived, enter, left, ready, started, done, leave };

    Kind kind;
    std::uint32_t visit;
};

[[nodiscard]] std::string to_string(const Signal& signal);

class Train final : public devs::Timed {
public:
    Train(const Vocabulary& words, const Visit& visit);

    devs::Input<Signal> from_dispatcher;
    devs::Input<Signal> from_dumper;
    devs::Output<Signal> to_station;
    devs::Output<Signal> to_shed;
    devs::Output<Signal> to_dumper;

    [[nodiscard]] const Visit& visit() const { return visit_; }

    void output() const override;
    void internal() override;
    void external(Time elapsed) override;
    [[nodiscard]] std::string state() const override;

private:
    enum class Phase : std::uint8_t { full, movep, waitingp, startp, moved, waitingd, serving, finish, leave, gone };

    Visit visit_;
    Phase phase_ = Phase::full;
};

/// The front station and each dumper shed: free or serving, and telling the dispatcher who comes and goes.
class Place final : public devs::Timed {
public:
    Place(std::string input, std::string output)
        : from_trains(*this, std::move(input)), to_dispatcher(*this, std::move(output)) {}

    devs::Input<Signal> from_trains;
    devs::Output<Signal> to_dispatcher;

    void output() const override;
    void internal() override;
    void external(Time elapsed) override;
    [[nodiscard]] std::string state() const override { return trains_ > 0 ? "serving" : "free"; }

private:
    int trains_ = 0;
    std::vector<Signal> news_;
};

class Dumper final : public devs::Timed {
public:
    explicit Dumper(const std::string& kind);

    devs::Input<Order> from_dispatcher;
    devs::Input<Signal> from_train;
    devs::Output<Signal> to_dispatcher;
    devs::Output<Signal> to_belt;
    devs::Output<Signal> to_train;

    void output() const override;
    void internal() override;
    void external(Time elapsed) override;
    [[nodiscard]] std::string state() const override;

private:
    enum class Phase : std::uint8_t { free, waiting, starting, dumping, halted };

    void obey(const Order& order);

    Phase phase_ = Phase::free;
    std::shared_ptr<const Job> job_;
    bool train_ready_ = false;
    bool held_ = false;
    Time done_at_ = 0;
    Time halted_at_ = 0;
};

class Belt final : public devs::Timed {
public:
    explicit Belt(Time run_out) : run_out_(run_out) {}

    devs::Input<Order> from_dispatcher{*this, "ibelts"};
    devs::Input<Signal> from_dumper{*this, "ibeltd"};
    devs::Output<Signal> to_dispatcher{*this, "obelts"};

    void output() const override { to_dispatcher.send({Signal::Kind::done, visit_}); }
    void internal() override;
    void external(Time elapsed) override;
    [[nodiscard]] std::string state() const override;

private:
    enum class Phase : std::uint8_t { free, waiting, conveying, finish };

    Time run_out_;
    Phase phase_ = Phase::free;
    std::uint32_t visit_ = 0;
};

}  // namespace hawser::bulk::atomics
