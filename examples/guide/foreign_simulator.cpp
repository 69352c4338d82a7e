// An adapted process, driven through its five functions as any DEVS simulator would.
#include <hawser/pdl.hpp>
#include <iostream>

struct Crane : hawser::SimElement {
    hawser::Inbox<int> jobs{sim(), "jobs"};
    hawser::Outbox<int> done{sim(), "done"};

    hawser::Process process() override {
        while (const std::optional<int> job = co_await receive(jobs, /*limit=*/10)) {
            co_await advance(3);
            send(done, *job);
        }
    }
};

int main() {
    hawser::Adapted<Crane> crane;
    const auto show = [&](const char* step) { std::cout << step << ": ta = " << crane.ta() << '\n'; };
    show("made");
    crane.internal();
    show("begun");
    crane->jobs.port().put(7);
    crane.external(4);
    show("input after 4");
    crane.internal();
    show("work done");
    crane.output();
    std::cout << "output: " << crane->done.port().bag().front() << '\n';
    crane->done.port().clear();
    crane.internal();
    show("output gone");
}
