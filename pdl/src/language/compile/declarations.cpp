// Enters the Definition Section and the headings of the routines into the symbols.

#include <algorithm>
#include "language/compile/symbols.hpp"
#include "language/syntax/lexer.hpp"
#include "language/syntax/tree_traversal.hpp"

namespace hawser::language {

Symbols::Symbols(const ModelText& model, Code& code, Diagnostics& diagnostics)
    : model_(model), code_(code), diagnostics_(diagnostics) {
    code.set_parameters = add_routine("Parameters");
    code.set_globals = add_routine("Definitions");
    code.report_kpis = add_routine("KPIs");

    for_each_expression(model, [this](const Expr& expr) {
        if (expr.name.key == "sortedon" && expr.operands.size() == 1) sort_keys_.insert(expr.operands[0].name.key);
    });
    for (const Name& alias : model.aliases) aliases_.insert(alias.key);
    declare_classes();
    link_parents();
    for (const char* const name : {"Run.WarmUp", "Run.Length"}) {
        globals_[key_of(name)] = next_index(code.globals);
        code.globals.push_back({name, {TypeId::number}, Variable::Role::parameter});
    }
    for (const Declaration& one : model.parameters) diagnostics.attempt([&] { declare_parameter(one); });
    for (const Declaration& one : model.globals) diagnostics.attempt([&] { declare_global(one); });
    for (const RoutineText& one : model.routines) diagnostics.attempt([&] { declare_routine(one); });
    for (const ClassText& text : model.classes) {
        for (const Declaration& attribute : text.attributes) declare_member_name(attribute.name);
    }

    code.classes[root_class].members.resize(code.member_names.size());
    std::vector<bool> done(code.classes.size());
    done[root_class] = true;
    while (std::find(done.begin(), done.end(), false) != done.end()) {
        for (Index kind = 0; kind < done.size(); ++kind) {
            if (done[kind] || !done[code.classes[kind].parent]) continue;
            inherit_and_declare(kind);
            done[kind] = true;
        }
    }
    if (code.classes[main_class].process == no_index && !code.is_guest && !model.maybe_defined.contains("main")) {
        const std::size_t last = code.source.main_file().text.find_last_not_of(" \t\n");
        const auto end = static_cast<std::uint32_t>(last == std::string::npos ? 0 : last + 1);
        diagnostics.add({end, end}, "the model has no Main; add a Model Control Section with Main and its statements");
    }
}

void Symbols::limit(std::size_t count, std::size_t most, std::string_view what, Span span) {
    if (count < most) return;
    diagnostics_.add(span, fmt::format("a model may have {} {} at most", most, what));
    diagnostics_.throw_if_any();
}

Index Symbols::add_routine(std::string name) {
    code_.routines.emplace_back().name = std::move(name);
    return next_index(code_.routines) - 1;
}

void Symbols::require_unused(const Name& name) const {
    const Index global = find_global(name.key);
    const Index method = find_global_method(name.key);
    if (global == no_index && method == no_index) return;
    const Span first = global != no_index ? code_.globals[global].span : code_.routines[method].span;
    throw CompileError(name.span, "{} is defined twice (letter case does not matter){}; rename one", name.text,
                       place_in_other_file(first, name.span));
}

std::string Symbols::place_in_other_file(Span first, Span second) const {
    const Source& source = code_.source;
    const bool is_elsewhere = first.end > 0 && &source.file_of(first) != &source.file_of(second);
    return is_elsewhere ? ", at " + source.site_of(first).text() : "";
}

void Symbols::declare_classes() {
    const auto add = [this](const std::string& name, const ClassText* text) {
        classes_[key_of(name)] = next_index(code_.classes);
        code_.classes.emplace_back().name = name;
        if (text != nullptr) code_.classes.back().span = text->name.span;
        class_texts_.push_back(text);
        initialisers_.push_back(no_index);
    };
    add("SimElement", nullptr);
    add("Main", nullptr);
    for (const ClassText& text : model_.classes) {
        limit(code_.classes.size() - (main_class + 1), most_classes, "classes", text.name.span);
        if (classes_.contains(text.name.key) || names_a_set(text.name.key)) {
            const Index other = find_class(text.name.key);
            const Span first = other != no_index ? code_.classes[other].span : Span{};
            diagnostics_.add(text.name.span, fmt::format("there is a class {} already{}; choose another name",
                                                         text.name.text, place_in_other_file(first, text.name.span)));
        } else {
            add(text.name.text, &text);
        }
    }
    // A model's own class hides a C++ class of the same name.
    for (const BuiltinType& type : code_.registry.types()) {
        if (!type.constructor) continue;
        const Index own = find_class(key_of(type.name));
        const TypeId id = code_.registry.find_type(key_of(type.name)).value();
        builtin_classes_[id] = next_index(code_.classes);
        add(type.name, nullptr);
        code_.classes.back().builtin = id;
        code_.classes.back().is_created_by_host = type.is_created_by_host;
        if (own != no_index) classes_[key_of(type.name)] = own;
    }
}

void Symbols::link_parents() {
    for (Index kind = main_class; kind < code_.classes.size(); ++kind) code_.classes[kind].parent = root_class;
    for (const auto& [id, kind] : builtin_classes_) {
        if (const auto base = code_.registry[id].base) code_.classes[kind].parent = builtin_classes_.at(*base);
    }
    for (Index kind = main_class + 1; kind < code_.classes.size() && class_texts_[kind] != nullptr; ++kind) {
        const Name& name = class_texts_[kind]->parent;
        if (!name.given()) continue;
        if ((name.key == "atomic" || name.key == "coupled") && find_class(name.key) == no_index) {
            code_.classes[kind].form = name.key == "atomic" ? Class::Form::atomic : Class::Form::coupled;
            continue;
        }
        diagnostics_.attempt([&] {
            if (names_a_set(name.key) || name.key == "main") {
                throw CompileError(name.span,
                                   "a class descends from SimElement or from a class of the model; a set is "
                                   "declared without brackets, as JobQ: Queue");
            }
            if (find_class(name.key) == no_index && simple_type(name).id != TypeId::element)
                throw CompileError(name.span, "a {0} is no class; declare it without brackets, as {1}: {0}", name.text,
                                   code_.classes[kind].name);
            // In `Ship: (Ship)`, the model extends the library's class.
            const auto hidden = code_.registry.find_type(name.key);
            const bool extends = find_class(name.key) == kind && hidden && builtin_classes_.contains(*hidden);
            const Index parent = extends ? builtin_classes_.at(*hidden) : class_named(name);
            code_.classes[kind].is_created_by_host = extends && code_.classes[parent].is_created_by_host;
            if (code_.is_a(parent, kind)) {
                throw CompileError(name.span, code_.classes[kind].name +
                                                  " would descend from itself; derive one of "
                                                  "these classes from SimElement");
            }
            code_.classes[kind].parent = parent;
        });
    }
    for (Index kind = main_class + 1; kind < code_.classes.size(); ++kind) {
        std::size_t ancestors = 0;
        for (Index up = code_.classes[kind].parent; up != root_class; up = code_.classes[up].parent) ++ancestors;
        limit(ancestors, longest_descent, "classes in a line of descent", code_.classes[kind].span);
    }
}

Variable Symbols::variable_for(const Declaration& declared, const std::string& owner_class) {
    Variable variable{declared.name.text, {}};
    diagnostics_.attempt([&] { variable.type = type_of(declared.type, TypeId::plain); });
    if (const Expr* const call = declared.value.get();
        call != nullptr && !declared.type.name.given() && call->owner &&
        code_.registry.is(TypeId::class_name, call->name.key, Op::create)) {
        const Index kind = call->owner->is_word() ? find_class(call->owner->name.key) : no_index;
        if (kind != no_index) variable.type = {TypeId::element, kind};
    }
    variable.span = declared.name.span;
    if ((variable.type.id == TypeId::set && !declared.value) || is_builtin_object(variable.type.id))
        variable.origin = add_origin(declared, variable.type, owner_class);
    if (declared.type.name.key == "counter" && variable.type.id == TypeId::number) {
        variable.role = Variable::Role::counter;
    }
    return variable;
}

void Symbols::declare_parameter(const Declaration& parameter) {
    const Name& name = parameter.name;
    if (name.key.starts_with("run.")) {
        if (code_.is_guest) throw set_by_host(name);
        if (globals_.contains(name.key)) return;
        throw CompileError(name.span,
                           "the settings of a run are Run.WarmUp, Run.Length, Run.TimeUnit, Run.Start and Run.Title");
    }
    declare_global(parameter);
    code_.globals.back().role = Variable::Role::parameter;
    if (is_builtin_object(code_.globals.back().type.id))
        throw CompileError(name.span, "a Parameter is a number, text or distribution; make the size a Parameter");
    if (!parameter.value)
        throw CompileError(name.span, "a Parameter needs a value, as in Parameter " + name.text + " = 3");
}

void Symbols::declare_global(const Declaration& global) {
    limit(code_.globals.size(), most_names, "global names", global.name.span);
    require_unused(global.name);
    globals_[global.name.key] = next_index(code_.globals);
    code_.globals.push_back(variable_for(global, {}));
}

void Symbols::declare_member_name(const Name& name) {
    limit(code_.member_names.size(), most_names, "names of attributes and methods", name.span);
    if (member_names_.emplace(name.key, next_index(code_.member_names)).second) code_.member_names.push_back(name.text);
}

void Symbols::declare_routine(const RoutineText& text) {
    using Kind = RoutineText::Kind;
    if (text.kind == Kind::broken) return;
    limit(bodies_.size(), most_names, "processes and methods", text.name.span);
    Index owner = text.kind == Kind::main ? main_class : root_class;
    if (text.owner.given()) {
        owner = class_named(text.owner);
        if (owner != main_class && class_texts_[owner] == nullptr && !code_.classes[owner].is_created_by_host)
            throw CompileError(text.owner.span, code_.classes[owner].name + " is built in; derive a class from it");
    }
    const bool is_process = text.kind == Kind::main || text.kind == Kind::process;
    std::string name = owner == root_class ? text.name.text : code_.classes[owner].name;
    if (!is_process && owner != root_class) name += "." + text.name.text;
    const Index index = add_routine(name);
    Routine& routine = code_.routines[index];
    routine.span = text.name.span;
    routine.owner = owner;
    routine.kind = is_process ? Routine::Kind::process : Routine::Kind::method;
    if (text.kind == Kind::event) routine.kind = Routine::Kind::event;
    if (text.kind == Kind::activity) routine.kind = Routine::Kind::activity;
    for (const Declaration& argument : text.arguments) {
        routine.arguments.push_back({argument.name.text, {}});
        diagnostics_.attempt([&] { routine.arguments.back().type = type_of(argument.type, TypeId::any); });
    }
    // The arguments of a rule have its types, also where the heading leaves them out.
    for (const RuleDeclaration& rule : code_.registry.rules) {
        for (std::size_t i = 0;
             key_of(rule.name) == text.name.key && i < std::min(rule.parameters.size(), routine.arguments.size());
             ++i) {
            if (routine.arguments[i].type.id == TypeId::any) routine.arguments[i].type = type_of(rule.parameters[i]);
        }
    }
    diagnostics_.attempt([&] { routine.result = type_of(text.result, TypeId::any); });
    // An event or activity that belongs to no class acts for Main.
    bodies_.push_back({&text, index, owner == root_class && text.kind != Kind::method ? main_class : owner});

    if (text.kind == Kind::activity) {
        if (owner == root_class && text.arguments.empty()) return;
        throw CompileError(text.name.span,
                           "an activity has no class and no arguments; let it select the element itself");
    }
    if (is_process) {
        if (!text.arguments.empty()) throw CompileError(text.name.span, "a process takes no arguments; use attributes");
        const Index other = std::exchange(code_.classes[owner].process, index);
        if (other == no_index) return;
        throw CompileError(text.name.span, "{} has a process already{}; an element does one thing at a time", name,
                           place_in_other_file(code_.routines[other].span, text.name.span));
    }
    if (owner != root_class) {
        declare_member_name(text.name);
        routine.member = find_member_name(text.name.key);
    } else {
        require_unused(text.name);
        global_methods_[text.name.key] = index;
    }
}

void Symbols::inherit_and_declare(Index kind) {
    Class& own = code_.classes[kind];
    const Class& parent = code_.classes[own.parent];
    own.attributes = parent.attributes;
    own.members = parent.members;
    if (own.process == no_index) own.process = parent.process;
    if (own.form == Class::Form::element) own.form = parent.form;
    if (own.builtin == TypeId::element) own.builtin = parent.builtin;
    own.initialisers = parent.initialisers;
    if (const BuiltinType& base = code_.registry[own.builtin];
        base.has_fixed_process && own.process != parent.process) {
        diagnostics_.add(
            code_.routines[own.process].span,
            fmt::format("the process of {} cannot be replaced; write a rule, or a process of another class",
                        base.description));
    }

    if (const ClassText* const text = class_texts_[kind]) {
        for (const Declaration& attribute : text->attributes) {
            Member& member = own.members[member_names_.at(attribute.name.key)];
            const auto needs_initialiser = [&] {
                if (initialisers_[kind] == no_index)
                    initialisers_[kind] = own.initialisers.emplace_back(add_routine(own.name + ".New"));
            };
            if (attribute.value) needs_initialiser();
            const bool inherited = member.slot < parent.attributes.size();
            if (inherited && attribute.value && !attribute.type.name.given()) continue;  // A new first value.
            if (member.exists()) {
                diagnostics_.add(attribute.name.span,
                                 fmt::format("{} has {} already; remove or rename one", own.name, attribute.name.text));
                continue;
            }
            member.slot = next_index(own.attributes);
            own.attributes.push_back(variable_for(attribute, own.name));
            if (is_builtin_object(own.attributes.back().type.id)) needs_initialiser();
        }
    }
    for (const Body& body : bodies_) {
        if (body.owner != kind || code_.routines[body.routine].member == no_index) continue;
        diagnostics_.attempt([&] { declare_method(body); });
    }
    if (own.form != Class::Form::element) diagnostics_.attempt([&] { declare_devs_functions(kind); });
}

void Symbols::declare_devs_functions(Index kind) {
    Class& own = code_.classes[kind];
    own.functions.fill(no_index);
    if (own.process != no_index) {
        throw CompileError(code_.routines[own.process].span,
                           "a DEVS model has no process; make {0} a SimElement, and write {0}.Adapt", own.name);
    }
    for (std::size_t i = 0; i < own.functions.size(); ++i) {
        const Index index = own.functions.at(i) = member_of(kind, key_of(devs_function_names.at(i))).routine;
        if (index == no_index) continue;
        const Routine& routine = code_.routines[index];
        const auto function = static_cast<DevsFunction>(i);
        if ((function == DevsFunction::structure) != (own.form == Class::Form::coupled)) {
            throw CompileError(routine.span,
                               "a Coupled has a Structure only, and an Atomic has the other functions; "
                               "move this to a class of that kind");
        }
        if (routine.arguments.size() > (function == DevsFunction::external ? 1U : 0U))
            throw CompileError(routine.span,
                               "only External has an argument, the elapsed time; messages are in the Inputs");
    }
}

void Symbols::declare_method(const Body& method) {
    const Name& name = method.text->name;
    Class& own = code_.classes[method.owner];
    Member& member = own.members[member_names_.at(name.key)];
    if (member.slot != no_index || member.routine != member_of(own.parent, name.key).routine) {
        throw CompileError(name.span, "{} has {} already; remove or rename one", own.name, name.text);
    }
    const Index overridden = std::exchange(member.routine, method.routine);
    if (overridden != no_index && code_.routines[overridden].arguments.size() != method.text->arguments.size()) {
        throw CompileError(name.span, "this replaces {}, so it must take as many arguments",
                           code_.routines[overridden].name);
    }
}

}  // namespace hawser::language
