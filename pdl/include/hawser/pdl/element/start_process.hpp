// `start_process`: runs a function as a process, without a class of its own.
#pragma once

#include <hawser/pdl/element/element_ref.hpp>
#include <hawser/pdl/element/sim_element.hpp>
#include <string>
#include <type_traits>
#include <utility>

namespace hawser {

namespace detail {

/// A coroutine lambda's frame only points at its captures, so the element keeps them.
template <class Function>
class FunctionProcess final : public SimElement {
public:
    FunctionProcess(Function function, std::uint64_t number) : function_(std::move(function)), number_(number) {}

private:
    auto call() {
        if constexpr (std::is_invocable_v<Function&, SimElement&>) {
            return function_(*this);
        } else {
            return function_();
        }
    }

    Process process() override {
        struct Leaving {
            FunctionProcess& element;
            ~Leaving() { element.destroy({}); }
        };
        const Leaving leaving{*this};
        if constexpr (std::is_void_v<decltype(call())>) {
            co_await as_fiber([this] { call(); });
        } else {
            co_await call();
        }
    }
    [[nodiscard]] std::string default_name() const override { return "Process." + std::to_string(number_); }

    Function function_;
    std::uint64_t number_;
};

}  // namespace detail

/// Starts `function` as the process of a new element, which is destroyed when that ends. The function may take that
/// element as a `SimElement&`. It is a coroutine that returns Process, or else returns nothing and runs as a fiber.
template <class Function>
ElementRef<> start_process(Simulation& sim, Function function, Time time, Site site = Site::here()) {
    SimElement& element =
        sim.create<detail::FunctionProcess<Function>>(std::move(function), ++detail::kernel_of(sim).function_processes);
    element.start(time, {}, site);
    return element;
}

template <class Function>
ElementRef<> start_process(Simulation& sim, Function function, Site site = Site::here()) {
    return start_process(sim, std::move(function), sim.now(), site);
}

}  // namespace hawser
