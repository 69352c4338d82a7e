#include "language/run/strides.hpp"
#include <algorithm>
#include <hawser/engine/detail/random/sampler.hpp>
#include "language/run/world.hpp"

namespace hawser::language {

namespace {

/// How many of `b` and `c` the quick form of an instruction reads, if it has one.
std::optional<int> quick_operands(const Code& code, const Instruction& one) {
    switch (one.op) {
        case Op::now:
        case Op::jump:
        case Op::create:
        case Op::loop_test:  // These two need `b` to be a register.
        case Op::loop_again: return 0;
        case Op::move:
        case Op::get_attribute:
        case Op::set_global:
        case Op::negation:
        case Op::jump_if:
        case Op::jump_unless:
        case Op::length:
        case Op::is_empty:
        case Op::is_not_empty:
        case Op::first:
        case Op::destroy:
        case Op::sample:
        case Op::advance: return 1;
        case Op::set_attribute:
        case Op::add:
        case Op::subtract:
        case Op::multiply:
        case Op::divide:
        case Op::less:
        case Op::less_equal:
        case Op::equal:
        case Op::unequal:
        case Op::tell:
        case Op::leave: return 2;
        case Op::enter: return static_cast<Place>(one.index) == Place::tail ? std::optional{2} : std::nullopt;
        case Op::sample_family:
            return code.draws[one.index].family->name == "exponential" ? std::optional{1} : std::nullopt;
        case Op::advance_while:
        case Op::advance_until: return one.a == 0 ? std::optional{1} : std::nullopt;
        default: return std::nullopt;
    }
}

Halt pause_chain(Hurry& /*hurry*/, const Stride& stride) { return {&stride, Halt::Why::goes_on}; }

bool is_jump(Op op) { return op >= Op::jump && op <= Op::loop_again; }

Stride::Address address_of(Stride::Base base, Index position) {
    const std::size_t size = base == Stride::Base::globals ? sizeof(World::Global) : sizeof(Value);
    return {static_cast<std::uint32_t>(position * size), base};
}

class Fuser {
public:
    explicit Fuser(const Code& code)
        : strides(code.instructions.size()), code_(code), all_(code.instructions), is_target_(all_.size() + 1) {
        for (const Instruction& one : all_) {
            if (is_jump(one.op) || one.op == Op::walk_on || one.op == Op::find_sorted) is_target_[one.index] = true;
        }
    }

    [[nodiscard]] Stride stride_at(Index at, const Routine& routine) const {
        const Instruction& one = all_[at];
        if (const std::optional<Stride::Address> source = source_of(one, routine)) {
            if (const std::optional<Stride> fused = fused_at(at, *source, routine)) return *fused;
            return {Op::move, 1, address_of(Stride::Base::frame, one.a).offset, *source, {}, 0, &one};
        }
        return {quick_operands(code_, one) ? one.op : Stride::general,
                1,
                address_of(Stride::Base::frame, one.a).offset,
                address_of(Stride::Base::frame, one.b),
                address_of(Stride::Base::frame, one.c),
                one.index,
                &one};
    }

    /// Changing between the two forms costs more than a few quick strides gain.
    void join_general(Index at, const Routine& routine) {
        Stride& stride = strides[at];
        const int gap = stride.op == Stride::general ? 4 : (stride.op == Op::move ? 1 : 0);
        Index next = at + stride.length;
        for (int looks = 0; looks < gap && next < routine.end; ++looks, next += strides[next].length) {
            const Index length = next - at + strides[next].length;
            if (strides[next].op != Stride::general || length > UINT8_MAX) continue;
            stride.op = Stride::general;
            stride.length = static_cast<std::uint8_t>(length);
            return;
        }
    }

    std::vector<Stride> strides;

private:
    /// Of a load.
    [[nodiscard]] std::optional<Stride::Address> source_of(const Instruction& one, const Routine& routine) const {
        if (one.op == Op::constant) return address_of(Stride::Base::constants, one.index);
        if (one.op == Op::get_global) return address_of(Stride::Base::globals, one.index);
        if (one.op != Op::get_attribute || one.b != 0) return std::nullopt;
        const Index slot = code_.classes[routine.owner].members[one.index].slot;  // The same in derived classes.
        return slot != no_index ? std::optional{address_of(Stride::Base::own_attributes, slot)} : std::nullopt;
    }

    /// The stride behind a load, if that can take the load in.
    [[nodiscard]] std::optional<Stride> fused_at(Index at, Stride::Address source, const Routine& routine) const {
        if (at + 1 == routine.end || is_target_[at + 1]) return std::nullopt;
        Stride stride = strides[at + 1];
        const Register loaded = all_[at].a;
        const int count = stride.op == Stride::general ? 0 : quick_operands(code_, *stride.last).value_or(0);
        const auto reads = [&](Stride::Address operand) {
            return operand.base == Stride::Base::frame && operand.offset == address_of(operand.base, loaded).offset;
        };
        const bool in_b = count >= 1 && reads(stride.b);
        const bool in_c = count == 2 && reads(stride.c);
        if (in_b == in_c || has_other_use(at, at + stride.length)) return std::nullopt;
        (in_b ? stride.b : stride.c) = source;
        ++stride.length;
        return stride;
    }

    // A load goes to a temporary, which lasts for one statement.
    [[nodiscard]] bool has_other_use(Index load, Index user) const {
        constexpr Index longest_statement = 64;
        const Register loaded = all_[load].a;
        for (Index at = load + 1; at < all_.size() && all_[at].line == all_[load].line; ++at) {
            const Instruction& one = all_[at];
            const bool named = one.a == loaded || one.b == loaded || one.c == loaded;
            const bool listed = !quick_operands(code_, one) && (loaded - one.b < one.c || loaded == one.a + 1);
            if (at - load > longest_statement || (at != user && (named || listed))) return true;
        }
        return false;
    }

    const Code& code_;
    const std::vector<Instruction>& all_;
    std::vector<bool> is_target_;
};

}  // namespace

std::vector<Stride> strides_of(const Code& code) {
    Fuser fuser{code};
    for (const Routine& routine : code.routines) {
        for (Index at = routine.end; at-- > routine.start;) {
            Stride& stride = fuser.strides[at];
            stride = fuser.stride_at(at, routine);
            fuser.join_general(at, routine);
            stride.next = &stride + stride.length;
            stride.own = action_of(stride.op);
            constexpr Index longest_chain = 64;
            const bool breaks =
                (at - routine.start) / longest_chain != (at + stride.length - routine.start) / longest_chain ||
                at + stride.length >= routine.end;
            stride.then = breaks ? pause_chain : stride.next->own;
            if (!is_jump(stride.op)) continue;
            const Index to = stride.last->index;
            stride.target = fuser.strides.data() + to;
            stride.index = at + stride.length - std::min(to, at + stride.length);
        }
    }
    return std::move(fuser.strides);
}

}  // namespace hawser::language
