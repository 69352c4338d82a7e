// A storage with cargo and room without end, for a terminal that has no yard.
#pragma once

#include <hawser/terminal_models/port/storage.hpp>

namespace hawser::port {

class EndlessStorage : public IndexableStorage {
public:
    explicit EndlessStorage(std::string name) : IndexableStorage(std::move(name)) { news.add(no_news_); }

private:
    [[nodiscard]] bool can_ever_serve(const Visit& /*visit*/) const override { return true; }
    [[nodiscard]] bool can_serve(const Visit& /*visit*/, bool /*within_reach*/) const override { return true; }
    [[nodiscard]] Kilograms on_offer(Side /*side*/, std::size_t /*customer*/, bool /*within_reach*/) const override {
        return any_load;
    }
    [[nodiscard]] const WatchList& news_of(std::size_t /*customer*/) const override { return no_news_; }
    [[nodiscard]] std::unique_ptr<Reservation> reserve(const Visit& visit, Job& job) override {
        job.move(to_tonnes(visit.load));
        return nullptr;
    }

    WatchList no_news_{"cargo"};
};

}  // namespace hawser::port
