// A queue with Poisson arrivals and several servers, for comparison with theory.
#pragma once

#include <hawser/pdl.hpp>
#include "script.hpp"

namespace support {

inline hawser::Figures queueing(hawser::Simulation& sim, double rate, int servers, const hawser::Distribution& service,
                                hawser::Time length) {
    hawser::Queue<Item> queue{sim, "queue"};
    sim.create<Script>([&](Script&) -> hawser::Process {
           auto gaps = sim.stream("gaps");
           while (true) {
               co_await hawser::advance(gaps.exponential(1 / rate));
               sim.create<Item>().enter(queue);
           }
       })
        .start();
    for (int i = 0; i < servers; ++i) {
        sim.create<Script>([&](Script&) -> hawser::Process {
               auto times = sim.stream("service");
               while (true) {
                   Item& item = co_await take(queue);
                   co_await hawser::advance(service.sample(times));
                   item.destroy();
               }
           })
            .start();
    }
    sim.run_until(100);
    sim.reset_statistics();
    sim.run_until(100 + length);
    return sim.statistics();
}

}  // namespace support
