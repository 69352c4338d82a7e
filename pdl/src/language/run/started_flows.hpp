// Keeps the flows of StartTransfer, and with them their levels and conduits, for as long as those flows run.
#pragma once

#include <algorithm>
#include <hawser/pdl/flows/flow.hpp>
#include "language/compile/bytecode.hpp"
#include "language/run/value.hpp"

namespace hawser::language {

struct FlowObject final : BuiltinObject {
    FlowObject(const ObjectArguments& arguments, std::span<const Value> its_route, Flow started)
        : BuiltinObject(arguments), route(its_route.begin(), its_route.end()), flow(std::move(started)) {}

    [[nodiscard]] const Watchable& watched() const override { return flow.watched(); }

    std::vector<Value> route;
    Flow flow;
};

class StartedFlows {
public:
    explicit StartedFlows(const Code& code)
        : are_in_model(std::ranges::count(code.instructions, Op::transfer, &Instruction::op) > 0) {}

    void add(const Value& flow) {
        if (flows_.size() == flows_.capacity()) {
            std::erase_if(flows_, [](const Value& old) { return old.as<FlowObject>().flow.is_done(); });
            flows_.reserve(2 * flows_.size());
        }
        flows_.push_back(flow);
    }
    void clear() { flows_.clear(); }

    const bool are_in_model;  ///< The model has a Transfer or a StartTransfer.

private:
    std::vector<Value> flows_;
};

}  // namespace hawser::language
