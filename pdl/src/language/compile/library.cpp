// The names that need no owner: constants, functions, distributions, Sample, Read, Write and Report.

#include <hawser/engine/base/error.hpp>
#include <hawser/engine/detail/random/sampler.hpp>
#include <hawser/engine/text/words.hpp>
#include <numbers>
#include "language/compile/routine_compiler.hpp"
#include "language/compile/tables.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

namespace {

/// "UniformInt" for "uniform_int".
std::string spelled_for_pdl(std::string_view name) {
    std::string spelled;
    for (std::string& word : text::split(name, '_')) {
        word.front() = static_cast<char>(word.front() - 'a' + 'A');
        spelled += word;
    }
    return spelled;
}

std::optional<Literal> constant_named(const std::string& key) {
    if (key == "true" || key == "false") return key == "true";
    if (key == "none" || key == "nil" || key == "null") return std::monostate{};
    if (key == "forever" || key == "infinity") return forever;
    if (key == "pi") return std::numbers::pi;
    return std::nullopt;
}

}  // namespace

std::vector<std::string> RoutineCompiler::library_names() {
    std::vector<std::string> names{"Advance",         "Now",    "Self",   "True",    "False",    "None",
                                   "Forever",         "Sample", "Read",   "CanRead", "Write",    "Report",
                                   "ResetStatistics", "Loop",   "Return", "Else",    "Claim",    "Preempt",
                                   "Release",         "Put",    "Get",    "Within",  "Schedule", "Send",
                                   "Receive",         "Connect"};
    for (const Function& function : functions()) names.emplace_back(function.name);
    for (const std::string& name : detail::distribution_names()) names.push_back(spelled_for_pdl(name));
    return names;
}

std::optional<Operand> RoutineCompiler::library(const Expr& expr) {
    const std::string& key = expr.name.key;
    if (expr.is_word()) {
        if (auto literal = constant_named(key)) return constant(std::move(*literal), expr.span);
        if (key == "now") return compute(Op::now, {Sort::number}, expr.span, {}, {});
        if (key == "self") return self(expr.span);
        if (key == "resetstatistics") return compute(Op::reset_statistics, {Sort::nothing}, expr.span, {}, {});
    }
    if (key == "sample") return sample(expr);
    if (key == "read") return read(expr, Op::read, Sort::plain);
    if (key == "canread") return read(expr, Op::can_read, Sort::truth);
    if (key == "write") return compute_on(Op::write, {Sort::nothing}, expr.span, writable(expr));
    if (key == "report") return report(expr);
    if (key == "within") return within(expr);
    if (key == "release" || key == "holds") return release_or_holding(expr, nullptr);
    if (key == "schedule") return schedule(expr);
    if (key == "cancel" && !expr.operands.empty()) return unschedule(expr);
    if (key == "send") return send(expr);
    if (key == "connect") return connect(expr);
    if (auto wait = line_up(expr, nullptr)) return wait;
    for (Index index = 0; index < functions().size(); ++index) {
        const Function& function = functions()[index];
        if (text::lower(function.name) != key) continue;
        count_operands(expr, function.least, function.most,
                       fmt::format("{}({})", function.name, function.least == 1 ? "X" : "X, Y"));
        const std::vector<Operand> operands = list(expr.operands);
        for (const Operand& operand : operands) require(operand, {Sort::number});
        return compute_on(Op::function, {Sort::number}, expr.span, operands, index);
    }
    if (auto draw = distribution_named(expr)) return distribution(expr, std::move(*draw), Op::distribution);
    return std::nullopt;
}

std::optional<Draw> RoutineCompiler::distribution_named(const Expr& expr) {
    const std::string& key = expr.name.key;
    if (expr.form != Expr::Form::name || expr.owner || symbols_.find_global_method(key) != no_index ||
        symbols_.member_of(owner_, key).routine != no_index || (expr.is_word() && is_variable(key))) {
        return std::nullopt;
    }
    Draw draw{expr.name.text, detail::find_family(key), table_named(key), {}};
    if (draw.family == nullptr && draw.table == Draw::Table::none) return std::nullopt;
    return draw;
}

Operand RoutineCompiler::distribution(const Expr& expr, Draw draw, Op op) {
    const std::size_t count = expr.operands.size();
    if (const detail::Family* const family = draw.family) {
        const std::size_t wanted = family->takes(count) ? count : family->count;
        count_operands(expr, wanted, wanted, fmt::format("{}({})", spelled_for_pdl(family->name), family->parameters));
    } else if (count < 2 || (count % 2 != 0 && !may_cycle(draw.table))) {
        throw Mistake(expr.span, fmt::format("{0} takes pairs, as in {0}(0: 0.2, 5: 0.8)", draw.name));
    }
    const std::vector<Operand> operands = list(expr.operands);
    std::vector<double> literals;
    for (std::size_t i = 0; i < count; ++i) {
        const bool is_part = draw.table == Draw::Table::by_period && i % 2 == 1;
        require(operands[i], {is_part ? Sort::plain : Sort::number});
        if (expr.operands[i].form == Expr::Form::number) literals.push_back(expr.operands[i].number);
    }
    try {
        if (literals.size() == count) static_cast<void>(distribution_of(draw, literals));
    } catch (const InputError& error) {
        throw Mistake(expr.span, error.what());
    }
    code_.draws.push_back(std::move(draw));
    const Sort result = op == Op::distribution ? Sort::distribution : Sort::number;
    return compute_on(op, {result}, expr.span, operands, next_index(code_.draws) - 1);
}

// Streams are named after the routine and not the line, so that an edit elsewhere disturbs none.
Operand RoutineCompiler::sample(const Expr& expr) {
    count_operands(expr, 1, 2, "Sample(Exponential(5)) or Sample(SomeSet)");
    std::string stream = fmt::format("{}.{}", key_of(code_.routines[routine_].name), ++samples_);
    if (expr.operands.size() == 2) {
        const Expr& given = expr.operands.back();
        if (given.form != Expr::Form::text) {
            throw Mistake(given.span, "this place is for the name of a stream, as in Sample(Uniform(1, 5), \"gaps\")");
        }
        stream = given.name.text;
    }
    const Expr& from = expr.operands.front();
    if (auto draw = distribution_named(from); draw && draw->family != nullptr) {
        draw->stream = std::move(stream);
        return distribution(from, std::move(*draw), Op::sample_family);
    }
    if (from.form == Expr::Form::text) {
        try {
            static_cast<void>(Distribution::parse(from.name.text));
        } catch (const InputError&) {
            throw Mistake(from.span, "a description cannot be sampled; name a distribution, as in Exponential(5)");
        }
    }
    const Operand source = value(from);
    Type result{source.type.sort == Sort::any ? Sort::any : Sort::number};
    if (source.type.sort == Sort::set) {
        result = {Sort::element, source.type.of};
    } else if (source.type.sort != Sort::number && source.type.sort != Sort::text) {
        require(source, {Sort::distribution});
    }
    const Index global = from.is_word() ? symbols_.find_global(from.name.key) : no_index;
    if (source.type.sort == Sort::number && (global != no_index || from.form == Expr::Form::number)) {
        doubt(from.span, fmt::format("{0} is a number, so Sample gives just that; for a mean, write "
                                     "Sample(Exponential({0})), or else leave Sample out",
                                     quote(from.span)));
    }
    code_.draws.emplace_back().stream = std::move(stream);
    return compute(Op::sample, result, expr.span, source, {}, next_index(code_.draws) - 1);
}

DataSource RoutineCompiler::file_named(const Expr& file, const std::string& example) {
    const Index global = file.is_word() ? symbols_.find_global(file.name.key) : no_index;
    const bool by_parameter = global != no_index && code_.globals[global].role == Variable::Role::parameter &&
                              code_.globals[global].type.sort == Sort::text;
    if (file.form != Expr::Form::text && !by_parameter)
        throw Mistake(file.span,
                      "this place needs the name of a file, between quotes or in a Parameter, as in " + example);
    return {file.name.text, global, file.span};
}

std::vector<Operand> RoutineCompiler::writable(const Expr& expr) {
    std::vector<Operand> operands = list(expr.operands);
    for (const Operand& operand : operands) {
        if (is_thing(operand.type.sort) && operand.type.sort != Sort::array) require(operand, {Sort::plain});
    }
    return operands;
}

void RoutineCompiler::write_to(const Expr& expr, const Expr& file) {
    code_.written_files.push_back(file_named(file, "Write(Now) To \"log.csv\""));
    compute_on(Op::write_to, {Sort::nothing}, expr.span, writable(expr), next_index(code_.written_files) - 1);
}

Operand RoutineCompiler::read(const Expr& expr, Op op, Sort result) {
    count_operands(expr, 1, 2, fmt::format("X = {}(\"data.txt\")", expr.name.text));
    DataSource source = file_named(expr.operands.front(), fmt::format("X = {}(\"data.txt\")", expr.name.text));
    if (expr.operands.size() == 2) {
        const Expr& column = expr.operands.back();
        if (column.form != Expr::Form::text || column.name.text.empty()) {
            throw Mistake(
                column.span,
                fmt::format("{0} needs the header of a column between quotes, as in X = {0}(\"calls.csv\", \"Tonnes\")",
                            expr.name.text));
        }
        source.column = column.name.text;
    }
    code_.data_sources.push_back(std::move(source));
    return compute(op, {result}, expr.span, {}, {}, next_index(code_.data_sources) - 1);
}

Operand RoutineCompiler::report(const Expr& expr) {
    count_operands(expr, 2, 3, "Report(\"late jobs\", Late)");
    const std::vector<Operand> operands = list(expr.operands);
    for (std::size_t i = 0; i < operands.size(); ++i) require(operands[i], {i == 1 ? Sort::number : Sort::text});
    return compute_on(Op::report, {Sort::nothing}, expr.span, operands);
}

}  // namespace hawser::language
