// A coupled model as one atomic, for another simulator or for stepping by hand: DEVS's closure under coupling.
#pragma once

#include <hawser/engine/devs/coupled.hpp>
#include <hawser/engine/devs/start.hpp>

namespace hawser::devs {

/// Each transition is one round of the model. `put` messages on its inputs before `external` or `confluent`. After
/// `output`, its outputs hold what was sent, until the next `output`.
class AnyResultant : public Atomic {
public:
    struct Seed {
        std::uint64_t seed = 1;
        std::uint64_t replication = 0;
    };

    /// For the clock, trace and statistics. Do not run this simulation.
    [[nodiscard]] Simulation& sim() { return sim_; }

    [[nodiscard]] Time ta() const final { return due_ - last_; }
    void output() const final;
    void internal() final;
    void external(Time elapsed) final;
    void confluent() final;

protected:
    explicit AnyResultant(Seed seed);
    void take_over(Coupled& model);

private:
    [[noreturn]] void refuse(std::string_view message) const;
    void conclude(bool with_input);

    Simulation sim_;
    detail::Coordinator* inner_ = nullptr;
    Time last_ = 0;
    Time due_ = forever;
    mutable bool has_output_ = false;
};

/// The model's ports are reached with `->`.
template <class Model>
class Resultant final : public AnyResultant {
public:
    template <class... Args>
    explicit Resultant(std::string name, Args&&... args)
        : Resultant(Seed{}, std::move(name), std::forward<Args>(args)...) {}
    template <class... Args>
    Resultant(Seed seed, std::string name, Args&&... args)
        : AnyResultant(seed), model_(start<Model>(sim(), std::move(name), std::forward<Args>(args)...)) {
        take_over(model_);
    }

    Model& operator*() const { return model_; }
    Model* operator->() const { return &model_; }

private:
    Model& model_;
};

}  // namespace hawser::devs
