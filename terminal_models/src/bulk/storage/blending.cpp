// The choice of reclaimers for a blend: rule 21 of docs/bulk.md.
#include <hawser/terminal_models/bulk/storage/yard.hpp>

namespace hawser::bulk {

namespace {

using Choices = std::vector<std::vector<port::Machine*>>;

/// Gives the part a machine of its own, if need be by giving an earlier part another: an augmenting path.
bool assign(std::size_t part, const Choices& choices, std::vector<port::Machine*>& chosen,
            std::vector<const port::Machine*>& tried) {
    for (const bool may_displace : {false, true}) {
        for (port::Machine* const machine : choices[part]) {
            const auto holder = static_cast<std::size_t>(std::ranges::find(chosen, machine) - chosen.begin());
            if (holder < chosen.size()) {
                if (!may_displace || std::ranges::count(tried, machine) > 0) continue;
                tried.push_back(machine);
                if (!assign(holder, choices, chosen, tried)) continue;
            }
            chosen[part] = machine;
            return true;
        }
    }
    return false;
}

}  // namespace

std::vector<Yard::Lot> Yard::book_blend(const Visit& visit, port::Job& job, port::Machine*& machine) {
    std::vector<Visit> parts;
    Choices choices;
    for (const Parcel& part : parts_of(by_number_[visit.customer]->blend, visit.load)) {
        Visit& own = parts.emplace_back(visit);
        own.customer = part.customer;
        own.load = part.load;
        const std::vector<Lot> offers = offers_in_order(own);
        std::vector<port::Machine*>& able = choices.emplace_back();
        for (const Lot& offer : offers) {
            for (port::Machine* const reclaimer : offer.plot->strip.machines.outbound) {
                if (std::ranges::count(able, reclaimer) == 0 && can_do_alone(*reclaimer, own, offers))
                    able.push_back(reclaimer);
            }
        }
    }
    std::vector<port::Machine*> chosen(parts.size());
    bool is_one_flow = true;
    for (std::size_t part = 0; part < parts.size() && is_one_flow; ++part) {
        std::vector<const port::Machine*> tried;
        is_one_flow = assign(part, choices, chosen, tried);
    }

    std::vector<Lot> lots;
    std::vector<port::Job::Feed> feeds;
    for (std::size_t part = 0; part < parts.size(); ++part) {
        const std::vector<Lot> more = is_one_flow ? book_lots(parts[part], offers_in_order(parts[part]), chosen[part])
                                                  : book_parcel(parts[part], job, machine);
        lots.insert(lots.end(), more.begin(), more.end());
        feeds.push_back({chosen[part], to_tonnes(parts[part].load)});
    }
    if (is_one_flow) job.blend(feeds);
    return lots;
}

}  // namespace hawser::bulk
