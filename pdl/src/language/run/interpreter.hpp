// Runs the instructions of one process. Its calls live on a stack of its own, so it can stop at any wait, however
// deep in a method or an expression, and no recursion of the model can overflow the machine's stack.
#pragma once

#include "language/run/instruction_context.hpp"

namespace hawser::language {

// The operators, on the operands `b` and `c` of the running instruction.
[[nodiscard]] Value arithmetic(const Context& ctx);
[[nodiscard]] Value join(const Context& ctx);
/// Op::less or Op::less_equal.
[[nodiscard]] bool is_less(const Context& ctx);
[[nodiscard]] bool is_equal(const Context& ctx);

/// Why the interpreter has stopped.
enum class Suspension : std::uint8_t {
    none,
    waiting,            ///< The kernel knows what the process waits for.
    condition,          ///< The caller must set up a ConditionWait.
    limited_condition,  ///< The same, with a time-out.
    builtin,            ///< The caller must await `wait_in_builtin`.
    ended,
};

class Interpreter : public Context {
public:
    Interpreter(World& its_world, Object& self, Index routine);

    /// Runs up to the next wait.
    [[gnu::always_inline]] Suspension go() try {
        now_.overwrite(Value::number(world.kernel.now).bits());
        if (stop_ == Stop::delay && is_alive(*frame_)) [[likely]] {
            run_chains(stopped_at_);
            if (stop_ == Stop::delay) [[likely]]
                return Suspension::waiting;
        }
        return go_slowly();
    } catch (...) {
        rethrow_at_line();
    }
    /// For the routines of the Definition Section.
    static void run_at_once(World& world, Index routine);
    /// What a Plot would be at that time, if nothing happened before. Nothing if it has no value.
    [[nodiscard]] static std::optional<double> plot(World& world, Index routine, Time time);
    /// For events, activities and DEVS functions. The operands are Self and the arguments; errors name the subject.
    static Value run_for(World& world, Index routine, std::span<const Value> operands, std::string_view subject);
    /// Goes to the end of this condition, as if the process waited there.
    void await(Index condition, std::string_view subject);

    // While the process waits:
    [[nodiscard]] std::string describe_wait() const;
    /// Whether only other processes can end the wait, and not the clock.
    [[nodiscard]] bool waits_for_others() const;
    Process wait_in_builtin();
    [[nodiscard]] const Condition& awaited() const { return code.conditions[current_->index]; }
    [[nodiscard]] bool wait_is_over(Evaluation& evaluation);
    /// The same, with the clock at another time.
    bool evaluate_condition(Evaluation& evaluation, Interval span);
    /// The line at which the process's own routine stands, also while it waits in a method.
    [[nodiscard]] unsigned outermost_line() const { return (calls_.empty() ? current_ : calls_.front().from)->line; }
    /// Those of the process's own routine, and of the methods in which it waits.
    void for_each_local(const std::function<void(const std::string& name, const Value& value)>& visit) const;

private:
    friend class FastPath;

    struct Call {
        const Instruction* from;
        std::size_t base;
        Register frame_size;
    };

    /// Why the fast path has stopped.
    enum class Stop : std::uint8_t { none, delay, condition, unusual };

    void run_chains(const FusedInstruction* fused) {
        detail::assume(fused != nullptr);
        while (fused != nullptr) fused = fused->own(*this, *fused);
    }
    /// Changes between the fast path and `perform`.
    Suspension go_slowly();
    /// Runs at most `count` instructions, and moves `from` on.
    Suspension perform(const Instruction*& from, std::size_t count);
    void trace_line() const;
    /// The entry of the running instruction, or that of the same name for the type that its owner turns out to have.
    [[nodiscard]] const Builtin& builtin_to_call() const;
    [[nodiscard]] const Builtin& member_of_actual_type() const;
    /// In a handler: gives the time, the element and the line to an error of a built-in that knows none.
    [[noreturn]] void rethrow_at_line() const;
    [[nodiscard]] bool is_library_call() const { return is_any_of(current_->op, Op::builtin, Op::create, Op::destroy); }
    Process wait_in_cpp(const Builtin& builtin);
    Suspension advance();
    bool has_rounds_left();
    template <class Operation>
    void compute(Operation operation);

    const Instruction* call(Index routine);
    const Instruction* call_member();
    const Instruction* return_value();
    const Instruction* jump_to(Index target);
    void leave_frame();
    [[nodiscard]] Value& attribute(Object& owner) const;
    void set_attribute();
    void set_global();
    [[noreturn]] void fail_no_member(const Object& owner) const;

    // For the fast path:
    std::array<std::byte*, FusedInstruction::bases> bases_{};
    Value now_;
    detail::Kernel& kernel_ = detail::Control::kernel(actor);
    bool may_skip_ = false;
    Stop stop_ = Stop::none;
    const FusedInstruction* stopped_at_ = nullptr;

    const Instruction* next_;  // Where `go` goes on, unless that is `stopped_at_`.
    std::vector<Value> stack_;
    std::vector<Call> calls_;
    Register frame_size_;
};

}  // namespace hawser::language
