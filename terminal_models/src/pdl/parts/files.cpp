// Lists of calls and tide tables in PDL. They are read as a scenario's are, and take the same keys.
#include <fmt/ranges.h>
#include "bulk/read/reader.hpp"
#include "pdl/parts/elements.hpp"

namespace hawser::pdl_port {

namespace {

using language::DataFileName;

/// Calls `read` with a document that has the keys under `[table]`.
auto read_with_keys(TerminalElement& terminal, const std::string& table, const std::vector<std::string>& keys,
                    auto read) try {
    scenario::Document document =
        scenario::Document::parse(fmt::format("[{}]\n{}", table, fmt::join(keys, "\n")), "the keys");
    return read(document);
} catch (const InputError& error) {
    terminal.has_bad_file = true;
    const bool names_a_key = std::string_view{error.what()}.find(table) != std::string_view::npos;
    if (!names_a_key) throw;
    throw InputError(
        fmt::format("{}\nIn PDL, the keys of [{}] are the last arguments, each a text such as \"sheet = 'March'\"",
                    error.what(), table));
}

struct TideTableElement : TideElement {
    TideTableElement(RunningModel model, const DataFileName& file, const std::vector<std::string>& keys)
        : TideElement(read_with_keys(TerminalElement::of(model), "tide", keys, [&](scenario::Document& document) {
              scenario::Node& table = document.root.children.front().children.emplace_back();
              table.key = "table";
              table.value = table.origin = file.path.string();
              document.files = file.files;
              const Time end = model.length() != forever ? model.warmup() + model.length() : 0;
              return bulk::Reader{document, TerminalElement::of(model).notes}.read_tide_alone(model.start(), end);
          })) {}
};

/// Creates each vehicle of a list at its time of arrival. It starts by itself.
class CallListElement : public SimElement {
public:
    CallListElement(QuayElement& quay, const DataFileName& file, const std::vector<std::string>& keys)
        : quay_(quay), terminal_(quay.terminal), side_(quay.part.side) {
        terminal_.require_own("which vehicles come to its quays");
        if (terminal_.dispatcher == nullptr || !quay.part.has_dispatcher)
            throw InputError("a list needs the dispatcher of its quay; create the Dispatcher before the CallList");
        bulk::lists::CallList list =
            read_with_keys(terminal_, to_string(side_), keys, [&](const scenario::Document& document) {
                return read(scenario::Field{document, tables::seconds_per_hour}[to_string(side_)], file);
            });
        terminal_.notes.warnings.insert(terminal_.notes.warnings.end(), list.warnings.begin(), list.warnings.end());
        terminal_.notes.reading += list.reading + "\n";
        table_ = list.table;
        terminal_.list_tables.push_back(table_);
        take_calls(list.calls, file.path.filename().string());
        start(Site{});
    }

private:
    [[nodiscard]] bulk::lists::CallList read(const scenario::Field& keys, const DataFileName& file) const {
        constexpr std::size_t largest = std::size_t{32} << 20U;
        std::vector<bulk::Customer> customers;
        if (terminal_.yard != nullptr) {
            static_cast<void>(terminal_.yard->customer_named(1.0));
            for (const bulk::Yard::Customer& customer : terminal_.yard->part.customers())
                customers.push_back({.name = customer.name, .strips = {}, .loads = {}, .blend = customer.blend});
        }
        const bulk::lists::Uses uses{side_, true, !quay_.is_station, true, customers.size() > 1};
        keys.allow({"sheet", "date_order", "columns", "rows", "skip_bad_rows"});
        return bulk::lists::read_list(file.files.bytes(file.path, largest), file.path.string(),
                                      bulk::Reader::choices_in(keys, to_string(side_), columns_of(uses)), uses,
                                      customers, {}, 0);
    }

    void take_calls(std::vector<bulk::DatedCall>& dated, const std::string& file) {
        const RunningModel& model = terminal_.model;
        const tables::Moment first = dated.front().arrival;
        if (!model.start()) {
            terminal_.has_bad_file = true;
            const std::string date = tables::format_moment(first.local);
            throw InputError(fmt::format("{} has dates, but the run has none; write Run.Start = \"{}\" at the top",
                                         file, date.substr(0, date.find(' '))));
        }
        for (auto& [arrival, call] : dated) {
            call.arrival =
                (arrival.local - (arrival.offset - first.offset) - model.start().value()) / tables::seconds_per_hour;
            const std::string ship_class = table_->text(call.row, table_->class_column);
            call.ship_class = terminal_.class_number(side_, ship_class);
            if (call.measured.wait || call.measured.turnaround) terminal_.sides[side_].has_measured_times = true;
            if (call.arrival >= now()) calls_.push_back(std::move(call));
        }
        terminal_.sides[side_].listed += calls_.size();
        const auto warn = [&](auto count, std::string_view what) {
            if (count > 0)
                terminal_.notes.warnings.push_back(
                    fmt::format("{} of the {} arrivals in {} {}", count, dated.size(), file, what));
        };
        warn(dated.size() - calls_.size(), "come before Run.Start or the CallList, and are left out");
        warn(std::ranges::count_if(calls_, [&](const bulk::Call& call) { return call.arrival < model.warmup(); }),
             "fall in the warm-up");
        warn(std::ranges::count_if(
                 calls_, [&](const bulk::Call& call) { return call.arrival > model.warmup() + model.length(); }),
             "come after the run; raise Run.Length, or leave it out");
    }

    Process process() override {
        for (const bulk::Call& call : calls_) {
            co_await advance_to(call.arrival);
            port::Visit visit = quay_.part.next_visit(port::to_tonnes(call.load),
                                                      call.draws_customer ? draw_customer() : call.customer);
            visit.parcels = call.parcels;
            visit.hull = {call.length.value_or(0), call.draught.value_or(0), call.ballast_draught.value_or(0)};
            visit.ship_class = call.ship_class;
            terminal_.register_visit(visit, call);
            if (terminal_.dispatcher->can_ever_serve(quay_.part, visit)) {
                terminal_.model
                    .create<VehicleElement>(quay_.is_station ? "Train" : "Ship", quay_, visit,
                                            VehicleElement::Listing{&call, table_.get()})
                    .start(Site{});
            } else {
                terminal_.lists.turned_away.push_back({bulk::Event::Kind::turned_away, now(), visit});
            }
        }
    }

    std::size_t draw_customer() {
        const auto count = static_cast<double>(terminal_.yard->part.customer_count());
        return static_cast<std::size_t>(
            std::min(count - 1, sim().stream(quay_.name() + ".customer").uniform(0, count)));
    }

    QuayElement& quay_;
    TerminalElement& terminal_;
    Side side_;
    std::shared_ptr<const bulk::ListTable> table_;
    std::vector<bulk::Call> calls_;
};

}  // namespace

void bind_files(Library& library) {
    library.binding_of<TideElement>()
        .subclass<TideTableElement>("TideTable")
        .constructor<RunningModel, DataFileName, std::vector<std::string>>(R"({0}("tides.csv"))");
    library.add_class<CallListElement>("CallList")
        .constructor<QuayElement&, DataFileName, std::vector<std::string>>(R"({0}(Jetty, "calls.csv"))")
        .destroyed_by(refuse_destruction)
        .fixed_process();
}

}  // namespace hawser::pdl_port
