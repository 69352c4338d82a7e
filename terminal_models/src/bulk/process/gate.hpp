// Where vehicles are sent on their way: straight to the terminal, or trains onto the line in front of it.
#pragma once

#include <hawser/terminal_models/bulk/approach/approach.hpp>
#include "bulk/process/plant.hpp"

namespace hawser::bulk {

class Gate final : public SimElement {
public:
    explicit Gate(Plant& plant) : plant_(plant) {
        if (!plant.terminal.approach) return;
        line_ = &devs::start<Approach>(sim(), "approach", *plant.terminal.approach, plant.approach);
        connect(line_->arrived, arrived_);
        plant.quays.inbound.listeners.emplace_back([this](const parts::Vehicle& train, parts::Step step) {
            if (step == parts::Step::berth) send(line_->events, *event_of(plant_.quays.inbound, train, step));
        });
    }

    void send_off(const Visit& visit) {
        line_ != nullptr&& visit.side == Side::inbound ? send(line_->planned, visit) : plant_.receive(visit);
    }

private:
    Process process() override {
        while (line_ != nullptr) {
            const Visit train = co_await receive(arrived_);
            plant_.receive(train);
        }
    }

    Plant& plant_;
    Approach* line_ = nullptr;
    Inbox<Visit> arrived_{sim(), "arrived"};
};

}  // namespace hawser::bulk
