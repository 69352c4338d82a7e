#include <fmt/format.h>
#include <hawser/engine/devs/resultant.hpp>
#include "devs/coordinator.hpp"

namespace hawser::devs {

AnyResultant::AnyResultant(Seed seed) : sim_(seed.seed, seed.replication) {
    if (coordinated()) fail("a Resultant is for stepping by hand; here, add the coupled model itself");
}

void AnyResultant::take_over(Coupled& model) {
    model.trace_ports();
    inner_ = detail::Coordinator::of(model);
    inner_->hand_over();
    conclude(false);
}

void AnyResultant::output() const {
    if (due_ == forever) refuse("it is passive, so it has no output or internal transition; ask ta() first");
    if (std::exchange(has_output_, true)) return;
    inner_->kernel.now = due_;
    inner_->output_by_hand();
}

void AnyResultant::internal() {
    output();
    conclude(false);
}

void AnyResultant::confluent() {
    output();
    conclude(true);
}

void AnyResultant::external(Time elapsed) {
    if (!(elapsed >= 0 && elapsed <= ta() * (1 + 1e-9) && elapsed < forever) || has_output_) {
        refuse(
            fmt::format("external({}) needs a time from 0 to its time advance of {}, and cannot follow output(); "
                        "at that time call internal() or confluent()",
                        elapsed, ta()));
    }
    inner_->kernel.now = elapsed >= ta() ? due_ : std::min(last_ + elapsed, due_);
    conclude(true);
}

void AnyResultant::refuse(std::string_view message) const { inner_->kernel.fail(message, {}, inner_->root->name()); }

void AnyResultant::conclude(bool with_input) {
    has_output_ = false;
    last_ = sim_.now();
    due_ = inner_->transitions_by_hand(with_input);
}

}  // namespace hawser::devs
