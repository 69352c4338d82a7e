#include "language/phases/outcome_branch.hpp"
#include <map>

namespace hawser::language {

namespace {

enum class Known : std::uint8_t { nothing, none, no, yes, not_none };

Known known_truth(bool holds) { return holds ? Known::yes : Known::no; }

Known known_constant(const Literal& literal) {
    if (const bool* const holds = std::get_if<bool>(&literal)) return known_truth(*holds);
    return std::holds_alternative<std::monostate>(literal) ? Known::none : Known::not_none;
}

Known known_equality(Known a, Known b) {
    if (a == Known::nothing || b == Known::nothing) return Known::nothing;
    if (a == Known::none || b == Known::none) return known_truth(a == b);
    return a == Known::not_none || b == Known::not_none ? Known::nothing : known_truth(a == b);
}

Known known_negation(Known value) {
    return is_any_of(value, Known::nothing, Known::not_none) ? Known::nothing : known_truth(value != Known::yes);
}

}  // namespace

Index instruction_after_outcome(const Code& code, Index wait, bool is_time_out) {
    const Instruction& within = code.instructions[wait];
    const bool gives_value = within.op == Op::receive || within.op == Op::take;
    std::map<Register, Known> registers{
        {within.a, gives_value ? (is_time_out ? Known::none : Known::not_none) : known_truth(!is_time_out)}};
    std::map<Index, Known> attributes;  // The process's own.
    for (Index at = wait + 1;; ++at) {
        const Instruction& one = code.instructions[at];
        const Known b = registers[one.b];
        switch (one.op) {
            case Op::trace_line:
            case Op::check: break;
            case Op::constant: registers[one.a] = known_constant(code.constants[one.index]); break;
            case Op::move: registers[one.a] = b; break;
            case Op::get_attribute: registers[one.a] = one.b == 0 ? attributes[one.index] : Known::nothing; break;
            case Op::set_attribute: attributes[one.index] = one.b == 0 ? registers[one.c] : Known::nothing; break;
            case Op::negation: registers[one.a] = known_negation(b); break;
            case Op::equal: registers[one.a] = known_equality(b, registers[one.c]); break;
            case Op::unequal: registers[one.a] = known_negation(known_equality(b, registers[one.c])); break;
            case Op::jump_if:
            case Op::jump_unless:
                if (known_negation(b) == Known::nothing || one.index <= at) return at;
                if ((b == Known::yes) == (one.op == Op::jump_if)) at = one.index - 1;
                break;
            default: return at;
        }
    }
}

}  // namespace hawser::language
