// Calls of built-ins: the general form that the registry describes, and Sample and those on files, which have their
// own.

#include <fmt/ranges.h>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/detail/random/sampler.hpp>
#include "language/compile/distributions.hpp"
#include "language/compile/routine_compiler.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

namespace {

const NamedArgument* find_named(const Expr& argument, const Builtin& builtin) {
    if (argument.form != Expr::Form::name || argument.owner) return nullptr;
    const auto found = std::ranges::find(builtin.named_arguments, argument.name.key,
                                         [](const NamedArgument& named) { return key_of(named.name); });
    return found != builtin.named_arguments.end() ? &*found : nullptr;
}

}  // namespace

std::optional<Operand> RoutineCompiler::builtin_function(const Expr& expr) {
    if (auto draw = distribution_named(expr)) return distribution(expr, std::move(*draw), Op::distribution);
    const Builtin* const builtin = code_.registry.find(TypeId::nothing, expr.name.key);
    // Advance is a statement, and Cancel without an event is the element's own.
    if (builtin == nullptr || is_any_of(builtin->op, Op::advance, Op::distribution) ||
        (builtin->op == Op::unschedule && expr.operands.empty()))
        return std::nullopt;
    count_arguments(expr, *builtin);
    switch (builtin->op) {
        case Op::constant:
            if (builtin->result == TypeId::number) return constant(builtin->constant, expr.span);
            return builtin->result == TypeId::boolean ? constant(builtin->constant != 0, expr.span)
                                                      : constant({}, expr.span);
        case Op::self: return self(expr.span);
        case Op::sample: return sample(expr);
        case Op::read:
        case Op::can_read:
        case Op::empirical: return read(expr, *builtin);
        case Op::write: return emit_builtin(*builtin, expr.span, writable(expr));
        case Op::within: return within(expr);
        case Op::schedule: return schedule(expr);
        case Op::unschedule: return unschedule(expr);
        case Op::send: return send(expr);
        case Op::connect: return connect(expr);
        default: return call_builtin(*builtin, expr);
    }
}

void RoutineCompiler::count_arguments(const Expr& expr, const Builtin& builtin) const {
    const std::size_t count = builtin.parameters.size();
    std::string usage = fmt::format(fmt::runtime(builtin.usage), builtin.name);
    if (usage.empty()) {
        usage = builtin.name + (count == 0 ? " without any" : " with ");
        for (std::size_t i = 0; i < count; ++i)
            usage +=
                (i == 0 ? "" : (i + 1 < count ? ", " : " and ")) + code_.registry[builtin.parameters[i]].description;
    }
    count_operands(expr, count - builtin.optional, builtin.repeats_last ? SIZE_MAX : count, usage,
                   expr.operands.size() - positional_arguments(expr, builtin).size());
}

// Where a positional argument may stand too, the model's own names go first.
std::span<const Expr> RoutineCompiler::positional_arguments(const Expr& call, const Builtin& builtin) const {
    const std::span<const Expr> all = call.operands;
    for (std::size_t i = 0; i < all.size() && !builtin.named_arguments.empty(); ++i) {
        const std::string& key = all[i].name.key;
        const bool is_own = symbols_.has_member(owner_, key) || symbols_.find_global_method(key) != no_index ||
                            symbols_.find_global(key) != no_index || locals_.contains(key);
        if ((i == builtin.parameters.size() && !builtin.repeats_last) ||
            (!is_own && find_named(all[i], builtin) != nullptr))
            return all.first(i);
    }
    return all;
}

Index RoutineCompiler::add_named_arguments(std::span<const Expr> given, const Builtin& builtin,
                                           std::vector<Operand>& operands) {
    std::vector<GivenArgument> found;
    for (const Expr& argument : given) {
        const NamedArgument* const named = find_named(argument, builtin);
        if (named == nullptr) {
            std::vector<std::string> forms;
            forms.reserve(builtin.named_arguments.size());
            for (const NamedArgument& one : builtin.named_arguments) forms.push_back(one.usage);
            throw CompileError(argument.span, "this place is for {}", fmt::join(forms, " or "));
        }
        const auto which = static_cast<Index>(named - builtin.named_arguments.data());
        if (!named->may_repeat && std::ranges::count(found, which, &GivenArgument::which) > 0)
            throw CompileError(argument.span, "{} is given twice; remove one", named->name);
        const std::size_t count = named->parameters.size();
        count_operands(argument, count - named->optional, named->repeats_last ? SIZE_MAX : count, named->usage);
        found.push_back({which, next_index(operands), next_index(argument.operands)});
        for (std::size_t i = 0; i < argument.operands.size(); ++i) {
            const TypeId wanted = named->parameters[std::min(i, count - 1)];
            require(operands.emplace_back(this->argument(argument.operands[i], wanted)), symbols_.type_of(wanted));
        }
    }
    operands = list(operands);
    code_.named_arguments.push_back(std::move(found));
    return next_index(code_.named_arguments) - 1;
}

Operand RoutineCompiler::argument(const Expr& given, TypeId wanted) {
    if (wanted == TypeId::data_file) {
        code_.data_sources.push_back(file_named(given, "\"calls.csv\""));
        return {constant(static_cast<double>(code_.data_sources.size() - 1), given.span).at, {wanted}, given.span};
    }
    const Operand operand = value(given);
    const Builtin* const conversion = symbols_.conversion_of(operand.type);
    const bool converts = conversion != nullptr && code_.registry.is_a(conversion->result, wanted);
    return converts ? emit_builtin(*conversion, given.span, {operand}) : operand;
}

Operand RoutineCompiler::call_builtin(const Builtin& builtin, const Expr& expr, const Operand* owner,
                                      const Operand* time_out) {
    count_arguments(expr, builtin);
    std::span<const Expr> given = positional_arguments(expr, builtin);
    const std::span<const Expr> named = std::span{expr.operands}.subspan(given.size());
    Index index = time_out != nullptr ? WaitOptions::time_out : 0;
    if (is_claim(builtin.op) && given.size() == builtin.parameters.size()) {
        if (!given.back().is_word() || given.back().name.key != "abort")
            throw CompileError(given.back().span, "this place is for the word Abort; without it, pre-emption pauses");
        given = given.first(given.size() - 1);
        index |= WaitOptions::abort;
    }
    if (builtin.owner == TypeId::element && builtin.named_arguments.empty()) index = owner->type.of;
    if (builtin.op == Op::report && given.front().form == Expr::Form::text)
        code_.kpi_names.push_back(given.front().name.text);

    const auto wanted = [&](std::size_t i) { return builtin.parameters[std::min(i, builtin.parameters.size() - 1)]; };
    std::vector<Operand> operands;
    if (takes_list(builtin)) {
        operands = list(given, owner, wanted);
    } else {
        if (owner != nullptr) operands.push_back(*owner);
        for (std::size_t i = 0; i < given.size(); ++i) operands.push_back(argument(given[i], wanted(i)));
    }
    for (std::size_t i = 0; i < given.size(); ++i)
        require(operands[owner != nullptr ? i + 1 : i], symbols_.type_of(wanted(i)));
    if (!named.empty()) index |= add_named_arguments(named, builtin, operands) << WaitOptions::bits;
    // The register of the result is the next temporary.
    if (time_out != nullptr) move(top_, *time_out);
    Operand result = emit_builtin(builtin, expr.span, operands, index);
    if (builtin.result == TypeId::any) result.type = operands.front().type.item_type();
    if (builtin.result == TypeId::element && builtin.owner == TypeId::set) result.type.of = owner->type.of;
    if (time_out != nullptr && result.type.id != TypeId::element)  // A message may be None after a time-out.
        result.type = {builtin.result == TypeId::nothing ? TypeId::boolean : TypeId::any};
    return result;
}

Operand RoutineCompiler::emit_builtin(const Builtin& builtin, Span span, const std::vector<Operand>& operands,
                                      Index index) {
    Type type = symbols_.type_of(builtin.result);
    if (const Type item = symbols_.type_of(builtin.result_item); item.id != TypeId::any)
        type = {type.id, item.of, item.id};
    const auto at = [&](std::size_t i) { return i < operands.size() ? operands[i] : Operand{}; };
    const Operand result = takes_list(builtin) ? compute_on(builtin.op, type, span, operands, index)
                                               : compute(builtin.op, type, span, at(0), at(1), index);
    code_.instructions.back().builtin = &builtin;
    return result;
}

std::optional<SampleSite> RoutineCompiler::distribution_named(const Expr& expr) {
    const std::string& key = expr.name.key;
    if (expr.form != Expr::Form::name || expr.owner || symbols_.find_global_method(key) != no_index ||
        symbols_.member_of(owner_, key).routine != no_index || (expr.is_word() && is_variable(key))) {
        return std::nullopt;
    }
    SampleSite draw{expr.name.text, detail::find_family(key), table_named(key), {}};
    if (draw.family == nullptr && draw.table == SampleSite::Table::none) return std::nullopt;
    return draw;
}

Operand RoutineCompiler::distribution(const Expr& expr, SampleSite draw, Op op) {
    const std::size_t count = expr.operands.size();
    if (const detail::Family* const family = draw.family) {
        const std::size_t wanted = family->takes(count) ? count : family->count;
        count_operands(expr, wanted, wanted, fmt::format("{}({})", pdl_spelling(family->name), family->parameters));
    } else if (count < 2 || (count % 2 != 0 && !may_cycle(draw.table))) {
        throw CompileError(expr.span, "{0} takes pairs, as in {0}(0: 0.2, 5: 0.8)", draw.name);
    }
    const std::vector<Operand> operands = list(expr.operands);
    std::vector<double> literals;
    for (std::size_t i = 0; i < count; ++i) {
        const bool is_part = draw.table == SampleSite::Table::by_period && i % 2 == 1;
        require(operands[i], {is_part ? TypeId::plain : TypeId::number});
        if (expr.operands[i].form == Expr::Form::number) literals.push_back(expr.operands[i].number);
    }
    try {
        if (literals.size() == count) static_cast<void>(distribution_of(draw, literals));
    } catch (const InputError& error) {
        throw CompileError(expr.span, error.what());
    }
    code_.draws.push_back(std::move(draw));
    const TypeId result = op == Op::distribution ? TypeId::distribution : TypeId::number;
    return compute_on(op, {result}, expr.span, operands, next_index(code_.draws) - 1);
}

// Streams are named after the routine and not the line, so that an edit elsewhere disturbs none.
Operand RoutineCompiler::sample(const Expr& expr) {
    std::string stream = fmt::format("{}.{}", key_of(code_.routines[routine_].name), ++samples_);
    if (expr.operands.size() == 2) {
        const Expr& given = expr.operands.back();
        if (given.form != Expr::Form::text) {
            throw CompileError(given.span,
                               "this place is for the name of a stream, as in Sample(Uniform(1, 5), \"gaps\")");
        }
        stream = given.name.text;
    }
    const Expr& from = expr.operands.front();
    // Released models may have arrays with these names, which were no distributions then.
    const bool may_be_array = (from.name.key == "pert" || from.name.key == "rayleigh") && is_variable(from.name.key);
    if (auto draw = distribution_named(from); draw && draw->family != nullptr && !may_be_array) {
        draw->stream = std::move(stream);
        return distribution(from, std::move(*draw), Op::sample_family);
    }
    if (from.form == Expr::Form::text) {
        try {
            static_cast<void>(Distribution::parse(from.name.text));
        } catch (const InputError&) {
            throw CompileError(from.span, "a description cannot be sampled; name a distribution, as in Exponential(5)");
        }
    }
    const Operand source = value(from);
    Type result{source.type.id == TypeId::any ? TypeId::any : TypeId::number};
    if (source.type.id == TypeId::set) {
        result = {TypeId::element, source.type.of};
    } else if (source.type.id != TypeId::number && source.type.id != TypeId::text) {
        require(source, {TypeId::distribution});
    }
    const Index global = from.is_word() ? symbols_.find_global(from.name.key) : no_index;
    if (source.type.id == TypeId::number && (global != no_index || from.form == Expr::Form::number)) {
        warn(from.span, fmt::format("{0} is a number, so Sample gives just that; for a mean, write "
                                    "Sample(Exponential({0})), or else leave Sample out",
                                    quote(from.span)));
    }
    code_.draws.emplace_back().stream = std::move(stream);
    return compute(Op::sample, result, expr.span, source, {}, next_index(code_.draws) - 1);
}

DataSource RoutineCompiler::file_named(const Expr& file, const std::string& example) {
    const Index global = file.is_word() ? symbols_.find_global(file.name.key) : no_index;
    const bool by_parameter = global != no_index && code_.globals[global].role == Variable::Role::parameter &&
                              code_.globals[global].type.id == TypeId::text;
    if (file.form != Expr::Form::text && !by_parameter)
        throw CompileError(file.span,
                           "this place needs the name of a file, between quotes or in a Parameter, as in " + example);
    if (by_parameter && global >= visible_globals_)
        throw CompileError(file.span, "a Parameter can be computed only from the Parameters above it");
    return {file.name.text, global, file.span};
}

std::vector<Operand> RoutineCompiler::writable(const Expr& expr) {
    std::vector<Operand> operands = list(expr.operands);
    for (const Operand& operand : operands) {
        if (is_builtin_object(operand.type.id) && operand.type.id != TypeId::array) require(operand, {TypeId::plain});
    }
    return operands;
}

void RoutineCompiler::write_to(const Expr& expr, const Expr& file) {
    code_.written_files.push_back(file_named(file, "Write(Now) To \"log.csv\""));
    compute_on(Op::write_to, {TypeId::nothing}, expr.span, writable(expr), next_index(code_.written_files) - 1);
}

Operand RoutineCompiler::read(const Expr& expr, const Builtin& builtin) {
    DataSource source = file_named(expr.operands.front(), fmt::format(fmt::runtime(builtin.usage), expr.name.text));
    if (expr.operands.size() == 2) {
        const Expr& column = expr.operands.back();
        if (column.form != Expr::Form::text || column.name.text.empty()) {
            throw CompileError(
                column.span,
                "{0} needs the header of a column between quotes, as in X = {0}(\"calls.csv\", \"Tonnes\")",
                expr.name.text);
        }
        source.column = column.name.text;
    }
    code_.data_sources.push_back(std::move(source));
    return compute(builtin.op, {builtin.result}, expr.span, {}, {}, next_index(code_.data_sources) - 1);
}

}  // namespace hawser::language
