// Read, Write, Report and ResetStatistics.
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
    if (ctx.world.kernel.tracer != nullptr) ctx.world.kernel.trace(ctx.subject(), Action::note, line, ctx.site());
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
    const auto add_read = [&](const char* name, TypeId result, Op op, auto read) {
        registry.add({.name = name,
                      .parameters = {TypeId::text, TypeId::text},
                      .optional = 1,
                      .result = result,
                      .effects = Effects::changes,
                      .usage = "X = {0}(\"data.txt\")",
                      .op = op,
                      .run = giving(read)});
    };
    add_read("Read", TypeId::plain, Op::read, read_value);
    add_read("CanRead", TypeId::boolean, Op::can_read, can_read);
    registry.add({.name = "Write",
                  .parameters = {TypeId::any},
                  .optional = 1,
                  .repeats_last = true,
                  .effects = Effects::output,
                  .op = Op::write,
                  .run = write_line});
    registry.add({.name = "", .effects = Effects::output, .op = Op::write_to, .run = write_to});
    registry.add({.name = "Report",
                  .parameters = {TypeId::text, TypeId::number, TypeId::text},
                  .optional = 1,
                  .effects = Effects::changes,
                  .usage = "{0}(\"late jobs\", Late)",
                  .op = Op::report,
                  .run = report_kpi});
    registry.add({.name = "ResetStatistics", .effects = Effects::changes, .run = reset_statistics});
}

}  // namespace hawser::language
