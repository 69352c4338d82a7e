#include "members/controller.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/text/words.hpp>
#include "members/terms.hpp"

namespace hawser {

namespace {

constinit thread_local detail::Controller* opening = nullptr;

struct RemoteControl {
    bool resume = false;
    std::string element;
    auto fields() { return std::tie(resume, element); }
};

/// Another member's failure, on its way out through this one.
class Relayed : public ModelError {
public:
    using ModelError::ModelError;
};

detail::Controller& claim_controller() {
    if (opening == nullptr) throw ModelError("a member is made by its federation; write federation.add<T>(name, ...)");
    return *std::exchange(opening, nullptr);
}

}  // namespace

Member::Member() : controller_(claim_controller()), sim_(controller_.sim_) {
    on<RemoteControl>([this](const RemoteControl& control) {
        Actor& element = controller_.published(control.element);
        control.resume ? element.resume(Site{}) : element.cancel(Site{});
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
    controller_.terms_.takes.push_back(type);
}

void Member::announce(std::string_view member, const detail::MessageType& type) {
    controller_.terms_.sends.push_back({std::string{member}, type});
}

bool Member::keeps_log() const { return controller_.run_.keep_log; }

void Member::add_to_log(std::string text, std::string bytes) {
    controller_.log_.push_back({now(), controller_.names_[controller_.own_], std::move(text), std::move(bytes)});
}

namespace detail {

// The name is stirred into the seed, so that streams of one name in two members are independent.
Controller::Controller(Opening run, std::size_t own, std::function<std::unique_ptr<Member>()> recipe,
                       AskServer ask_server)
    : run_(std::move(run)), own_(own), recipe_(std::move(recipe)), ask_server_(std::move(ask_server)),
      sim_(run_.seed ^ fingerprint(names_[own]), run_.replication), kernel_(kernel_of(sim_)) {
    kernel_.name_prefix = names_[own] + ".";
    if (run_.traced) sim_.trace_to(this);
}

Baton Controller::baton() const { return {kernel_.now, kernel_.calendar.generated(), kernel_.conditions.tickets()}; }

void Controller::take(const Baton& baton) {
    kernel_.now = baton.now;
    kernel_.calendar.continue_from(baton.events);
    kernel_.conditions.continue_from(baton.waits);
}

void Controller::record(const TraceEntry& entry) {
    steps_.push_back({entry.time, entry.site.file != nullptr ? entry.site.file : "", entry.site.line, entry.subject,
                      entry.action, entry.detail, entry.data});
}

Packet Controller::with_news(Packet packet) {
    packet.log.swap(log_);
    packet.steps.swap(steps_);
    return packet;
}

Turn Controller::next_turn() {
    const Kernel::Due due = kernel_.next_due();
    return {due.time, due.timed ? 1U : 0U, due.order};
}

Actor& Controller::published(const std::string& name) {
    const auto found = published_.find(name);
    if (found == published_.end() || found->second.element == nullptr) {
        kernel_.fail(fmt::format(
            "no element is published as {}; call publish() on it, and control it only until it ends", name));
    }
    return *found->second.element;
}

std::string Controller::open() {
    opening = this;
    member_ = recipe_();
    may_send_ = true;
    return bytes_of(terms_);
}

std::string Controller::deliver(Packet& message) {
    const auto handler = handlers_.find(message.id);
    if (handler == handlers_.end() || handler->second.shape != message.shape) {
        message.id = 0;  // The sender knows the type, and so gives the error.
        return bytes_of(terms_);
    }
    struct Entered {
        Kernel* outer;
        ~Entered() { running_kernel = outer; }
    };
    const Entered entered{std::exchange(running_kernel, &kernel_)};
    return handler->second.handle(std::move(message.payload));
}

std::string Controller::serve(Packet& request) {
    if (request.kind == Packet::Kind::open) return open();
    if (request.kind == Packet::Kind::message) return deliver(request);
    if (request.kind == Packet::Kind::grant) {
        horizon_ = request.turn;
        while (!kernel_.stopping() && next_turn() < horizon_ && kernel_.step()) {
        }
    }
    if (request.kind != Packet::Kind::close) return {};
    may_send_ = false;
    Figures figures = member_->figures();
    add_unread_warnings(sim_, figures);
    return bytes_of(figures);
}

Packet Controller::handle(Packet request) {
    take(request.baton);
    std::string cause;
    try {
        try {
            std::string payload = serve(request);
            // In the middle of an event of its own, its conditions are not to be asked; it tells its turn afterwards.
            const Turn turn = kernel_.running() ? Turn{} : next_turn();
            return with_news({kernel_.stopping() ? Packet::Kind::stop : Packet::Kind::answer, baton(), turn, 0,
                              request.id, std::move(payload)});
        } catch (...) {
            kernel_.rethrow_as_model_error({});
        }
    } catch (const Relayed& error) {
        cause = error.what();
    } catch (const ModelError& error) {
        cause = fmt::format("member {} failed: {}", names_[own_], error.what());
    }
    return with_news({.kind = Packet::Kind::failure, .payload = cause});
}

std::string Controller::call(std::string_view member, const MessageType& type, std::string payload) {
    const auto found = std::find(names_.begin(), names_.end(), member);
    if (found == names_.end())
        kernel_.fail(fmt::format("there is no member {}; {}", member, text::suggestion(member, names_)));
    if (!may_send_)
        kernel_.fail(
            "a member can send only during the run; send from a process, not from its constructor or figures()");
    Packet answer = ask_server_(with_news({Packet::Kind::message,
                                           baton(),
                                           {},
                                           static_cast<std::uint32_t>(found - names_.begin()),
                                           type.id,
                                           std::move(payload),
                                           type.shape}));
    if (answer.kind == Packet::Kind::failure) throw Relayed(answer.payload);
    take(answer.baton);
    horizon_ = answer.turn;
    if (answer.id != type.id)
        kernel_.fail(disagreement(type, names_[own_], member, Bytes{answer.payload}.take<Terms>()));
    return std::move(answer.payload);
}

}  // namespace detail

}  // namespace hawser
