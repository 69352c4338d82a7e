// The released dispatcher, whose storage is a bulk yard.
#pragma once

#include <hawser/terminal_models/parts/vehicle.hpp>
#include <hawser/terminal_models/port/dispatcher.hpp>

namespace hawser::parts {

class Dispatcher : public port::Dispatcher {
public:
    Dispatcher(Yard& stockyard, std::vector<Quay*> served)
        : port::Dispatcher(stockyard, std::move(served)), yard(stockyard) {}

    Yard& yard;

protected:
    [[nodiscard]] bool has_own_rules() const override { return typeid(*this) != typeid(Dispatcher); }
};

}  // namespace hawser::parts
