#include <hawser/terminal_models/detail/bulk/devs/equipment.hpp>

namespace hawser::bulk::atomics {

namespace {

using enum Signal::Kind;

template <class Enum, class... Names>
std::string name_of(Enum value, Names... names) {
    return std::array{names...}.at(static_cast<std::size_t>(value));
}

}  // namespace

std::string to_string(const Signal& signal) {
    return name_of(signal.kind, "come ", "arrived ", "enter ", "left ", "ready ", "started ", "done ", "leave ") +
           std::to_string(signal.visit);
}

Train::Train(const Vocabulary& words, const Visit& visit)
    : from_dispatcher(*this, "i" + words.vehicle + "s"), from_dumper(*this, "i" + words.vehicle + "d"),
      to_station(*this, "o" + words.vehicle + "p"), to_shed(*this, "o" + words.vehicle + "ds"),
      to_dumper(*this, "o" + words.vehicle + "d"), visit_(visit) {}

void Train::output() const {
    if (phase_ == Phase::movep) to_station.send({arrived, visit_.number});
    if (phase_ == Phase::startp) to_station.send({left, visit_.number});
    if (phase_ == Phase::moved) {
        to_shed.send({arrived, visit_.number});
        to_dumper.send({ready, visit_.number});
    }
    if (phase_ == Phase::leave) to_shed.send({left, visit_.number});
}

void Train::internal() {
    passivate();
    if (phase_ == Phase::movep) {
        phase_ = Phase::waitingp;
    } else if (phase_ == Phase::startp) {
        phase_ = Phase::moved;
        hold_until(now() + visit_.approach + visit_.preparation);
    } else {
        phase_ = phase_ == Phase::moved ? Phase::waitingd : Phase::gone;
    }
}

void Train::external(Time /*elapsed*/) {
    for (const Signal& signal : from_dumper) {
        if (signal.visit == visit_.number) phase_ = signal.kind == started ? Phase::serving : Phase::finish;
    }
    for (const Signal& signal : from_dispatcher) {
        if (signal.visit != visit_.number) continue;
        if (signal.kind == come) {
            phase_ = Phase::movep;
            hold_until(visit_.arrival);
        } else if (signal.kind == enter) {
            phase_ = Phase::startp;
            hold_for(0);
        } else {
            phase_ = Phase::leave;
            hold_for(visit_.departure);
        }
    }
}

std::string Train::state() const {
    return name_of(phase_, "full", "movep", "waitingp", "startp", "moved", "waitingd", "serving", "finish", "leave",
                   "gone");
}

void Place::output() const {
    for (const Signal& signal : news_) to_dispatcher.send(signal);
}

void Place::internal() {
    news_.clear();
    passivate();
}

void Place::external(Time /*elapsed*/) {
    for (const Signal& signal : from_trains) {
        trains_ += signal.kind == arrived ? 1 : -1;
        news_.push_back(signal);
    }
    hold_for(0);
}

Dumper::Dumper(const std::string& kind)
    : from_dispatcher(*this, "i" + kind + "s"), from_train(*this, "i" + kind + "t"),
      to_dispatcher(*this, "o" + kind + "s"), to_belt(*this, "o" + kind + "b"), to_train(*this, "o" + kind + "t") {}

void Dumper::output() const {
    const Signal signal{phase_ == Phase::starting ? started : done, job_->visit.number};
    if (signal.kind == started) to_dispatcher.send(signal);
    to_belt.send(signal);
    to_train.send(signal);
}

void Dumper::internal() {
    if (phase_ == Phase::starting) {
        phase_ = Phase::dumping;
        done_at_ = now() + job_->work;
        hold_until(done_at_);
    } else {
        phase_ = Phase::free;
        passivate();
    }
}

void Dumper::obey(const Order& order) {
    held_ = order.kind == Order::Kind::halt;
    if (order.kind == Order::Kind::serve) {
        phase_ = Phase::waiting;
        job_ = order.job;
        train_ready_ = false;
    } else if (held_ && phase_ == Phase::dumping) {
        phase_ = Phase::halted;
        halted_at_ = now();
        passivate();
    } else if (!held_ && phase_ == Phase::halted) {
        phase_ = Phase::dumping;
        if (now() != halted_at_) done_at_ = now() + (done_at_ - halted_at_);
        hold_until(done_at_);
    }
}

void Dumper::external(Time /*elapsed*/) {
    for (const Order& order : from_dispatcher) obey(order);
    train_ready_ = train_ready_ || !from_train.empty();
    if (phase_ == Phase::waiting && train_ready_ && !held_) {
        phase_ = Phase::starting;
        hold_for(0);
    }
}

std::string Dumper::state() const { return name_of(phase_, "free", "waiting", "starting", "dumping", "halted"); }

void Belt::internal() {
    phase_ = Phase::free;
    passivate();
}

void Belt::external(Time /*elapsed*/) {
    for (const Order& order : from_dispatcher) {
        if (order.kind == Order::Kind::serve) phase_ = Phase::waiting;
    }
    for (const Signal& signal : from_dumper) {
        visit_ = signal.visit;
        phase_ = signal.kind == started ? Phase::conveying : Phase::finish;
        if (phase_ == Phase::finish) hold_for(run_out_);
    }
}

std::string Belt::state() const { return name_of(phase_, "free", "waiting", "conveying", "finish"); }

}  // namespace hawser::bulk::atomics
