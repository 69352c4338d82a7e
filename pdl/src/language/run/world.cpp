#include "language/run/world.hpp"
#include <algorithm>
#include <cmath>
#include <hawser/engine/text/words.hpp>
#include "language/run/interpreter.hpp"
#include "language/run/stalemate.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

namespace {

using Kind = Value::Kind;

constexpr std::size_t most_objects = 5'000'000;
constexpr std::size_t most_kpis = 10'000;
// These two are multiples of the simulation's instant limit.
constexpr std::uint64_t work_per_event = 100;
constexpr std::uint64_t instants_after_main = 20;

Value value_of(const Literal& literal) {
    if (const auto* const truth = std::get_if<bool>(&literal)) return Value::truth(*truth);
    if (const auto* const number = std::get_if<double>(&literal)) return Value::number(*number);
    if (const auto* const text = std::get_if<std::string>(&literal)) return Value::text(*text);
    return {};
}

Value value_of(const Setup::Choice& choice) {
    if (!choice.distribution) return value_of(choice.value);
    return Value::holding(Kind::distribution,
                          std::make_unique<Chance>(*choice.distribution, std::get<std::string>(choice.value), false));
}

}  // namespace

Value first_value(Type type) {
    if (type.sort == Sort::text) return Value::text({});
    if (type.sort == Sort::truth) return Value::truth(false);
    return type.sort >= Sort::element ? Value{} : Value::number(0);
}

/// Stands for a C++ element until that finishes or is destroyed.
class World::Guest final : public detail::Attachment {
public:
    Guest(World& world, SimElement& element) : object(world.new_object()), world_(world) {
        object.kind = root_class;
        object.members = world.code.classes[root_class].members.data();
        object.element = &element;
        object.serial = element.serial_number();
        object.attributes.clear();
        detail::Control::attach(element, *this);
    }

    Object& object;

private:
    void process_ended() override {
        World& world = world_;
        const SimElement* const element = object.element;
        world.retire(object);
        world.guests_.erase(element);
    }

    World& world_;
};

World::World(Setup setup, Simulation& simulation, std::ostream& output)
    : Monitor(simulation, "PDL"), setup_(std::move(setup)), code(*setup_.code), sim(simulation),
      kernel(detail::kernel_of(simulation)), out(output), strides(strides_of(code)), globals(code.globals.size()),
      latest(code.classes.size()), draws(code.draws.size()), began(simulation.now()),
      failed_searches(code.conditions.size()), ledger_(code, simulation.now()),
      file_of_source_(code.data_sources.size()) {
    for (const Literal& literal : code.constants) constants.push_back(value_of(literal));
    for (std::size_t i = 0; i < globals.size(); ++i) globals[i].value = first_value(code.globals[i].type);
    for (const auto& [global, choice] : setup_.choices) globals[global].value = value_of(choice);
    for (const Class& kind : code.classes) {
        Blueprint& blueprint = blueprints_.emplace_back();
        blueprint.is_element = kind.form == Class::Form::element;
        for (const Variable& attribute : kind.attributes) {
            blueprint.attributes.push_back(first_value(attribute.type));
            blueprint.has_sets =
                blueprint.has_sets || (attribute.origin != no_index && attribute.type.sort == Sort::set);
        }
    }
    create(main_class);
}

World::~World() = default;

void World::create_global_sets() {
    for (std::size_t i = 0; i < globals.size(); ++i) {
        if (code.globals[i].origin != no_index && code.globals[i].type.sort == Sort::set)
            globals[i].value = create_set(code.globals[i].origin).as_set();
    }
}

void World::close() {
    for (Global& global : globals) global.value = {};
    for (Object& object : objects_) drop_things(object);
    agenda.clear();
    inventory.clear();
}

void World::take_room(std::size_t count) {
    if (room_taken_ + count > most_objects) {
        throw InputError(
            "5,000,000 items of arrays, scheduled events, resources and the like exist, which is the limit; "
            "look for a loop that makes them without end");
    }
    room_taken_ += count;
}

void World::hold(Object& holder, Holding holding) {
    constexpr std::size_t most_holdings = 10'000;
    std::erase_if(holder.holdings,
                  [&](const Holding& old) { return old.claim.lost() && equal(old.resource, holding.resource); });
    if (holder.holdings.size() == most_holdings)
        kernel.fail("it holds 10,000 claims, which is the limit; Release them");
    holder.has_things = true;
    holder.holdings.push_back(std::move(holding));
}

bool World::is_one_of_many(Index kind) const {
    const Blueprint& blueprint = blueprints_[kind];
    return blueprint.created - blueprint.retired > 1 && blueprint.last_born_in != kernel.events();
}

[[gnu::always_inline]] inline Object& World::new_object() {
    if (!unused_.empty()) [[likely]] {
        Object& object = *unused_.back();
        unused_.pop_back();
        return object;
    }
    return add_object();
}

// Not inlined, or the flattened fast path would take in the code of this message.
[[gnu::noinline]] Object& World::add_object() {
    if (objects_.size() >= most_objects) {
        kernel.is_out_of_memory = true;
        throw InputError(fmt::format(
            "5,000,000 elements and sets exist, which is the limit: {}. Destroy those that are done, and look for "
            "a queue that grows without end",
            detail::what_piles_up(sim)));
    }
    return objects_.emplace_back();
}

void World::recycle(Object& object) {
    if (++object.life != UINT32_MAX) unused_.push_back(&object);
}

Object& World::create(Index kind, Simulation& home) {
    Object& object = new_object();
    Blueprint& blueprint = blueprints_[kind];
    const Class& its_class = code.classes[kind];
    object.kind = kind;
    object.members = its_class.members.data();
    object.declared = its_class.attributes.data();
    object.serial = ++blueprint.created;
    blueprint.last_born_in = kernel.events();
    if (!blueprint.attributes.empty()) object.attributes = blueprint.attributes;
    object.element = &home.create<Element>(*this, object);
    if (blueprint.has_sets) create_own_sets(object);
    latest[kind] = object.as_element();
    return object;
}

[[gnu::noinline]] void World::create_own_sets(Object& object) {
    for (std::size_t slot = 0; slot < object.attributes.size(); ++slot) {
        const Variable& attribute = object.declared[slot];
        if (attribute.origin != no_index && attribute.type.sort == Sort::set)
            object.attributes[slot] = object.own_sets.emplace_back(create_set(attribute.origin, &object).as_set());
    }
}

Object& World::create_set(Index origin, const Object* owner, std::size_t item) {
    Object& object = new_object();
    object.set = std::make_unique<ModelSet>(sim, code, origin, object);
    object.set->item = item;
    if (owner != nullptr) {
        object.set->owner_class = owner->kind;
        object.set->serial = owner->serial;
    }
    ledger_.open(*object.set);
    return object;
}

void World::destroy_set(const Value& set) {
    if (!is_alive(set) || kernel.closing) return;
    Object& object = set.object();
    ledger_.close(*object.set, kernel.now);
    object.set.reset();
    recycle(object);
}

void World::drop_things(Object& object) {
    object.has_things = false;
    object.holdings.clear();
    std::ranges::fill(object.attributes, Value{});
    components.forget(object);
}

void World::retire(Object& object) {
    ++blueprints_[object.kind].retired;
    if (object.has_things) [[unlikely]]
        drop_things(object);
    for (const Value& set : object.own_sets) destroy_set(set);
    object.own_sets.clear();
    object.element = nullptr;
    object.changed();
    recycle(object);
}

Object& World::object_of_stranger(SimElement& element) {
    if (auto* const own = dynamic_cast<Element*>(&element); own != nullptr && &own->world == this) return own->object;
    std::unique_ptr<Guest>& guest = guests_[&element];
    if (!guest) guest = std::make_unique<Guest>(*this, element);
    return guest->object;
}

bool World::admits_other(Type type, const Value& value) const {
    const Kind kind = value.kind();
    switch (type.sort) {
        case Sort::plain: return kind != Kind::none && kind != Kind::thing && !value.is_reference();
        case Sort::number:
        case Sort::truth: return value.is_numeric();
        case Sort::text: return kind == Kind::text;
        case Sort::element:
            if (kind != Kind::element) return kind == Kind::none;
            return !is_alive(value) || code.is_a(value.object().kind, type.of);
        case Sort::set: return kind == Kind::set || kind == Kind::none;
        default:
            return !is_thing(type.sort) || kind == Kind::none ||
                   (kind == Kind::thing && value.as<Thing>().sort == type.sort);
    }
}

void World::review_work(bool is_outside_process) {
    constexpr std::int64_t portion = 1 << 14;
    const auto spent = static_cast<std::uint64_t>(portion - std::exchange(work_.credit, portion));
    const bool clock_stood_still = std::exchange(work_.time, kernel.now) == kernel.now;
    work_.done = clock_stood_still ? work_.done + spent : 0;
    // The marks of lines are instructions too, but no work of the model.
    if (work_.done / (code.marks_lines ? 2 : 1) / work_per_event > kernel.instant_limit) {
        work_.done = 0;
        if (is_outside_process && sorting_hint.empty()) {
            throw InputError(
                "this goes on without time passing; Schedule needs a later time such as Now + 5, an activity "
                "must make its condition false, and a TimeAdvance cannot stay 0");
        }
        throw InputError(
            !sorting_hint.empty()
                ? "this takes too long without time passing: " + sorting_hint
                : "this loop never lets time pass; give it an Advance that waits, or a condition that becomes false");
    }
    if (events_when_main_ended_ &&
        (kernel.events() - *events_when_main_ended_) / instants_after_main > kernel.instant_limit) {
        throw InputError(
            "Main ended long ago without Finish, and the model shows no sign of stopping; end Main with Advance(1000) "
            "and Finish, or set run.length");
    }
    if (clock_stood_still && kernel.memory_check) kernel.memory_check();  // One event may make millions of elements.
    if (owns_the_run && globals[length_global].value.number() == forever) watch_main();
}

// Without a length, only Main can end a run whose other processes go on.
void World::watch_main() {
    const auto& element = static_cast<const Element&>(*main().element);
    const bool waits =
        (element.status() == Status::waiting || element.status() == Status::passive) && element.interpreter != nullptr;
    if (!waits || main_wait_.turn != main_turns) main_wait_ = {main_turns, kernel.events(), main_wait_.is_told};
    if ((kernel.events() - main_wait_.began) / instants_after_main <= kernel.instant_limit) return;
    main_wait_.began = kernel.events();
    const Interpreter& own = *element.interpreter;
    if (!own.waits_for_others()) return;
    const std::string what = fmt::format("it has waited for {} during {} events of others", own.describe_wait(),
                                         instants_after_main * kernel.instant_limit);
    if (main_waits_for_ever(code, elements()))
        kernel.fail(what + ", and nothing can end that wait; mend it, or set Run.Length", own.site(), "Main");
    // The wait may yet end. If it does not, a warning that came with the figures would never be read.
    if (!std::exchange(main_wait_.is_told, true)) {
        const detail::Warning printed_at_once{
            kernel
                .locate(what + "; if that wait cannot end, stop the run, and mend it or set Run.Length", own.site(),
                        "Main")
                .text(),
            true};
    }
}

void World::main_has_ended() {
    if (owns_the_run && globals[length_global].value.number() == forever) events_when_main_ended_ = kernel.events();
}

std::filesystem::path World::path_of(const DataSource& source) const {
    if (source.parameter == no_index) return (setup_.folder / source.path).lexically_normal();
    const std::filesystem::path path = to_string(globals[source.parameter].value);
    return (is_given(source.parameter) ? path : setup_.folder / path).lexically_normal();
}

DataFile& World::data_file(Index source) {
    DataFile*& file = file_of_source_[source];
    if (file == nullptr) {
        const std::filesystem::path path = path_of(code.data_sources[source]);
        const std::string& column = code.data_sources[source].column;
        std::unique_ptr<DataFile>& opened = files_[{path, text::lower(column)}];
        if (!opened) opened = open_data_file(path, column, files());
        file = opened.get();
    }
    return *file;
}

bool World::report_kpi(Figure figure) {
    if (figure.name.empty()) throw InputError("a KPI needs a name, as in Report(\"late jobs\", Late)");
    if (!std::isfinite(figure.value)) throw InputError("the KPI " + figure.name + " is not a finite number");
    if (const auto known = kpi_positions_.find(figure.name); known != kpi_positions_.end()) {
        const double value = figure.value;
        return std::exchange(kpis_[known->second], std::move(figure)).value != value;
    }
    if (kpis_.size() == most_kpis) throw InputError("a model may report 10,000 KPIs at most; use Write for a log");
    kpi_positions_[figure.name] = kpis_.size();
    kpis_.push_back(std::move(figure));
    return false;
}

Figures World::figures() const {
    Figures figures;
    figures.count_unobserved();
    for (const Figure& kpi : kpis_) figures.add(kpi.name, kpi.value, kpi.unit);
    report(figures);
    inventory.report(figures);
    for (const auto& [place, doubt] : doubts_) figures.warn(code.source.locate(doubt.span, doubt.message));
    return figures;
}

void World::report(Figures& figures) const {
    std::vector<const ModelSet*> living;
    for (const Object& object : objects_) {
        if (object.set && code.origins[object.set->origin].is_queue) living.push_back(object.set.get());
    }
    ledger_.report(living, kernel.now, figures);
}

std::vector<const Element*> World::elements() const {
    std::vector<const Element*> all;
    for (const Object& object : objects_) {
        const auto* const own = dynamic_cast<const Element*>(object.element);
        if (own != nullptr && &own->world == this) all.push_back(own);
    }
    return all;
}

void World::review(detail::Review& review) const {
    // C++ code may have started an element.
    std::vector<bool> started(blueprints_.size());
    for (const Object& object : objects_) {
        if (object.element != nullptr && object.element->status() != Status::created) started[object.kind] = true;
    }
    for (Index kind = 0; kind < blueprints_.size() && kernel.outermost().has_run(); ++kind) {
        const Class& its_class = code.classes[kind];
        if (kind == main_class || its_class.process == no_index || blueprints_[kind].created == 0) continue;
        // A spare is started only when it is needed.
        const auto starts_it = [&](const Instruction& one) { return one.op == Op::start && one.index == kind; };
        if (!blueprints_[kind].started && !started[kind] && std::ranges::none_of(code.instructions, starts_it))
            review.never_started(its_class.name, "Start");
    }
    if (!owns_the_run) return;  // C++ code may end any wait, and feed any port.
    review_stalemates(code, elements(), review);
    inventory.review_ports(review);
}

double World::total_of(const std::string& key) const {
    double total = 0;
    const auto add = [&](const Variable& variable, const Value& value) {
        if (value.is_numeric() && key_of(variable.name) == key) total += value.number();
    };
    for (std::size_t i = 0; i < globals.size(); ++i) add(code.globals[i], globals[i].value);
    for (const Element* const element : elements()) {
        const std::vector<Variable>& declared = code.classes[element->object.kind].attributes;
        for (std::size_t i = 0; i < declared.size(); ++i) add(declared[i], element->object.attributes[i]);
    }
    return total;
}

void World::doubt_sums() {
    for (std::size_t i = 0; i < sums_at_reset_.size(); ++i) {
        const Code::DoubtAtReset& sum = code.doubts_at_reset[i];
        if (sum.key.empty() || (sums_at_reset_[i] != 0 && total_of(sum.key) != sums_at_reset_[i]))
            doubt(sum.doubt.span, sum.doubt.message);
    }
}

void World::reset() {
    ledger_.reset(kernel.now);
    sorted_sets.clear();
    sums_at_reset_.clear();
    for (const Code::DoubtAtReset& sum : code.doubts_at_reset) {
        if (kernel.now > began) sums_at_reset_.push_back(total_of(sum.key));
    }
    const auto reset_counter = [](const Variable& variable, Value& value, const Signal& signal) {
        if (variable.role != Variable::Role::counter) return;
        value = Value::number(0);
        signal.changed();
    };
    for (std::size_t i = 0; i < globals.size(); ++i)
        reset_counter(code.globals[i], globals[i].value, globals[i].signal);
    for (Object& object : objects_) {
        if (object.element == nullptr) continue;
        const std::vector<Variable>& declared = code.classes[object.kind].attributes;
        for (std::size_t i = 0; i < declared.size(); ++i) reset_counter(declared[i], object.attributes[i], object);
    }
}

}  // namespace hawser::language
