// What a name means inside a routine. The model's own names go before those of the language.

#include <algorithm>
#include "language/compile/routine_compiler.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

namespace {

/// What PDL says for a word of another language.
std::optional<std::string_view> translation_of(const std::string& key) {
    using Phrase = std::pair<std::string_view, std::string_view>;
    constexpr auto phrases = std::to_array<Phrase>({{" hold wait delay sleep timeout passivate ", "Advance"},
                                                    {" request seize acquire ", "Claim(Crane)"},
                                                    {" print println writeln ", "Write"},
                                                    {" random rand ", "Sample(Uniform(0, 1))"},
                                                    {" time clock tnow ", "Now"},
                                                    {" activate ", "X.Start or X.Resume"},
                                                    {" stop halt terminate ", "Finish"}});
    for (const auto& [words, translation] : phrases) {
        if (words.find(" " + key + " ") != std::string_view::npos) return translation;
    }
    return std::nullopt;
}

}  // namespace

RoutineCompiler::Local* RoutineCompiler::find_local(const std::string& key) {
    const auto found = locals_.find(key);
    return found != locals_.end() ? &found->second : nullptr;
}

bool RoutineCompiler::is_variable(const std::string& key) {
    const auto names_it = [&](const Candidate& one) { return std::ranges::count(one.names, key) > 0; };
    return find_local(key) != nullptr || symbols_.has_member(owner_, key) || symbols_.find_global(key) != no_index ||
           key == "self" || std::ranges::any_of(candidates_, names_it);
}

Operand RoutineCompiler::name(const Expr& expr, Use use) {
    if (expr.owner) {
        const Expr& owner = *expr.owner;
        if (owner.is_word() && owner.name.key == "run" && !is_variable("run")) {
            const Index setting = symbols_.find_global("run." + expr.name.key);
            if (setting != no_index) return compute(Op::get_global, {TypeId::number}, expr.span, {}, {}, setting);
        }
        const bool of_class = owner.is_word() && symbols_.find_class(owner.name.key) != no_index;
        const bool is_free = symbols_.find_member_name(expr.name.key) == no_index;
        const Builtin* const maker = code_.registry.find(TypeId::class_name, expr.name.key);
        if (maker != nullptr && (is_free || (of_class && maker->op == Op::create))) return create(expr, use);
        // Job.SerialNumber is the count of all jobs so far, so several jobs are no cause for a warning.
        const bool counts = of_class && expr.name.key == "serialnumber" && !is_variable(owner.name.key);
        const Index kind = counts ? symbols_.find_class(owner.name.key) : root_class;
        if (kind != root_class && symbols_.find_global_method(owner.name.key) == no_index)
            return member(latest(kind, owner.span, true), expr, use);
        return member(reference(owner), expr, use);
    }
    if (const auto found = scoped_name(expr, use)) return *found;
    if (const auto found = outer_name(expr, use)) return *found;
    if (const auto array = indexed(expr, nullptr)) return item(*array, expr);
    if (const auto found = builtin_function(expr)) return *found;
    if (const Builtin* const builtin = code_.registry.find(TypeId::element, expr.name.key)) {
        const Routine& routine = code_.routines[routine_];
        if (routine.is_event_or_activity() && routine.owner == root_class && builtin->op != Op::finish) {
            throw CompileError(expr.name.span, "{} is no element; say whose it is, as in MyShip.{}", routine.name,
                               quote(expr.span));
        }
        return builtin_member(self(expr.name.span), expr, *builtin);
    }
    fail_unknown_name(expr, use);
}

// In `Job in Q with Size < Limit`, Size is the job's. In `Job in Q with Job.Size = Size`, it is one's own.
std::optional<Operand> RoutineCompiler::scoped_name(const Expr& expr, Use use) {
    const std::string& key = expr.name.key;
    for (std::size_t depth = candidates_.size(); depth-- > 0;) {
        Candidate& candidate = candidates_[depth];
        const Operand element = candidate.element;
        if (expr.is_word() && std::ranges::count(candidate.names, key) > 0) {
            candidate.used = true;
            return element;
        }
        // Holds(R) without an owner is about the running element.
        const Builtin* const builtin = symbols_.builtin_member(element.type, key);
        // Released models may have a global method or a class called PositionX.
        const bool is_models_word =
            builtin != nullptr && builtin->op == Op::picture &&
            (symbols_.find_global_method(key) != no_index || symbols_.find_class(key) != no_index);
        const bool is_builtin =
            builtin != nullptr && !is_models_word && code_.registry.find(TypeId::nothing, key) == nullptr;
        const bool has_it = is_builtin || !classes_with(element.type, expr, use).empty();
        const bool goes_first = !candidate.named_in_clause && symbols_.has_member(element.type.of, key);
        if (has_it && (goes_first || !is_variable(key))) {
            candidate.used = true;
            return member(element, expr, use);
        }
    }
    Local* const local = find_local(key);
    if (local == nullptr || !expr.is_word() || use == Use::statement) return std::nullopt;
    local->used = true;
    return Operand{local->at, local->type, expr.span};
}

std::optional<Operand> RoutineCompiler::outer_name(const Expr& expr, Use use) {
    const std::string& key = expr.name.key;
    const Operand me = self(expr.name.span);
    const bool is_own = symbols_.member_of(owner_, key).exists();
    if (is_own ? !classes_with(me.type, expr, use).empty() : symbols_.has_member(owner_, key))
        return member(me, expr, use);
    if (const Index method = symbols_.find_global_method(key); method != no_index) {
        const bool is_event = code_.routines[method].kind == Routine::Kind::event;
        return invoke(is_event ? main_element(expr.span) : me, expr, Op::call, method, &code_.routines[method]);
    }
    if (!expr.is_word() || use == Use::statement) return std::nullopt;
    if (const Index global = symbols_.find_global(key); global != no_index) {
        if (global >= visible_globals_) {
            throw CompileError(expr.span, "a Parameter can be computed only from the Parameters above it");
        }
        return compute(Op::get_global, code_.globals[global].type, expr.span, {}, {}, global);
    }
    const Index kind = symbols_.find_class(key);
    if (kind != no_index && kind != root_class) return latest(kind, expr.span);
    return std::nullopt;
}

// A class name stands for its newest element: the PDL paper writes `Machine.Arrive`, and then `Machine.Start(Now)`.
Operand RoutineCompiler::latest(Index kind, Span span, bool is_meant) {
    const Type type{TypeId::element, kind};
    if (const auto own = latest_.find(kind); own != latest_.end()) {
        const Statement* const loop = own->second.loop;
        if (!is_meant && loop != nullptr && std::ranges::count(loops_, loop, &OpenLoop::statement) == 0) {
            warn(span,
                 fmt::format("{0} is only the last one that the loop above created; move this line into that loop, "
                             "or keep them in a Set and write For Each",
                             quote(span)));
        }
        return {own->second.at, type, span};
    }
    if (code_.is_a(owner_, kind)) return self(span);
    return compute(Op::latest, type, span, {}, {is_meant ? 1U : 0U, {}, {}}, kind);
}

std::vector<std::string> RoutineCompiler::visible_names() const {
    std::vector<std::string> names;
    for (const Candidate& candidate : candidates_) append(names, symbols_.member_names_of(candidate.element.type.of));
    for (const auto& [key, local] : locals_) names.push_back(local.name.text);
    if (owner_ != root_class) append(names, symbols_.member_names_of(owner_));
    append(names, symbols_.global_names());
    append(names, code_.registry.names_of(TypeId::nothing));
    append(names, {"Loop", "Return", "Else"});
    append(names, code_.registry.names_of(TypeId::element));
    return names;
}

void RoutineCompiler::fail_unknown_name(const Expr& expr, Use use) {
    const Name& name = expr.name;
    symbols_.skip_if_maybe_defined(name);
    if (symbols_.is_alias(name.key))
        throw CompileError(name.span, name.text + " gives no value; write it on a line of its own");
    if (is_variable(name.key)) {
        throw CompileError(
            name.span,
            use == Use::value
                ? fmt::format("{0} is a variable, not a method; for a row of values, declare {0}: Array(3)", name.text)
                : fmt::format("{0} is a variable, not a method; to change it, write {0} = ...", name.text));
    }
    const bool creates = code_.registry.is(TypeId::class_name, name.key, Op::create);
    if (creates || symbols_.find_class(name.key) != no_index) {
        throw CompileError(name.span, "an element is made by its class, as in {}.Create", creates ? "Job" : name.text);
    }
    if (name.key == "end" || name.key == "endif" || name.key == "endloop" || name.key == "begin") {
        throw CompileError(name.span, "blocks are marked by indentation or step numbers alone; remove this line");
    }
    if (name.key == "use" && use == Use::statement && expr.operands.size() == 1 &&
        expr.operands.front().form == Expr::Form::text)
        throw CompileError(name.span, "a routine cannot use a file; move this Use to the top of the file");
    if (const auto owners = symbols_.classes_with(root_class, name.key); !owners.empty()) {
        const Type owner{TypeId::element, owners.front()};
        std::string example = "Some" + code_.classes[owner.of].name;
        for (const Variable& attribute : code_.classes[owner_].attributes) {
            if (attribute.type == owner) example = attribute.name;
        }
        throw CompileError(name.span, "{} belongs to {}; say whose it is, as in {}.{}", name.text,
                           code_.describe(owner), example, name.text);
    }
    if (use == Use::value &&
        key_of(code_.source.file_of(name.span).text).find('"' + name.key + '"') != std::string::npos)
        throw CompileError(name.span, "{0} is not defined; a text stands between quotes, as \"{0}\"", name.text);
    if (const RoutineText* const other = symbols_.routine_that_assigns(name.key);
        other != nullptr && other->name.span.begin != code_.routines[routine_].span.begin) {
        throw CompileError(name.span,
                           "{0} is not defined here, but is a local variable of {1}; to share it, declare {0} in the "
                           "Definition Section",
                           name.text, other->kind == RoutineText::Kind::process ? other->owner.text : other->name.text);
    }
    if (const auto meant = translation_of(name.key)) {
        const bool is_wait = meant->starts_with("Advance");
        throw CompileError(name.span, "{} is not defined; in PDL, write {}{}", name.text, *meant,
                           is_wait ? fmt::format(", or announce it with Advance = ({})", name.text) : "");
    }
    std::string advice = "declare it, or give it a value first";
    if (use == Use::statement) advice = fmt::format("write that method, or announce it with Advance = ({})", name.text);
    const bool of_class = owner_ != root_class && owner_ != main_class && use == Use::value && expr.is_word();
    const std::string problem = of_class ? fmt::format("{} has no attribute {}", code_.classes[owner_].name, name.text)
                                         : name.text + " is not defined";
    throw CompileError(name.span, problem + advice_for(name, visible_names(), advice));
}

Operand RoutineCompiler::create_set(AllocationSite origin, Span span) {
    const Type type = origin.type;
    return compute(Op::create_set, type, span, {}, {}, symbols_.add_origin(std::move(origin)));
}

Operand RoutineCompiler::create(const Expr& expr, Use use) {
    const Expr& owner = *expr.owner;
    const auto refuse_arguments = [&] {
        count_operands(expr, 0, 0, quote(owner.span) + "." + expr.name.text + ", and then set its attributes");
    };
    if (owner.is_word() && names_a_set(owner.name.key) && !is_variable(owner.name.key)) {
        refuse_arguments();
        const std::string& name = assigned_name_.empty() ? owner.name.text : assigned_name_;
        return create_set({name, {}, {TypeId::set}, owner.name.key == "queue"}, expr.span);
    }
    Index kind = owner.is_word() ? symbols_.find_class(owner.name.key) : no_index;
    const auto needs_class = [&] {
        if (owner.is_word()) return variable_for_class(owner.name);
        return CompileError(owner.span, "{0} needs a class before the dot, as in Job.{0}", expr.name.text);
    };
    // `MyShip.Create` fills the variable.
    const bool fills = kind == no_index && (!owner.is_word() || is_variable(owner.name.key));
    if (fills) {
        if (use == Use::value || owner.form != Expr::Form::name) throw needs_class();
        const Operand old = value(owner);
        if (old.type.id == TypeId::set) {
            refuse_arguments();
            emit(Op::renew_set, old.at, old, {}, symbols_.add_origin({owner.name.text, {}, old.type, true}));
            assign(owner, old);
            return old;
        }
        if (old.type.id != TypeId::element || old.type.of == root_class || !owner.operands.empty()) throw needs_class();
        kind = old.type.of;
    } else if (kind == no_index) {
        kind = symbols_.class_named(owner.name);
    }
    if (kind == main_class) throw CompileError(expr.span, "there is one Main, and it exists from the start");

    const std::optional<Builtin>& constructor = code_.registry[code_.classes[kind].builtin].constructor;
    if (!constructor) refuse_arguments();
    const Operand prepared = constructor ? call_builtin(*constructor, expr) : Operand{};

    const bool adapts = code_.registry.is(TypeId::class_name, expr.name.key, Op::adapt);
    if (adapts && !code_.has_process(kind)) {
        throw CompileError(expr.span, "Adapt is for a class with a process; write {}.Create", owner.name.text);
    }

    if (!latest_.contains(kind)) latest_[kind].at = local_register();
    latest_[kind].loop = loops_.empty() ? nullptr : loops_.back().statement;
    const Operand made = compute(adapts ? Op::adapt : Op::create, {TypeId::element, kind}, expr.span, prepared,
                                 {latest_[kind].at, {}, {}}, kind);
    for (const Index routine : code_.classes[kind].initialisers) compute_on(Op::call, {}, expr.span, {made}, routine);
    if (code_.classes[kind].form == Class::Form::coupled) emit(Op::build, 0, made, {});
    if (fills) assign(owner, made);
    return made;
}

}  // namespace hawser::language
