// Read, Write, Report and ResetStatistics.
#include <hawser/engine/simulation/probe.hpp>
#include <ostream>
#include "language/builtins/builtins.hpp"

namespace hawser::language {

namespace {

void warn_of_early_result(const Context& ctx) {
    if (!ctx.world.is_before_first_event()) return;
    for (Index at = ctx.position(); at > 0 && ctx.code.instructions[at].line == ctx.instruction().line; --at) {
        const Instruction& one = ctx.code.instructions[at];
        const bool is_counter = one.op == Op::get_global && ctx.code.globals[one.index].role == Variable::Role::counter;
        if (is_counter || one.has(Effects::statistic | Effects::total))
            ctx.warn("this result is taken before anything has happened; put an Advance before it, or make it a KPI");
    }
}

void write_line(Context& ctx) {
    warn_of_early_result(ctx);
    std::string line;
    for (const Value& value : ctx.operands()) {
        if (&value != ctx.operands().data()) line += ' ';
        line += ctx.text(value);
    }
    constexpr std::size_t cost = 300;
    ctx.spend(cost + (4 * line.size()));
    ctx.world.out << line + '\n';
    ctx.world.sim.observe(line);
    if (ctx.world.kernel.tracer != nullptr)
        ctx.world.kernel.trace(ctx.subject(), Action::note, {.text = line}, ctx.site());
}

void write_to(Context& ctx) {
    std::vector<Value> values;
    for (const Value& value : ctx.operands()) {
        const bool is_array = value.kind() == Value::Kind::builtin && value.as<BuiltinObject>().type == TypeId::array;
        for (const Value& item : is_array ? value.as<ArrayObject>().items() : std::span{&value, 1})
            values.push_back(item.is_numeric() ? item : Value::text(ctx.text(item)));
    }
    constexpr std::size_t cost = 300;
    ctx.spend(cost + (cost * ctx.world.files.write(ctx.instruction().index, values) / 100));
    const detail::Probe* const probe = ctx.world.kernel.probe.get();
    if (probe == nullptr || !probe->on_file_line) return;
    std::string line;
    for (const Value& value : values) line += (&value != values.data() ? " " : "") + to_string(value);
    const std::filesystem::path path = ctx.world.files.path_of(ctx.code.written_files[ctx.instruction().index]);
    probe->on_file_line(ctx.world.sim.now(), path.filename().string(), std::move(line));
}

Value read_value(Context& ctx) {
    DataFile& file = ctx.world.files.data_file(ctx.instruction().index);
    Value value = file.next();
    if (const auto warning = file.take_warning()) ctx.warn(*warning);
    return value;
}

void report_kpi(Context& ctx) {
    warn_of_early_result(ctx);
    const std::span<const Value> given = ctx.operands();
    constexpr std::size_t cost = 50;
    ctx.spend(cost);
    const Figure figure{ctx.text(given[0]), ctx.listed_number(given[1]), given.size() > 2 ? ctx.text(given[2]) : ""};
    if (ctx.world.results.report_kpi(figure) && ctx.position() >= ctx.code.routines[ctx.code.report_kpis].end) {
        ctx.warn(
            fmt::format("\"{}\" is reported again, and only its last value counts; for a mean, "
                        "declare a Tally and Add each value to it",
                        figure.name));
    }
}

void reset_statistics(Context& ctx) {
    ctx.spend(ctx.world.objects.size());
    ctx.world.sim.reset_statistics();
}

bool can_read(Context& ctx) { return ctx.world.files.data_file(ctx.instruction().index).has_more(); }

}  // namespace

void add_input_output(Registry& registry) {
    using enum TypeId;
    const std::string usage = "X = {0}(\"data.txt\")";
    registry.add(nothing, "Read", {plain, {text, text}, 1, usage}, Effects::changes, Op::read, giving(read_value));
    registry.add(nothing, "CanRead", {boolean, {text, text}, 1, usage}, Effects::changes, Op::can_read,
                 giving(can_read));
    registry.add(nothing, "Write", {nothing, {any}, 1, "", true}, Effects::output, Op::write, write_line);
    registry.add_instruction(Op::write_to, Effects::output, write_to);
    registry.add(nothing, "Report", {nothing, {text, number, text}, 1, "{0}(\"late jobs\", Late)"}, Effects::changes,
                 Op::report, report_kpi);
    registry.add(nothing, "ResetStatistics", {}, Effects::changes, Op::builtin, reset_statistics);
}

}  // namespace hawser::language
