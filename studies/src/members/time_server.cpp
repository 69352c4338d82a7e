#include "members/time_server.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <mutex>
#include <set>

namespace hawser::detail {

namespace {

/// A sink may keep its entries after the run, and with them the pointers to the names of files.
const char* interned(const std::string& file) {
    static std::mutex mutex;
    static std::set<std::string> files;
    const std::scoped_lock lock{mutex};
    return files.insert(file).first->c_str();
}

}  // namespace

/// Stands for the members' next event in the calendar of Federation::Run::pacemaker.
class TimeServer::Pacemaker final : CalendarItem, OwnedBySimulation {
public:
    Pacemaker(TimeServer& server, std::span<Simulation* const> members) : server_(server), members_(members) {
        kernel_.owned_objects.push(*this);
    }
    ~Pacemaker() override { kernel_.calendar.withdraw(*this); }

    void run() {
        server_.limit_ = EventKey::before_all();
        if (schedule_next()) kernel_.simulation.run();
    }

private:
    bool schedule_next() {
        const std::size_t member = server_.next_member();
        if (member == nobody) return false;
        kernel_.calendar.schedule(*this, std::max(kernel_.now, server_.next_events_[member].time()), {INT16_MAX});
        return true;
    }

    void on_due() override {
        server_.grant(server_.next_member());
        if (!schedule_next()) kernel_.stop();
    }
    [[nodiscard]] std::string event_name() const override { return "the members"; }

    void add_to_snapshot(Snapshot& snapshot) const override {
        snapshot.events = {};
        add_events(snapshot, members_);
        for (const Simulation* const member : members_) add_state(snapshot, *member);
    }

    TimeServer& server_;
    std::span<Simulation* const> members_;
    Kernel& kernel_ = kernel_of(*server_.run_.pacemaker);
};

TimeServer::TimeServer(const std::vector<std::string>& names, const Federation::Run& run, CallMember call_member)
    : run_(run), call_member_(std::move(call_member)), next_events_(names.size()),
      end_(EventKey::just_after(std::min(run.until, std::numeric_limits<Time>::max()))) {
    names_.insert(names_.end(), names.begin(), names.end());
    requests_.resize(names_.size() * names_.size());
}

TraceSink* TimeServer::trace_sink() const {
    return run_.trace != nullptr || run_.pacemaker == nullptr ? run_.trace : run_.pacemaker->trace_sink();
}

void TimeServer::take_log_and_trace(Packet& packet) {
    for (LogEntry& entry : packet.log) log_.push_back(std::move(entry));
    packet.log.clear();
    for (auto& [entry, file] : packet.steps) {
        entry.site.file = file.empty() ? nullptr : interned(file);
        if (TraceSink* const sink = trace_sink()) sink->record(entry);
    }
    packet.steps.clear();
}

// A member runs on without asking until another can be due.
inline const EventKey& TimeServer::horizon_of(std::size_t member) const {
    const EventKey* horizon = &limit_;
    for (std::size_t other = 0; other < next_events_.size(); ++other) {
        if (other != member) horizon = &std::min(*horizon, next_events_[other]);
    }
    return *horizon;
}

inline std::size_t TimeServer::next_member() const {
    const EventKey* first = &end_;
    for (const EventKey& next : next_events_) first = &std::min(*first, next);
    return stopped_ || first == &end_ ? nobody : static_cast<std::size_t>(first - next_events_.data());
}

// The first failure ends the run, even if a member catches the exception.
inline void TimeServer::call(std::size_t member, Packet& packet) {
    if (!failure_) {
        packet.is_traced = trace_sink() != nullptr;
        call_member_(member, packet);
        if (packet.has_log_or_trace()) take_log_and_trace(packet);
        if (packet.kind == Packet::Kind::failure && !failure_) failure_ = packet.payload.text();
        if (packet.kind == Packet::Kind::stop) {
            stopped_ = true;
            limit_ = EventKey::before_all();
        }
        packet.next_event.copy_to(next_events_[member]);
        packet.clock.copy_to(clock_);
    }
    if (failure_) [[unlikely]]
        packet = Packet::failure(*failure_);
}

void TimeServer::route(std::size_t from, Packet& packet) {
    constexpr int deepest = 100;
    const std::size_t to = packet.member;
    if (++depth_ > deepest && !failure_) {
        failure_ =
            fmt::format("t={}: members {} and {} answer messages with messages, {} deep; let a process send instead",
                        format_number(packet.clock.now), names_[from + 1], names_[to + 1], deepest);
    }
    if (packet.has_log_or_trace()) take_log_and_trace(packet);
    ++requests_[((from + 1) * names_.size()) + to + 1];
    call(to, packet);
    --depth_;
    horizon_of(from).copy_to(packet.next_event);
}

inline void TimeServer::command(std::size_t member, Packet& packet) {
    ++requests_[member + 1];
    call(member, packet);
    if (failure_) throw ModelError(*failure_);
}

template <class Answer>
Answer TimeServer::ask(std::size_t member, Packet::Kind kind) {
    Packet packet{kind, clock_};
    command(member, packet);
    return packet.payload.take<Answer>();
}

void TimeServer::grant(std::size_t member) {
    grant_.kind = Packet::Kind::grant;
    clock_.copy_to(grant_.clock);
    horizon_of(member).copy_to(grant_.next_event);
    command(member, grant_);
}

MessageCounts TimeServer::counts() const {
    const std::size_t size = names_.size();
    MessageCounts counts{names_, std::vector(size, std::vector<std::uint64_t>(size))};
    for (std::size_t from = 0; from < size; ++from) {
        for (std::size_t to = 0; to < size; ++to)
            counts.from_to[from][to] = requests_[(from * size) + to] + requests_[(to * size) + from];
    }
    return counts;
}

Federation::Outcome TimeServer::run(std::span<Simulation* const> simulations) {
    std::vector<DeclaredMessages> declared;
    declared.reserve(next_events_.size());
    for (std::size_t member = 0; member < next_events_.size(); ++member)
        declared.push_back(ask<DeclaredMessages>(member, Packet::Kind::open));
    check_declared_messages({names_.begin() + 1, names_.end()}, declared);
    // A simulation that nobody observes, and that has no events of its own, need not hear of each event.
    Simulation* const pacemaker = run_.pacemaker;
    if (pacemaker != nullptr && (!kernel_of(*pacemaker).observers.empty() || pacemaker->next_time() != forever)) {
        Pacemaker{*this, simulations}.run();
    } else {
        for (std::size_t member = next_member(); member != nobody; member = next_member()) grant(member);
    }
    if (!stopped_ && run_.until != forever) clock_.now = run_.until;
    if (pacemaker != nullptr && clock_.now > pacemaker->now()) pacemaker->run_until(clock_.now);

    const Time end_time = clock_.now;
    Figures figures;
    Figures further;
    for (std::size_t member = 0; member < next_events_.size(); ++member) {
        const auto own = ask<MemberFigures>(member, Packet::Kind::close);
        figures.add(own.first);
        further.add(own.further);
    }
    figures.add(further);
    return {std::move(figures), end_time, counts(), std::move(log_)};
}

}  // namespace hawser::detail
