#include <algorithm>
#include "language/run/world.hpp"

namespace hawser::language {

namespace {

ChainEnd leave_to_interpreter(FastPath& /*path*/, const FusedInstruction& fused) {
    return {&fused, ChainEnd::Why::is_unusual};
}

ChainEnd pause_chain(FastPath& /*path*/, const FusedInstruction& fused) { return {&fused, ChainEnd::Why::goes_on}; }

FusedInstruction::Address address_of(FusedInstruction::Base base, Index position) {
    const std::size_t size = base == FusedInstruction::Base::globals ? sizeof(World::Global) : sizeof(Value);
    return {static_cast<std::uint32_t>(position * size), base};
}

class Fuser {
public:
    explicit Fuser(const Code& code)
        : fused_code(code.instructions.size()), code_(code), all_(code.instructions), is_target_(all_.size() + 1) {
        for (const Instruction& one : all_) {
            if (is_jump(one.op)) is_target_[one.index] = true;
        }
    }

    [[nodiscard]] FusedInstruction instruction_at(Index at, const Routine& routine) const {
        const Instruction& one = all_[at];
        if (const std::optional<FusedInstruction::Address> source = source_of(one, routine)) {
            if (const std::optional<FusedInstruction> fused = fused_at(at, *source, routine)) return *fused;
            return {Op::move, 1, address_of(FusedInstruction::Base::frame, one.a).offset, *source, {}, 0, &one};
        }
        return {quick_form(code_, one).action ? one.op : FusedInstruction::general,
                1,
                address_of(FusedInstruction::Base::frame, one.a).offset,
                address_of(FusedInstruction::Base::frame, one.b),
                address_of(FusedInstruction::Base::frame, one.c),
                one.index,
                &one};
    }

    /// Changing between the two forms costs more than a few quick instructions gain.
    void join_general(Index at, const Routine& routine) {
        FusedInstruction& fused = fused_code[at];
        const int gap = fused.op == FusedInstruction::general ? 4 : (fused.op == Op::move ? 1 : 0);
        Index next = at + fused.length;
        for (int looks = 0; looks < gap && next < routine.end; ++looks, next += fused_code[next].length) {
            const Index length = next - at + fused_code[next].length;
            if (fused_code[next].op != FusedInstruction::general || length > UINT8_MAX) continue;
            fused.op = FusedInstruction::general;
            fused.length = static_cast<std::uint8_t>(length);
            return;
        }
    }

    std::vector<FusedInstruction> fused_code;

private:
    /// Where the instruction takes its value from, if it is a load.
    [[nodiscard]] std::optional<FusedInstruction::Address> source_of(const Instruction& one,
                                                                     const Routine& routine) const {
        if (one.op == Op::constant) return address_of(FusedInstruction::Base::constants, one.index);
        if (one.op == Op::get_global) return address_of(FusedInstruction::Base::globals, one.index);
        if (one.op != Op::get_attribute || one.b != 0) return std::nullopt;
        const Index slot = code_.classes[routine.owner].members[one.index].slot;  // A derived class has the same slots.
        return slot != no_index ? std::optional{address_of(FusedInstruction::Base::own_attributes, slot)}
                                : std::nullopt;
    }

    /// The instruction after a load, with the load folded in, if that is possible.
    [[nodiscard]] std::optional<FusedInstruction> fused_at(Index at, FusedInstruction::Address source,
                                                           const Routine& routine) const {
        if (at + 1 == routine.end || is_target_[at + 1]) return std::nullopt;
        FusedInstruction fused = fused_code[at + 1];
        const Register loaded = all_[at].a;
        const int count = fused.op == FusedInstruction::general ? 0 : quick_form(code_, *fused.last).loads;
        const auto reads = [&](FusedInstruction::Address operand) {
            return operand.base == FusedInstruction::Base::frame &&
                   operand.offset == address_of(operand.base, loaded).offset;
        };
        const bool in_b = count >= 1 && reads(fused.b);
        const bool in_c = count == 2 && reads(fused.c);
        if (in_b == in_c || has_other_use(at, at + fused.length)) return std::nullopt;
        (in_b ? fused.b : fused.c) = source;
        ++fused.length;
        return fused;
    }

    // A load goes to a temporary, which lasts for one statement.
    [[nodiscard]] bool has_other_use(Index load, Index user) const {
        constexpr Index longest_statement = 64;
        const Register loaded = all_[load].a;
        for (Index at = load + 1; at < all_.size() && all_[at].line == all_[load].line; ++at) {
            const Instruction& one = all_[at];
            const bool named = one.a == loaded || one.b == loaded || one.c == loaded;
            const bool listed =
                quick_form(code_, one).action == nullptr && (loaded - one.b < one.c || loaded == one.a + 1);
            if (at - load > longest_statement || (at != user && (named || listed))) return true;
        }
        return false;
    }

    const Code& code_;
    const std::vector<Instruction>& all_;
    std::vector<bool> is_target_;
};

}  // namespace

std::vector<FusedInstruction> fuse(const Code& code) {
    Fuser fuser{code};
    for (const Routine& routine : code.routines) {
        for (Index at = routine.end; at-- > routine.start;) {
            FusedInstruction& fused = fuser.fused_code[at];
            fused = fuser.instruction_at(at, routine);
            fuser.join_general(at, routine);
            fused.first = &code.instructions[at];
            fused.next = &fused + fused.length;
            fused.own = fused.op == FusedInstruction::general
                            ? leave_to_interpreter
                            : quick_form(code, fused.op == Op::move ? Instruction{Op::move} : *fused.last).action;
            constexpr Index longest_chain = 64;
            const bool breaks =
                (at - routine.start) / longest_chain != (at + fused.length - routine.start) / longest_chain ||
                at + fused.length >= routine.end;
            fused.then = breaks ? pause_chain : fused.next->own;
            if (!is_jump(fused.op)) continue;
            const Index to = fused.last->index;
            fused.target = fuser.fused_code.data() + to;
            fused.index = at + fused.length - std::min(to, at + fused.length);
        }
    }
    return std::move(fuser.fused_code);
}

}  // namespace hawser::language
