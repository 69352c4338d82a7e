// The segment tree of a WaitingList.
#include <algorithm>
#include <bit>
#include <functional>
#include <hawser/terminal_models/detail/bulk/rules/waiting_list.hpp>

namespace hawser::bulk {

void WaitingList::set(std::size_t position, Kilograms load) {
    std::size_t node = leaves() + position;
    least_[node] = load;
    for (node /= 2; node > 0; node /= 2) least_[node] = std::min(least_[2 * node], least_[(2 * node) + 1]);
}

void WaitingList::make_room() {
    std::size_t kept = 0;
    for (std::size_t position = 0; position < visits_.size(); ++position) {
        if (least_[leaves() + position] != nobody) visits_[kept++] = visits_[position];
    }
    visits_.resize(kept);
    least_.assign(2 * std::bit_ceil((2 * kept) + 2), nobody);
    for (std::size_t position = 0; position < kept; ++position) set(position, visits_[position].load);
}

void WaitingList::add(const Visit& visit) {
    if (visits_.size() == leaves()) make_room();
    set(visits_.size(), visit.load);
    visits_.push_back(visit);
    ++count_;
}

void WaitingList::remove(const Visit& visit) {
    set(static_cast<std::size_t>(&visit - visits_.data()), nobody);
    if (--count_ == 0) visits_.clear();
}

const Visit* WaitingList::first_up_to(Kilograms load) const {
    if (empty() || least_[1] > load) return nullptr;
    std::size_t node = 1;
    while (node < leaves()) node = least_[2 * node] <= load ? 2 * node : (2 * node) + 1;
    return &visits_[node - leaves()];
}

bool WaitingList::holds(const Visit& visit) const {
    const std::less<const Visit*> before;
    return !before(&visit, visits_.data()) && before(&visit, visits_.data() + visits_.size()) &&
           least_[leaves() + static_cast<std::size_t>(&visit - visits_.data())] != nobody;
}

void WaitingList::append_to(std::vector<const Visit*>& visits) const {
    for (const Visit& visit : visits_) {
        if (holds(visit)) visits.push_back(&visit);
    }
}

}  // namespace hawser::bulk
