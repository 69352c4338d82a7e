// Released names of two classes of the DEVS bulk terminal.
#pragma once

namespace hawser::bulk {
using Bookings = class ArrivalGenerator;
using Ledger = class YardController;
}  // namespace hawser::bulk
