// The parts of the port library as elements of a PDL model. A part that is no element in C++ gets one here, which owns
// the part, or else refers to that of a scenario.
#pragma once

#include <hawser/pdl/language/library.hpp>
#include <hawser/terminal_models/port/breakdowns.hpp>
#include <hawser/terminal_models/port/dispatcher.hpp>
#include <hawser/terminal_models/scenario/notes.hpp>
#include <map>
#include "bulk/lists/list_reader.hpp"
#include "bulk/process/part_lists.hpp"

namespace hawser::pdl_port {

using language::Effects, language::Library, language::Named, language::RunningModel, language::Scalar;
using port::PerSide, port::Side;

class TerminalElement;
struct QuayElement;

template <class Part>
class PartElement : public SimElement {
    std::unique_ptr<Part> own_;

public:
    explicit PartElement(Part& of_scenario) : part(of_scenario) {}
    template <class... Args>
    explicit PartElement(const std::string& name, Args... args)
        : PartElement(std::in_place_type<Part>, name, args...) {}
    template <class Kind, class... Args>
    PartElement(std::in_place_type_t<Kind> /*kind*/, const std::string& name, Args... args)
        : own_(std::make_unique<Kind>(sim(), name, args...)), part(*own_) {
        set_name(name);
    }

    Part& part;
};

struct BerthElement : PartElement<port::Berth> {
    BerthElement(TerminalElement& terminal, port::Berth& of_scenario);
    BerthElement(RunningModel model, const std::string& name, std::optional<double> max_load);

    std::size_t number = 0;
    std::vector<const QuayElement*> quays;

protected:
    BerthElement(RunningModel model, const std::string& name, double metres, double gap);
};

struct ContinuousBerthElement : BerthElement {
    ContinuousBerthElement(TerminalElement& terminal, port::Berth& of_scenario) : BerthElement(terminal, of_scenario) {}
    ContinuousBerthElement(RunningModel model, const std::string& name, double metres, std::optional<double> gap)
        : BerthElement(model, name, metres, gap.value_or(0)) {}
};

struct BeltElement : PartElement<port::Belt> {
    BeltElement(const std::string& name, std::optional<double> rate, std::optional<Time> run_out)
        : PartElement(name, rate.value_or(forever), run_out.value_or(0)) {}
    using PartElement::PartElement;
};

struct SharedBeltElement : BeltElement {
    SharedBeltElement(const std::string& name, double rate, std::optional<Time> run_out)
        : BeltElement(std::in_place_type<port::SharedBelt>, name, rate, run_out.value_or(0)) {}
};

struct YardElement : PartElement<bulk::Yard> {
    explicit YardElement(bulk::Yard& of_scenario);
    YardElement(const std::string& name, Named<"Strips", std::size_t> strips, Named<"StripCapacity", double> capacity,
                Named<"Grid", double> grid, Named<"StoragePeriod", Time> storage_period);

    /// From 0. A model counts from 1, or gives the name.
    [[nodiscard]] std::size_t customer_named(const Scalar& given) const;

    struct YardMachine {
        port::Machine* machine;
        std::vector<std::size_t> strips;
    };
    // What a model has told its own yard:
    std::optional<bulk::Yard::Layout> layout;
    PerSide<std::vector<YardMachine>> machines;
    std::vector<bulk::Lot> first_piles;

private:
    YardElement(const std::string& name, const bulk::Yard::Layout& given) : PartElement(name, given), layout(given) {}
};

class VehicleElement : public port::Vehicle {
public:
    /// Where a vehicle stands in a list of calls.
    struct Listing {
        const bulk::Call* call = nullptr;
        const bulk::ListTable* table = nullptr;
    };

    VehicleElement(QuayElement& at, const port::Visit& given, Listing its_listing);
    /// The arguments are a quay, the tonnes and perhaps a customer; or the tonnes alone.
    VehicleElement(RunningModel model, const Scalar& first, std::optional<double> tonnes,
                   const std::optional<Scalar>& customer);
    ~VehicleElement() override;

    static void bind(Library& library);

    /// The name in its list, or else that of the element.
    [[nodiscard]] std::string label() const;

    [[nodiscard]] bool is_on_list() const { return listing_.call != nullptr; }

    QuayElement* const quay_element;
    Time finished = 0;
    /// Since when a rule has refused it without a break; `forever` if no rule does.
    mutable Time refused_since = forever;
    // As of the last question to MaySetOut:
    const port::Channel* waits_at = nullptr;
    bool is_leaving = false;

private:
    VehicleElement(TerminalElement& terminal, QuayElement* at, const port::Visit& given, Listing its_listing);

    [[nodiscard]] double moves() const;
    [[nodiscard]] std::string customer_name() const;
    [[nodiscard]] std::string class_name() const;
    void set_class(const std::string& name);
    void require_before_arrival(std::string_view what) const;
    void require_step(std::string_view step, bool is_in_order = true, std::string_view cure = {}) const;
    void leave_for_good();
    static void bind_data(language::ClassBinding<VehicleElement>& vehicle);
    static void bind_steps(language::ClassBinding<VehicleElement>& vehicle);

    ElementRef<TerminalElement> terminal_;
    Listing listing_;
    std::string own_customer_;
    bool is_between_transits_ = false;
};

class MachineElement : public port::Machine {
public:
    MachineElement(RunningModel model, const std::string& name, double tonnes_an_hour, std::optional<Time> setup_time);

    static void bind(Library& library);

    std::size_t number = 0;

private:
    [[nodiscard]] port::Job& taken_job(std::string_view step) const;

    ElementRef<port::Job> job_taken_;
};

struct TideElement : SimElement {
    explicit TideElement(port::Tide given) : tide(std::move(given)) {}
    TideElement(Time period, double range, std::optional<Time> high_at) : tide(period, range, high_at.value_or(0)) {}

    port::Tide tide;
};

struct ChannelElement : port::Channel {
    ChannelElement(TerminalElement& of_terminal, const std::string& name, port::Fairway given);
    ChannelElement(RunningModel model, const std::string& name, Named<"Transit", Time> transit,
                   Named<"Depth", double> depth, Named<"Clearance", double> clearance, Named<"OneWay", bool> one_way,
                   Named<"Tugs", double> its_tugs, Named<"Tide", TideElement*> tide,
                   Named<"ClearanceShare", double> share);

    // rules.cpp
    void connect_rule();
    void warn_of_held_vehicles() const;

    TerminalElement& terminal;
    language::Rule rule;  ///< MaySetOut
    int closures = 0;
};

struct QuayElement : PartElement<port::Quay> {
    QuayElement(TerminalElement& of_terminal, port::Quay& of_scenario);
    QuayElement(RunningModel model, const std::string& name, const std::string& side);

    TerminalElement& terminal;
    bool is_station = false;
    bool has_had_vehicles = false;
    double demurrage_per_day = 0;

private:
    void join_terminal();
};

struct StationElement : QuayElement {
    template <class... Args>
    explicit StationElement(Args&&... args) : QuayElement(std::forward<Args>(args)...) {
        is_station = true;
    }
};

class DispatcherElement : public port::Dispatcher {
public:
    DispatcherElement(TerminalElement& terminal, port::Storage& store, const std::vector<port::Quay*>& served);
    /// The parts are a yard, if there is one, and the quays.
    DispatcherElement(RunningModel model, const std::vector<SimElement*>& parts);

    static void bind(Library& library);
    // rules.cpp
    void connect_rules();
    void warn_of_held_vehicles() const;

private:
    [[nodiscard]] bool has_own_rules() const override { return false; }

    TerminalElement& terminal_;
    language::Rule may_berth_;
};

/// All that a model's parts share. A model has one.
class TerminalElement : public SimElement {
public:
    explicit TerminalElement(RunningModel of_model);
    [[nodiscard]] static TerminalElement& of(RunningModel model);

    /// Throws InputError in a scenario, whose keys decide `what`.
    void require_own(std::string_view what) const;
    /// Gives the visit the next number of its side, and keeps what the list says of it.
    void register_visit(port::Visit& visit, const bulk::Call& listed);
    /// From 1. A new name is added.
    std::uint32_t class_number(Side side, const std::string& name);
    void note(const port::Vehicle& vehicle, port::Step step);
    /// The vehicle leaves from the queue. Its wait counts, and so must its causes.
    void note_giving_up(port::Vehicle& vehicle);
    /// Adds what only a model's own processes bring about.
    void complete(bulk::Totals& totals) const;
    /// Call it at the end of the run, before the model's figures are taken.
    void add_warnings(Figures& figures);

    const RunningModel model;
    const bulk::Terminal* scenario = nullptr;
    bool may_halt = false;  ///< The model stops machines.

    std::vector<QuayElement*> quays;
    std::vector<MachineElement*> machines;
    std::vector<ChannelElement*> channels;
    std::map<const port::Berth*, BerthElement*> berths;
    std::vector<BeltElement*> belts;  ///< Those that machines were given.
    YardElement* yard = nullptr;
    DispatcherElement* dispatcher = nullptr;
    std::unique_ptr<port::Storage> endless_storage;
    /// By side and number. Kept only for MaySetOut, which the channel asks about a visit.
    std::optional<std::map<std::pair<Side, std::uint32_t>, VehicleElement*>> vehicles;

    struct SideRecord {
        std::deque<Tally> causes_of_giving_up;  ///< In the order of port::all_lacks.
        // For a terminal that the model builds itself:
        std::uint32_t visits = 0;
        std::vector<std::string> names;  ///< Only while a log is written.
        bool has_measured_times = false;
        std::vector<bulk::Measured> measured;  ///< By the visit's number, less 1, if a list has such times.
        Tally turnaround_errors{Keep::moments};
        std::size_t visits_in_warmup = 0;
        std::vector<std::string> classes;
        std::size_t listed = 0;
        std::size_t listed_finished = 0;
        // Of all the side's quays together:
        std::deque<Tally> class_waits;
        std::optional<Tally> waits;
        std::optional<Tally> turnarounds;
        std::optional<Tally> waits_to_leave;
    };
    PerSide<SideRecord> sides;

    // For a terminal that the model builds itself:
    bulk::PartLists lists;
    std::optional<bulk::LogWriter> writer;
    /// A log's views take these for the end of a visit, if any quay of the side has a channel.
    std::vector<bulk::Event> clearances;
    std::vector<std::shared_ptr<const bulk::ListTable>> list_tables;
    std::uint32_t vehicles_without_quay = 0;
    scenario::Notes notes;
    bool has_bad_file = false;
};

/// Throws InputError unless the value is at least 0, or above 0.
double checked(std::string_view name, double value, bool may_be_zero = true);

/// The position of the name, in any letter case. Throws InputError.
[[nodiscard]] std::size_t choice_among(const std::string& given, const std::vector<std::string>& names);
void refuse_destruction(const SimElement& part);

/// Adds the names of `Use Port`.
void add_port(Library& library);
// Each adds the members of some classes.
void bind_yard(Library& library);
void bind_quay(Library& library);
void bind_channel(Library& library);
void bind_files(Library& library);

}  // namespace hawser::pdl_port
