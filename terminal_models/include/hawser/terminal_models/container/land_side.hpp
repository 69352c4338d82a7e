// The messages that only a container terminal with a gate sends. docs/members.md has the contract.
#pragma once

#include <hawser/terminal_models/container/messages.hpp>

namespace hawser::container {

// To gate

/// A truck is to bring an export, or to fetch an import.
struct TruckOrder {
    enum class Kind : int { bring, fetch };

    Kind kind = Kind::bring;
    Box box;
    int lane = 0;  ///< Where the import lies.
};
/// The stacking crane is done with the container's truck.
struct TruckServed {
    int container;
};

// To stack

struct TruckAtStack {
    TruckOrder order;
};
/// All ships have left, and their imports are stacked. Averages over time end here, but trucks still come.
struct ShipsDone {
    int ships;
};

// To containers

struct TruckLeft {
    int container;
};

}  // namespace hawser::container
