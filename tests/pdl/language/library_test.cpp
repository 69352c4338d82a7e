// A program's own classes and functions in PDL. All times are worked out by hand.
#include <hawser/pdl.hpp>
#include <hawser/pdl/language/library.hpp>
#include <numeric>
#include "pdl/language/models.hpp"

namespace {

using hawser::language::Effects;
using hawser::language::Library;
using support::Has;

/// No element: a model declares it, as it does a Resource.
class Lock : public hawser::Watchable {
public:
    Lock(hawser::Simulation& sim, const std::string& name, double cycle) : chamber_(sim, name), cycle_(cycle) {}

    hawser::Task<double> pass(hawser::SimElement& ship) {
        const hawser::Time arrived = ship.now();
        const hawser::Claim claim = co_await chamber_.claim();
        co_await hawser::advance(cycle_);
        last = ship.name();
        ++passages;
        changed();
        co_return ship.now() - arrived;
    }
    [[nodiscard]] double cycle() const { return cycle_; }
    void set_cycle(double cycle) {
        if (cycle <= 0) throw hawser::InputError("a cycle takes time");
        cycle_ = cycle;
    }

    int passages = 0;
    std::string last;

private:
    hawser::Resource chamber_;
    double cycle_;
};

struct Gauge {
    [[nodiscard]] double cycle() const { return 12.4; }
    void note(const std::string& word, unsigned times) {
        for (unsigned i = 0; i < times; ++i) notes += word;
    }
    std::string notes;
};

/// An element with a process of its own.
struct Tug : hawser::SimElement {
    explicit Tug(double knots) : speed(knots) {}

    hawser::Process sail(double miles) {
        co_await advance(miles / speed);
        sailed += miles;
    }
    hawser::Process lock_through(Lock& lock) { [[maybe_unused]] const double time = co_await lock.pass(*this); }
    hawser::Process run_aground() {
        co_await advance(1);
        throw hawser::InputError("it is aground");
    }
    void set_speed(double knots) { speed = knots; }
    void follow(Tug& other) { leader = &other; }

    double speed;
    double sailed = 0;
    Tug* leader = nullptr;

private:
    hawser::Process process() override { co_await sail(10); }
};

hawser::Process sleep_twice(double time) { co_await hawser::advance(2 * time); }

Library harbour_library() {
    Library library;
    library.add_class<Lock, double>("Lock")
        .method("Pass", &Lock::pass)
        .property("Passages", &Lock::passages, Effects::none)
        .property("Last", &Lock::last)
        .property("Cycle", &Lock::cycle, &Lock::set_cycle);
    library.add_class<Gauge>("Gauge")
        .property("Cycle", &Gauge::cycle)
        .method("Note", &Gauge::note)
        .property("Notes", &Gauge::notes);
    library.add_class<Tug, double>("Tug")
        .method("Sail", &Tug::sail)
        .method("LockThrough", &Tug::lock_through)
        .method("RunAground", &Tug::run_aground)
        .method("Follow", &Tug::follow)
        .property("Leader", &Tug::leader)
        .property("Sailed", &Tug::sailed)
        .property("Speed", &Tug::speed, &Tug::set_speed);
    library.add_function("Hypot", [](double a, double b) { return std::hypot(a, b); }, Effects::none);
    library.add_function("Dice", [] { return 4; }, Effects::draws);
    library.add_function("SleepTwice", sleep_twice);
    return library;
}

/// What the model writes, then its warnings; or its error.
std::string with_library(const std::string& model) try {
    hawser::Simulation sim;
    std::ostringstream out;
    const auto program = hawser::Program::parse(harbour_library(), model);
    const hawser::Figures figures = program.run(sim, out);
    for (const std::string& warning : program.warnings()) out << warning;
    for (const std::string& warning : figures.warnings()) out << warning;
    return out.str();
} catch (const std::runtime_error& error) {
    return error.what();
}

}  // namespace

TEST_CASE("a declared C++ object has methods that wait, and properties that conditions watch") {
    CHECK(with_library("North: Lock(2)\nShip: (SimElement)\nShip.Process\n Write(Name, North.Pass(Self))\n"
                       "Main\n Loop(3)\n  Ship.Create.Start\n Advance(until North.Passages = 2)\n"
                       " Write(Now, North.Last)\n North.Cycle += 3\n") == "Ship.1 2\nShip.2 4\n4 Ship.2\nShip.3 9\n");
    CHECK(
        with_library(
            "Locks: Array(2) of Lock = 3\nMain\n Locks(2).Pass(Self)\n Write(Now, Locks(1).Passages, Locks(2).Last)") ==
        "3 0 Main\n");
    CHECK(
        with_library("G: Gauge\nMain\n G.Note(\"ab\", 2)\n Write(G.Notes, Hypot(3, 4))\n SleepTwice(4)\n Write(Now)") ==
        "abab 5\n8\n");
}

TEST_CASE("a member of a value without a declared type is that of the type which it has in the run") {
    const std::string model = "North: Lock(2)\nG: Gauge\nT: Tally\nCycleOf(X): Method\n Return X.Cycle\nMain\n";
    CHECK(with_library(model + " Write(CycleOf(North), CycleOf(G))") == "2 12.4\n");
    CHECK(with_library(model + " Write(CycleOf(T))") == Has{"X is a tally (T), so X.Cycle has no value"});
}

TEST_CASE("a C++ element runs its own process, unless a derived class has one") {
    CHECK(with_library("Fleet: Set of Tug\nSlow: (Tug)\nBusy: (Slow)\n Trips\n"
                       "Busy.Process\n Loop(2)\n  Sail(6)\n  Speed += 3\n  Trips += 1\n"
                       "Main\n Tug.Create(5).Enter(Fleet)\n Slow.Create(1).Enter(Fleet)\n Busy.Create(3).Enter(Fleet)\n"
                       " For Each T in Fleet\n  T.Start\n Advance(until Tug.IsFinished)\n Write(Now)\n"
                       " Advance(10)\n Write(Tug in Fleet with largest Sailed, Busy.Sailed, Slow.Sailed, Busy.Trips, "
                       "Busy.Speed)") == "2\nBusy.1 12 10 2 9\n");
}

TEST_CASE("a derived class may replace a C++ method, and C++ methods take the model's objects") {
    CHECK(with_library("North: Lock(2)\nLazy: (Tug)\nLazy.Sail(Miles): Method\n Advance(100)\n"
                       "Go(T: Tug): Method\n T.Sail(10)\n Write(Now)\n"
                       "Main\n Go(Tug.Create(5))\n Go(Lazy.Create(5))\n Tug.Follow(Lazy)\n Tug.LockThrough(North)\n"
                       " Write(Now, North.Last, Tug.Leader, Lazy.Leader)") == "2\n102\n104 Tug.1 Lazy.1 None\n");
}

TEST_CASE("a wait in C++ is interrupted and ended as any other") {
    CHECK(with_library("Main\n Tug.Create(5).Start\n Advance(1)\n Tug.Interrupt\n Advance(3)\n Tug.Proceed\n"
                       " Advance(until Tug.Sailed > 0)\n Write(Now)") == "5\n");
    const std::string pilot =
        "T: Tug\nPilot: (SimElement)\nPilot.Process\n T.Sail(10)\nMain\n T = Tug.Create(5)\n Pilot.Create.Start\n "
        "Advance(1)\n";
    CHECK(with_library(pilot + " T.Destroy") == Has{"another process waits in a C++ function that uses Tug.1"});
    CHECK(with_library(pilot + " Pilot.Destroy\n Write(T.Sailed)\n T.Destroy") == "0\n");
}

TEST_CASE("the compiler checks calls of C++ functions by their signatures and effects") {
    CHECK(with_library("Main\n Tug.Create") == Has{"Create is given 0 arguments; write Tug.Create with a number"});
    CHECK(with_library("G: Gauge\nMain\n G.Note(1)") == Has{"write Note with a text and a number"});
    CHECK(with_library("Main\n Tug.Create(1).Follow(3)") == Has{"this place needs a Tug, but 3 is a number"});
    CHECK(with_library("L: Lock(1, 2)\nMain\n Write(1)") == Has{"write L: Lock(...), with 1 number in the brackets"});
    CHECK(with_library("Main\n Write(Tug.Create(1).Saled)") == Has{"did you mean Sailed?"});
    CHECK(with_library("Main\n Tug.Create(1).Sailed = 3") == Has{"Sailed is built in and cannot be given a value"});
    CHECK(with_library("Main\n Advance(until Dice > 3)") == Has{"may only look at the model"});
    CHECK(with_library("Go: Event\n SleepTwice(1)\nMain\n Schedule(Go, 1)") ==
          Has{"Go takes no time, so it cannot wait"});
    CHECK(with_library("Main\n If Within(1, SleepTwice(1))\n  Write(1)") == Has{"this place needs one wait"});
    CHECK(with_library("Tug.Process\n Advance(1)\nMain\n Write(1)") == Has{"Tug is built in; derive a class from it"});
    CHECK(with_library("Tug: (SimElement)\nHypot(A): Method\n Return A\nMain\n Write(Tug.Create, Hypot(7))") ==
          "Tug.1 7\n");
    CHECK_THROWS_AS(static_cast<void>(hawser::Program::parse("Main\n Tug.Create(1)")), hawser::InputError);
}

TEST_CASE("what a C++ function refuses is an error at the model's line") {
    CHECK(with_library("L: Lock(1)\nMain\n L.Cycle = 0") == Has{"Main (model.pdl:3): a cycle takes time"});
    CHECK(with_library("Main\n Tug.Create(1).RunAground") == Has{"t=1 Main (model.pdl:2): it is aground"});
    CHECK(with_library("G: Gauge\nMain\n G.Note(\"a\", -1)") == Has{"needs a whole number from 0 to 4294967295"});
    CHECK(with_library("L: Lock\nMain\n Write(1)") == Has{"L needs 1 number"});
    CHECK(with_library("Go(T): Method\n T.Sail(1)\nMain\n Go(Self)") == Has{"T is Main, so T.Sail(1) cannot be done"});
}

TEST_CASE("a library refuses names that are taken or cannot be spelled, and lists all names") {
    Library library = harbour_library();
    CHECK_THROWS_AS(library.add_function("claim", [] {}), std::invalid_argument);
    CHECK_THROWS_AS(library.add_function("Two words", [] {}), std::invalid_argument);
    CHECK_THROWS_AS(library.add_class<std::vector<int>>("Queue"), std::invalid_argument);
    CHECK_THROWS_AS(Library{}.add_function("Cycle", [](Lock& lock) { return lock.cycle(); }), std::invalid_argument);
    for (const char* const name : {"Claim", "Deliver", "TimeWeighted", "Tug", "Sail"})
        CHECK(std::ranges::count(library.names(), name) == 1);
}

TEST_CASE("every word that destroys an element counts alike in the warnings") {
    for (const std::string word : {"Destroy", "Depart", "Deliver", "Free"}) {
        CAPTURE(word);
        CHECK(with_library(
                  "Job: (SimElement)\nJob.Process\n Advance(9)\nMain\n Loop(2)\n  Job.Create.Start\n  Advance(1)\n"
                  "  Job.Interrupt\n  Job." +
                  word)
                  .empty());
    }
}

TEST_CASE("a module adds optional, repeated and named arguments, and a rule that C++ calls") {
    using hawser::language::Named, hawser::language::RunningModel;
    Library library;
    library.add_module({"Tugs", [](Library& module) {
                            module.add_class<Tug, double>("Tug")
                                .rule<double, Tug>("Fee", "Fee(T: Tug)")
                                .property("Speed", &Tug::speed);
                            module.add_function(
                                "Sum", [](const std::vector<double>& all, Named<"Times", double> factor) {
                                    return std::accumulate(all.begin(), all.end(), 0.0) * factor.value_or(1);
                                });
                            module.add_function("Bill", [](RunningModel model, Tug& tug, std::optional<double> hours) {
                                const hawser::language::Rule fee = model.rule(tug, "Fee");
                                return hours.value_or(1) * (fee ? fee.number({&tug}) : -1);
                            });
                        }});
    const auto run = [&](const std::string& model) {
        hawser::Simulation sim;
        std::ostringstream out;
        hawser::Program::parse(library, model).run(sim, out);
        return out.str();
    };
    CHECK(run("Use Tugs\nMain\n Write(Sum, Sum(1, 2, 3), Sum(1, 2, Times(5)), Bill(Tug.Create(4)))") == "0 6 15 -1\n");
    CHECK(run("Use Tugs\nBig: (Tug)\nFee(T): Method\n Return 10 * T.Speed\nBig.Fee: Method\n Return 7\n"
              "Main\n Write(Bill(Tug.Create(4), 2), Bill(Big.Create(4)))") == "80 7\n");
    CHECK(support::error_of([&] { run("Main\n Tug.Create(4)"); }) == Has{"write Use Tugs at the top"});
    CHECK(support::error_of([&] { run("Use Tugs\nFee: Method\n Advance(1)\nMain\n Write(1)"); }) ==
          Has{"but this waits"});
}
