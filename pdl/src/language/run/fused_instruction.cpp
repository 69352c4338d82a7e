#include <algorithm>
#include <cmath>
#include "language/run/interval.hpp"
#include "language/run/world.hpp"

namespace hawser::language {

namespace {

using Address = FusedInstruction::Address;
using Base = FusedInstruction::Base;
using Use = FusedInstruction::Use;

const FusedInstruction* pause_chain(Interpreter& /*interpreter*/, const FusedInstruction& fused) { return &fused; }

Address address_of(Base base, Index position) {
    const std::size_t size = base == Base::globals ? sizeof(World::Global) : sizeof(Value);
    return {static_cast<std::uint32_t>(position * size), base};
}

/// Fuses the instructions of one routine.
class Fuser {
public:
    Fuser(World& world, const Routine& routine, const std::vector<bool>& is_target,
          std::vector<FusedInstruction>& fused_code)
        : world_(world), code_(world.code), all_(code_.instructions), routine_(routine), is_target_(is_target),
          fused_(fused_code) {
        for (Index at = routine.start; at < routine.end; ++at) translate(at);
        for (Index at = routine.end; at-- > routine.start;) join_general(at);
        for (Index at = routine.start; at < routine.end; ++at) fuse_use(at);
        std::vector<bool> is_fused_away(routine.end - routine.start);
        for (Index at = routine.start; at < routine.end; ++at) is_fused_away[at - routine.start] = fuse_load(at);
        for (Index at = routine.end; at-- > routine.start;) {
            if (is_fused_away[at - routine.start]) {
                fused_[at] = fused_[at + 1];
            } else {
                link(at);
            }
        }
    }

private:
    [[nodiscard]] bool is_general(Index at) const { return fused_[at].own == leave_to_interpreter; }
    [[nodiscard]] Index last_of(Index at) const { return static_cast<Index>(fused_[at].last - all_.data()); }

    /// no_index unless the instruction names an attribute of Self. A derived class has the same slots.
    [[nodiscard]] Index own_slot(const Instruction& one) const {
        return one.b == 0 ? code_.classes[routine_.owner].members[one.index].slot : no_index;
    }
    /// Where the instruction takes its value from, if it is a load.
    [[nodiscard]] std::optional<Address> source_of(const Instruction& one) const {
        if (one.op == Op::constant) return address_of(Base::constants, one.index);
        if (one.op == Op::get_global) return address_of(Base::globals, one.index);
        if (one.op == Op::now) return address_of(Base::clock, 0);
        if (one.op != Op::get_attribute || own_slot(one) == no_index) return std::nullopt;
        return address_of(Base::own_attributes, own_slot(one));
    }
    /// The register that the instruction does no more than use, and how. A load has no such register.
    [[nodiscard]] std::optional<std::pair<Register, Use>> use_by(const Instruction& one) const {
        if (one.op == Op::move) return {{one.b, Use::frame}};
        if (one.op == Op::set_global) return {{one.b, Use::global}};
        if (one.op == Op::set_attribute && own_slot(one) != no_index) return {{one.c, Use::own_attribute}};
        if (one.op == Op::advance) return {{one.b, Use::delay}};
        if (is_any_of(one.op, Op::jump_if, Op::jump_unless) || (is_advance(one.op) && one.a == 0))
            return {{one.b, Use::test}};
        return std::nullopt;
    }
    /// Loads and uses are all moves, between a register and something else.
    [[nodiscard]] QuickForm form_at(Index at, Use use) const {
        const bool is_move = source_of(all_[at]) || use_by(all_[at]);
        return quick_form(code_, is_move ? Instruction{Op::move} : all_[at], use);
    }

    void translate(Index at) {
        const Instruction& one = all_[at];
        const auto use = use_by(one);
        FusedInstruction& fused = fused_[at];
        fused.own = form_at(at, use ? use->second : Use::frame).action;
        if (fused.own == nullptr) fused.own = leave_to_interpreter;
        fused.a = address_of(Base::frame, one.a).offset;
        fused.b = source_of(one).value_or(address_of(Base::frame, use ? use->first : one.b));
        fused.c = address_of(Base::frame, one.c);
        fused.index = one.index;
        fused.first = fused.last = &one;
        if (use) direct_result(fused, one, use->second);
    }

    void direct_result(FusedInstruction& fused, const Instruction& user, Use use) const {
        fused.last = &user;
        fused.a = address_of(Base::frame, user.a).offset;
        fused.goes_on_if = is_any_of(user.op, Op::jump_unless, Op::advance_until);
        if (use != Use::global && use != Use::own_attribute) return;
        const bool is_global = use == Use::global;
        const Type type =
            is_global ? code_.globals[user.index].type : code_.classes[routine_.owner].attributes[own_slot(user)].type;
        fused.a = (is_global ? address_of(Base::globals, user.index) : address_of(Base::frame, own_slot(user))).offset;
        fused.admits_numbers = admits_numbers(type.id) || type.id == TypeId::boolean;
        fused.admitted_class = type.id == TypeId::element ? type.of : no_index;
        if (is_global) fused.signal = &world_.globals[user.index].signal;
    }

    /// Changing between the two forms costs more than a few quick instructions gain.
    void join_general(Index at) {
        const bool is_load = source_of(all_[at]) || all_[at].op == Op::move;
        const int gap = is_general(at) ? 4 : (is_load ? 1 : 0);
        for (Index next = at + 1, looks = 0; static_cast<int>(looks) < gap && next < routine_.end; ++next) {
            if (is_general(next)) {
                fused_[at].own = leave_to_interpreter;
                fused_[at].last = last_of(next) - at < longest_statement ? fused_[next].last : &all_[at];
                return;
            }
            if (is_load || !source_of(all_[next])) ++looks;
        }
    }

    void fuse_use(Index at) {
        const Instruction& one = all_[at];
        if (at + 1 == routine_.end || is_target_[at + 1] || is_general(at) || is_general(at + 1) || source_of(one) ||
            use_by(one) || !form_at(at, Use::frame).gives || one.a == one.b)
            return;
        const auto use = use_by(all_[at + 1]);
        if (!use || use->first != one.a || only_user_of(at) != at + 1) return;
        if (const FusedInstruction::Action action = form_at(at, use->second).action) {
            fused_[at].own = action;
            direct_result(fused_[at], all_[at + 1], use->second);
        }
    }

    /// Makes a constant of the result, if the operands are constants or Parameters.
    std::optional<Address> fold(Index at) {
        const auto fixed = [&](Address operand) -> std::optional<double> {
            const Index position = operand.offset / address_of(operand.base, 1).offset;
            const bool is_parameter =
                operand.base == Base::globals && code_.globals[position].role == Variable::Role::parameter;
            if (!is_parameter && operand.base != Base::constants) return std::nullopt;
            const Value& value = is_parameter ? world_.globals[position].value : world_.constants[position];
            return value.is_constant_number() ? std::optional{value.number()} : std::nullopt;
        };
        const std::optional<double> left = fixed(fused_[at].b);
        const std::optional<double> right = fixed(fused_[at].c);
        if (!left || !right || last_of(at) != at) return std::nullopt;
        const double outcome = calculate(all_[at].op, *left, *right);
        if (!std::isfinite(outcome)) return std::nullopt;
        world_.constants.push_back(Value::number(outcome));
        return address_of(Base::constants, static_cast<Index>(world_.constants.size() - 1));
    }

    /// Lets the user of a load read from its source, if nothing between them can change that. True if it does.
    bool fuse_load(Index load) {
        const std::optional<Address> source = is_arithmetic(all_[load].op) ? fold(load) : source_of(all_[load]);
        const Index user = source && !is_general(load) ? only_user_of(load) : no_index;
        if (user == no_index) return false;
        const Register loaded = all_[load].a;
        for (Index at = load + 1; at <= user; ++at) {
            const Instruction& one = all_[at];
            const bool is_pure = !use_by(one) && form_at(at, Use::frame).is_pure && one.a > loaded && one.a != one.b;
            if (is_target_[at] || is_general(at) || (at < user && (!is_pure || last_of(at) != at))) return false;
        }
        FusedInstruction& fused = fused_[user];
        const int count = source_of(all_[user]) ? 0 : form_at(user, Use::frame).loads;
        const auto reads = [&](Address operand) {
            return operand.base == Base::frame && operand.offset == address_of(Base::frame, loaded).offset;
        };
        const bool in_b = count >= 1 && reads(fused.b);
        const bool in_c = count == 2 && reads(fused.c);
        if (in_b == in_c) return false;
        (in_b ? fused.b : fused.c) = *source;
        for (Index at = load + 1; at <= user; ++at) fused_[at].first = std::min(fused_[at].first, fused_[load].first);
        return true;
    }

    /// A result goes to a temporary, which lasts for one statement. no_index unless just one instruction names that.
    [[nodiscard]] Index only_user_of(Index giver) const {
        const Register given = all_[giver].a;
        Index user = no_index;
        for (Index at = giver + 1; at < routine_.end && all_[at].line == all_[giver].line; ++at) {
            const Instruction& one = all_[at];
            const bool is_quick = form_at(at, Use::frame).action != nullptr;
            const bool is_list = !is_quick && (given - one.b < one.c || given == one.a + 1);
            const bool names_c = one.c == given && one.op != Op::sample_family;
            if (at - giver > longest_statement || is_list || one.a == given) return no_index;
            if ((one.b == given || names_c) && std::exchange(user, at) != no_index) return no_index;
        }
        return user;
    }

    void link(Index at) {
        FusedInstruction& fused = fused_[at];
        const Index end = last_of(at) + 1;
        fused.next = fused_.data() + end;
        constexpr Index longest_chain = 64;
        const bool breaks = end >= routine_.end || at / longest_chain != last_of(end) / longest_chain;
        fused.then = breaks ? pause_chain : fused.next->own;
        if (!is_jump(fused.last->op)) return;
        fused.target = fused_.data() + fused.last->index;
        fused.work = end - std::min(fused.last->index, end);
    }

    static constexpr Index longest_statement = 64;

    World& world_;
    const Code& code_;
    const std::vector<Instruction>& all_;
    const Routine& routine_;
    const std::vector<bool>& is_target_;
    std::vector<FusedInstruction>& fused_;
};

}  // namespace

std::vector<FusedInstruction> fuse(World& world) {
    const Code& code = world.code;
    std::vector<bool> is_target(code.instructions.size() + 1);
    for (const Instruction& one : code.instructions) {
        if (is_jump(one.op)) is_target[one.index] = true;
        if (one.op == Op::loop_again) is_target[one.c] = true;
    }
    std::vector<FusedInstruction> fused_code(code.instructions.size());
    for (const Routine& routine : code.routines) const Fuser fuser{world, routine, is_target, fused_code};
    return fused_code;
}

}  // namespace hawser::language
