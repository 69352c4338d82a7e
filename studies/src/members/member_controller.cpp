#include "members/member_controller.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/text/strings.hpp>

namespace hawser {

namespace {

constinit thread_local detail::Controller* controller_being_opened = nullptr;

struct RemoteControl {
    bool resume = false;
    std::string element;
    auto fields() { return std::tie(resume, element); }
};

/// Another member's failure, as it propagates through this member.
class RelayedFailure : public ModelError {
public:
    using ModelError::ModelError;
};

detail::Controller& claim_controller() {
    if (controller_being_opened == nullptr)
        throw ModelError("a member is made by its federation; write federation.add<T>(name, ...)");
    return *std::exchange(controller_being_opened, nullptr);
}

}  // namespace

Member::Member() : controller_(claim_controller()), sim_(controller_.sim_), keeps_log_(controller_.run_.keep_log) {
    on<RemoteControl>([this](const RemoteControl& control) {
        Actor* const element = controller_.published_[control.element].element;
        if (element == nullptr) {
            controller_.kernel_.fail(
                fmt::format("no element is published as {}; call publish() on it, and control it only until it ends",
                            control.element));
        }
        control.resume ? element->resume(Site{}) : element->cancel(Site{});
    });
}

void Member::cancel(std::string_view member, std::string_view element) {
    tell(member, RemoteControl{false, std::string{element}});
}
void Member::resume(std::string_view member, std::string_view element) {
    tell(member, RemoteControl{true, std::string{element}});
}

void Member::publish(Actor& element) {
    const std::string name = element.name();
    const std::string& prefix = controller_.kernel_.name_prefix;
    auto& entry = controller_.published_[name.starts_with(prefix) ? name.substr(prefix.size()) : name];
    entry.unchain();
    entry.element = &element;
    detail::Control::attach(element, entry);
}

detail::Bytes& Member::next_message() {
    detail::Bytes& bytes = controller_.next_packet().payload;
    bytes.clear();
    return bytes;
}

detail::Bytes& Member::send(std::string_view member, const detail::MessageType& type) {
    return controller_.send(member, type);
}

// The latest handler of a message comes first, and so replaces any earlier one.
void Member::declare(const detail::MessageType& type, std::function<void(detail::Bytes&)> handler) {
    controller_.handlers_.push_front({type.id, type.shape, std::move(handler)});
    controller_.declared_.takes.push_back(type);
}

void Member::announce(std::string_view member, const detail::MessageType& type) {
    controller_.declared_.sends.push_back({std::string{member}, type});
}

void Member::add_to_log(std::string text, std::string bytes) {
    controller_.log_.push_back({now(), controller_.names_[controller_.own_], std::move(text), std::move(bytes)});
}

namespace detail {

// The name is mixed into the seed, so that streams of one name in two members are independent.
Controller::Controller(RunSetup run, std::size_t own, std::function<std::unique_ptr<Member>()> factory,
                       CallServer call_server)
    : run_(std::move(run)), own_(own), factory_(std::move(factory)), call_server_(std::move(call_server)),
      sim_(run_.seed ^ fingerprint(names_[own]), run_.replication), kernel_(kernel_of(sim_)) {
    kernel_.name_prefix = names_[own] + ".";
}

SharedClock Controller::clock() const {
    return {kernel_.now, kernel_.calendar.generated(), kernel_.conditions.tickets()};
}

void Controller::take(const SharedClock& clock) {
    kernel_.now = clock.now;
    kernel_.calendar.continue_from(clock.events);
    kernel_.conditions.continue_from(clock.waits);
}

void Controller::record(const TraceEntry& entry) {
    steps_.push_back({entry, entry.site.file != nullptr ? entry.site.file : ""});
}

void Controller::hand_over_log_and_trace(Packet& packet) {
    if (!log_.empty()) packet.log.swap(log_);
    if (!steps_.empty()) packet.steps.swap(steps_);
}

void Controller::deliver(Packet& message) {
    auto handler = handlers_.begin();
    while (handler != handlers_.end() && handler->id != message.id) ++handler;
    if (handler == handlers_.end() || handler->shape != message.shape) [[unlikely]] {
        message.id = 0;  // The sender knows the type, and so reports the error.
        message.payload = Bytes{bytes_of(declared_)};
        return;
    }
    struct Entered {
        Kernel* outer;
        ~Entered() { running_kernel = outer; }
    };
    const Entered entered{std::exchange(running_kernel, &kernel_)};
    handler->handle(message.payload);
}

void Controller::open_or_close(Packet& packet) {
    if (packet.kind == Packet::Kind::open) {
        controller_being_opened = this;
        member_ = factory_();
        may_send_ = true;
        packet.payload.put(declared_);
        return;
    }
    may_send_ = false;
    Figures figures = member_->figures();
    add_unread_warnings(sim_, figures);
    packet.payload.put(MemberFigures{std::move(figures), member_->further_figures()});
}

void Controller::serve(Packet& packet) {
    if (packet.kind == Packet::Kind::grant) {
        packet.next_event.copy_to(horizon_);
        kernel_.run_before(horizon_).copy_to(packet.next_event);
        return;
    }
    packet.kind == Packet::Kind::message ? deliver(packet) : open_or_close(packet);
    // Conditions must not be evaluated in mid-event, so a running member reports its next event later.
    (kernel_.running() ? EventKey{} : kernel_.next_key()).copy_to(packet.next_event);
}

// Call in a handler.
void Controller::describe_failure(Packet& packet) const {
    try {
        kernel_.rethrow_as_model_error({});
    } catch (const RelayedFailure& error) {
        packet = Packet::failure(error.what());
    } catch (const ModelError& error) {
        packet = Packet::failure(fmt::format("member {} failed: {}", names_[own_], error.what()));
    }
}

void Controller::handle(Packet& packet) {
    take(packet.clock);
    if (packet.is_traced != is_traced_) [[unlikely]]
        sim_.trace_to((is_traced_ = packet.is_traced) ? this : nullptr);
    try {
        serve(packet);
        packet.kind = kernel_.stopping() ? Packet::Kind::stop : Packet::Kind::answer;
        packet.clock = clock();
    } catch (...) {
        describe_failure(packet);
    }
    hand_over_log_and_trace(packet);
}

void Controller::refuse_call(std::string_view member) const {
    if (std::ranges::count(names_, member) == 0)
        kernel_.fail(fmt::format("there is no member {}; {}", member, text::suggestion(member, names_)));
    kernel_.fail("a member can send only during the run; send from a process, not from its constructor or figures()");
}

Packet& Controller::next_packet() {
    if (under_way_ == packets_.size()) [[unlikely]]
        packets_.push_back(std::make_unique<Packet>());
    return *packets_[under_way_];
}

Bytes& Controller::send(std::string_view member, const MessageType& type) {
    std::uint32_t to = 0;
    while (to < names_.size() && names_[to] != member) ++to;
    if (to == names_.size() || !may_send_) [[unlikely]]
        refuse_call(member);
    Packet& packet = *packets_[under_way_];
    packet.kind = Packet::Kind::message;
    packet.clock = clock();
    packet.member = to;
    packet.id = type.id;
    packet.shape = type.shape;
    hand_over_log_and_trace(packet);
    ++under_way_;
    call_server_(packet);
    --under_way_;
    if (packet.kind == Packet::Kind::failure) throw RelayedFailure(packet.payload.text());
    take(packet.clock);
    packet.next_event.copy_to(horizon_);
    if (packet.id != type.id)
        kernel_.fail(describe_mismatch(type, names_[own_], member, packet.payload.take<DeclaredMessages>()));
    return packet.payload;
}

}  // namespace detail

}  // namespace hawser
