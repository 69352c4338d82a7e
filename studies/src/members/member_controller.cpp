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

Member::Member() : controller_(claim_controller()), sim_(controller_.sim_) {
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

std::string Member::call(std::string_view member, const detail::MessageType& type, std::string payload) {
    return controller_.call(member, type, std::move(payload));
}

void Member::declare(const detail::MessageType& type, std::function<std::string(std::string)> handler) {
    controller_.handlers_[type.id] = {type.shape, std::move(handler)};
    controller_.declared_.takes.push_back(type);
}

void Member::announce(std::string_view member, const detail::MessageType& type) {
    controller_.declared_.sends.push_back({std::string{member}, type});
}

bool Member::keeps_log() const { return controller_.run_.keep_log; }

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
    if (run_.traced) sim_.trace_to(this);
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

Packet Controller::with_log_and_trace(Packet packet) {
    packet.log.swap(log_);
    packet.steps.swap(steps_);
    return packet;
}

EventKey Controller::next_event() {
    const Kernel::Due due = kernel_.next_due();
    return {due.time, due.timed ? 1U : 0U, due.order};
}

std::string Controller::deliver(Packet& message) {
    const auto handler = handlers_.find(message.id);
    if (handler == handlers_.end() || handler->second.shape != message.shape) {
        message.id = 0;  // The sender knows the type, and so reports the error.
        return bytes_of(declared_);
    }
    struct Entered {
        Kernel* outer;
        ~Entered() { running_kernel = outer; }
    };
    const Entered entered{std::exchange(running_kernel, &kernel_)};
    return handler->second.handle(std::move(message.payload));
}

std::string Controller::serve(Packet& request) {
    if (request.kind == Packet::Kind::open) {
        controller_being_opened = this;
        member_ = factory_();
        may_send_ = true;
        return bytes_of(declared_);
    }
    if (request.kind == Packet::Kind::message) return deliver(request);
    if (request.kind == Packet::Kind::grant) {
        horizon_ = request.next_event;
        while (!kernel_.stopping() && next_event() < horizon_ && kernel_.step()) {
        }
    }
    if (request.kind != Packet::Kind::close) return {};
    may_send_ = false;
    Figures figures = member_->figures();
    add_unread_warnings(sim_, figures);
    return bytes_of(figures);
}

Packet Controller::handle(Packet request) {
    take(request.clock);
    std::string cause;
    try {
        try {
            std::string payload = serve(request);
            // Conditions must not be evaluated in mid-event, so a running member reports its next event later.
            const EventKey next = kernel_.running() ? EventKey{} : next_event();
            return with_log_and_trace({kernel_.stopping() ? Packet::Kind::stop : Packet::Kind::answer, clock(), next, 0,
                                       request.id, std::move(payload)});
        } catch (...) {
            kernel_.rethrow_as_model_error({});
        }
    } catch (const RelayedFailure& error) {
        cause = error.what();
    } catch (const ModelError& error) {
        cause = fmt::format("member {} failed: {}", names_[own_], error.what());
    }
    return with_log_and_trace({.kind = Packet::Kind::failure, .payload = cause});
}

std::string Controller::call(std::string_view member, const MessageType& type, std::string payload) {
    const auto found = std::find(names_.begin(), names_.end(), member);
    if (found == names_.end())
        kernel_.fail(fmt::format("there is no member {}; {}", member, text::suggestion(member, names_)));
    if (!may_send_)
        kernel_.fail(
            "a member can send only during the run; send from a process, not from its constructor or figures()");
    const auto to = static_cast<std::uint32_t>(found - names_.begin());
    Packet answer = call_server_(
        with_log_and_trace({Packet::Kind::message, clock(), {}, to, type.id, std::move(payload), type.shape}));
    if (answer.kind == Packet::Kind::failure) throw RelayedFailure(answer.payload);
    take(answer.clock);
    horizon_ = answer.next_event;
    if (answer.id != type.id)
        kernel_.fail(describe_mismatch(type, names_[own_], member, Bytes{answer.payload}.take<DeclaredMessages>()));
    return std::move(answer.payload);
}

}  // namespace detail

}  // namespace hawser
