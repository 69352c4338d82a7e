#include <algorithm>
#include <hawser/engine/detail/review/review.hpp>
#include <hawser/engine/text/format.hpp>
#include <hawser/pdl/detail/clauses/line.hpp>
#include <unordered_set>

namespace hawser::detail {

/// The places in one line of the parties with the same wishes.
struct Lane {
    Place* head = nullptr;
    Ranked<Place> followers;
    const Party::Wishes* wishes = nullptr;
};

struct Line::Lanes {
    static inline std::atomic<std::uint64_t> made = 0;

    std::uint64_t identity = made++;  // An address could come back with another line.
    std::map<Party::Wishes, Lane> by_wishes;
};

void Party::add(Place& place) {
    place.party_ = this;
    places_.push_back(&place);
    if (place.has_filter_) set_unique();
}

Party::Wishes Party::wishes() const {
    constexpr std::size_t most_compared = 8;
    if (unique_ || places_.size() > most_compared) return {};
    Wishes all;
    for (const Place* const place : places_) {
        if (!place->alive()) return {};
        all.emplace_back(place->line_->lanes().identity, place->rank_.priority, place->quantity_);
    }
    return all;
}

bool Party::comes_round_to(const Party& other, const Wait& asking) {
    std::vector<Party*> ahead{this};
    std::unordered_set<const Party*> seen{this};
    for (std::size_t next = 0; next < ahead.size(); ++next) {
        for (Place* const place : ahead[next]->places_) {
            if (!place->in_line() || !place->can_go()) continue;
            for (Place& rival : place->line_->picky_) {
                if (!place->yields_to(rival)) break;
                if (rival.party_ == nullptr || seen.contains(rival.party_) || !rival.can_go()) continue;
                seen.insert(rival.party_);
                ahead.push_back(rival.party_);
            }
        }
    }
    if (!seen.contains(&other)) return false;
    // Whichever began first goes first, and no line may have nominated that one. Only earlier ones on its own board get
    // a look, or two that both wait for a third would send the boards to and fro for ever.
    for (const Party* const party : ahead) {
        for (const Place* const place : party->places_) {
            if (place->in_line() && &place->wait_->board() == &asking.board() && place->ticket_ < asking.ticket())
                place->wait_->suspect();
        }
    }
    return true;
}

std::optional<std::string> Line::first_waiting_since(Time time) const {
    const Place* const first = plain_.first();
    if (first == nullptr || first->joined_at_ > time) return std::nullopt;
    return first->wait_->event_name() + " waits since t=" + format_number(first->joined_at_);
}

void Line::review_use(Review& review, const std::string& clause) const {
    if (unused_ > 0) review.warn("a " + clause + " was never awaited, and so did nothing; write co_await before it");
}

void Place::join(Wait& wait, std::uint64_t order) {
    if (!alive()) return;
    Line& line = *line_;
    if (std::exchange(ticket_, wait.ticket()) != wait.ticket()) {
        rank_.order = order != UINT64_MAX ? order : line.arrivals_++;
        joined_at_ = running_kernel != nullptr ? running_kernel->now : 0;
    }
    wait_ = &wait;
    if (line.board_ != &wait.board()) [[unlikely]]
        line.spans_boards_ = std::exchange(line.board_, &wait.board()) != nullptr;
    line.seat(*this);
    has_joined_ = true;
    if (line.spans_boards_) [[unlikely]]
        line.poll_if_picky(wait);
    if (line.backlog_ != nullptr) line.backlog_->add();
    if (std::exchange(gave_way_, false)) line.notify();
}

void Place::step_out() {
    if (!in_line()) return;
    Line& line = *line_;
    line.unseat(*this);
    wait_ = nullptr;
    if (line.backlog_ != nullptr) line.backlog_->remove();
    line.notify();
}

void Place::set_rank(Rank rank, double quantity) {
    std::vector<Place*> seated = party_ != nullptr ? party_->places_ : std::vector{this};
    std::erase_if(seated, [](const Place* place) { return !place->in_line(); });
    for (Place* const place : seated) place->line_->unseat(*place);
    rank_ = rank;
    quantity_ = quantity;
    for (Place* const place : seated) {
        place->line_->seat(*place);
        place->line_->notify();
    }
}

bool Place::can_go() { return no_plain_ahead() && supplied() && (party_ == nullptr || party_->possible()); }

// Between waits of one priority it is the board that sees to the order.
bool Place::yields_to(const Place& other) const {
    if (wait_ == nullptr) return other.rank_.priority <= rank_.priority;
    return line_->spans_boards_ ? other.rank_ < rank_ : other.rank_.priority < rank_.priority;
}

bool Place::find_picky_rival() {
    for (Place& other : line_->picky_) {
        if (!yields_to(other)) break;
        if (other.wait_ == wait_ || !other.can_go() || !other.competes_with(*this)) continue;
        if (wait_ == nullptr) {
            gave_way_ = true;
        } else if (party_ != nullptr && other.party_ != nullptr && other.party_->comes_round_to(*party_, *wait_)) {
            continue;
        } else {
            line_->enlist();  // The other may yet lose its chance, with no change in this line.
        }
        return true;
    }
    return false;
}

Line::Line(Backlog* backlog) : backlog_(backlog) {}

Line::~Line() = default;

Line::Lanes& Line::lanes() {
    if (!lanes_) lanes_ = std::make_unique<Lanes>();
    return *lanes_;
}

void Line::enlist() {
    if (!listed() && !polls_) picky_.first()->wait_->board().enlist(*this);
}

// It can nominate for one board only.
void Line::poll_if_picky(Wait& newest) {
    if (polls_) {
        newest.poll();
    } else if (!picky_.empty()) {
        polls_ = true;
        for (const Place* const place : places()) place->wait_->poll();
    }
}

// Suspects the picky ones that could go on, up to the first that will. It looks again as long as there are any.
void Line::nominate() {
    bool any = false;
    for (Place& place : picky_) {
        Wait& wait = *place.wait_;
        ConditionBoard& board = wait.board();
        if (!place.no_plain_ahead() || !place.anything_left(least_)) break;
        if (!board.examine(wait, [&] { return place.can_go(); })) continue;
        any = true;
        wait.suspect();
        if (place.party_ == nullptr || board.examine(wait, [&] { return place.party_->over(); })) break;
    }
    if (const Place* const front = plain_.first()) front->wait_->suspect();
    if (any) enlist();
}

inline void Line::seat(Place& place) {
    if (place.picky()) return seat_picky(place);
    place.unlist();
    plain_.insert(place);
}

inline void Line::unseat(Place& place) {
    place.picky() ? unseat_picky(place) : plain_.erase(place);
    away_.push_back(place);
}

void Line::seat_picky(Place& place) {
    least_ = std::min(picky_.empty() ? forever : least_, place.quantity_);
    Party::Wishes wishes = place.party_ != nullptr ? place.party_->wishes() : Party::Wishes{};
    place.unlist();  // Only now: one that is in no list passes for a place whose line is gone.
    if (!wishes.empty()) {
        auto& [key, lane] = *lanes().by_wishes.try_emplace(std::move(wishes)).first;
        lane.wishes = &key;
        place.lane_ = &lane;
        if (lane.head != nullptr && lane.head->rank_ < place.rank_) {
            lane.followers.insert(place);
            return;
        }
        if (Place* const overtaken = std::exchange(lane.head, &place)) {
            picky_.erase(*overtaken);
            lane.followers.insert(*overtaken);
        }
    }
    picky_.insert(place);
}

void Line::unseat_picky(Place& place) {
    Lane* const lane = std::exchange(place.lane_, nullptr);
    if (lane != nullptr && lane->head != &place) {
        lane->followers.erase(place);
        return;
    }
    picky_.erase(place);
    if (lane == nullptr) return;
    lane->head = lane->followers.first();
    if (lane->head == nullptr) {
        lanes_->by_wishes.erase(lanes_->by_wishes.find(*lane->wishes));
        return;
    }
    lane->followers.erase(*lane->head);
    picky_.insert(*lane->head);
}

std::vector<Place*> Line::places() const {
    std::vector<Place*> all;
    for (Place& place : plain_) all.push_back(&place);
    for (Place& place : picky_) {
        all.push_back(&place);
        if (place.lane_ == nullptr) continue;
        for (Place& follower : place.lane_->followers) all.push_back(&follower);
    }
    std::sort(all.begin(), all.end(), [](const Place* a, const Place* b) { return a->rank_ < b->rank_; });
    return all;
}

}  // namespace hawser::detail
