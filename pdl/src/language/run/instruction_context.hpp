// What an instruction sees while it runs: its operands, its model and its line. All built-ins work through it.
#pragma once

#include "language/run/condition_evaluation.hpp"
#include "language/run/world.hpp"

namespace hawser::language {

/// One of the two operands of an instruction.
enum class Side : std::uint8_t { b, c };

/// An operand of the wrong type is a ModelError that quotes it.
class Context {
public:
    World& world;
    const Code& code;
    SimElement& actor;  ///< The element whose process runs, or Main outside any process.

    [[nodiscard]] const Instruction& instruction() const { return *current_; }
    [[nodiscard]] Index position() const { return static_cast<Index>(current_ - instructions_); }
    [[nodiscard]] Site site() const { return current_->site(); }
    [[nodiscard]] bool is_in_process() const { return subject_.empty(); }
    /// The name of the process or event, for errors and the trace.
    [[nodiscard]] std::string subject() const { return is_in_process() ? actor.name() : std::string{subject_}; }

    [[nodiscard]] Value& at(Register place) const { return frame_[place]; }
    [[nodiscard]] Value& self() const { return frame_[0]; }
    [[nodiscard]] Value& result() const { return frame_[current_->a]; }
    [[nodiscard]] Value& operand(Side side) const { return frame_[side == Side::b ? current_->b : current_->c]; }
    [[nodiscard]] std::span<const Value> operands() const { return {frame_ + current_->b, current_->c}; }
    /// The argument of a built-in, in either form. The owner is argument 0.
    [[nodiscard]] const Value& argument(std::size_t i) const {
        return takes_list(*current_->builtin) ? operands()[i] : operand(i == 0 ? Side::b : Side::c);
    }
    /// For a built-in that has named arguments. Those follow the positional ones in the list.
    [[nodiscard]] std::span<const GivenArgument> named_arguments() const {
        return code.named_arguments[current_->index >> WaitOptions::bits];
    }
    [[nodiscard]] std::span<const Value> positional_arguments() const;

    [[nodiscard]] double number(Side side) const { return number(operand(side), side); }
    /// In a list of operands, side `b` quotes the first in errors, and side `c` the second.
    [[nodiscard]] double number(const Value& value, Side side) const {
        if (!value.is_numeric()) [[unlikely]]
            fail_operand(value, side, "a number");
        return value.number();
    }
    [[nodiscard]] double listed_number(const Value& value) const;
    /// A finite number of 0 or more.
    [[nodiscard]] double quantity(const Value& value) const;
    [[nodiscard]] Priority priority(const Value& value) const;
    /// A time on the clock that has not passed.
    [[nodiscard]] Time future_time(double time) const;
    /// The value as `Write` shows it. A destroyed element is an error.
    [[nodiscard]] std::string text(const Value& value) const;
    [[nodiscard]] bool holds() const {
        return operand(Side::b).kind() == Value::Kind::boolean ? operand(Side::b).number() != 0 : counts_as_true();
    }
    [[nodiscard]] Object& living(const Value& value, Side side, Value::Kind kind) const {
        if (value.kind() != kind || !is_alive(value)) [[unlikely]]
            fail_operand(value, side, kind == Value::Kind::set ? "a set" : "an element");
        return value.object();
    }
    [[nodiscard]] Object& element(Side side) const { return watch(living(operand(side), side, Value::Kind::element)); }
    [[nodiscard]] ModelSet& set(Side side) const { return watch(*living(operand(side), side, Value::Kind::set).set); }
    [[nodiscard]] BuiltinObject& object(const Value& value, Side side, TypeId wanted = TypeId::any) const;
    [[nodiscard]] BuiltinObject& listed_object(const Value& value, TypeId wanted) const;
    [[nodiscard]] Value reference_to(SimElement* element) const {
        return element != nullptr ? world.objects.of(*element).as_element() : Value{};
    }
    void require_fit(const Value& value, Type type, const std::string& name) const {
        if (!admits(code, type, value)) [[unlikely]]
            fail_fit(value, type, name);
    }
    /// The operands are Self and the arguments of this routine.
    void require_arguments(const Routine& routine) const {
        for (std::size_t i = 0; i < routine.arguments.size(); ++i)
            require_fit(operands()[i + 1], routine.arguments[i].type, routine.arguments[i].name);
    }

    /// Null unless a waiting condition is being computed.
    [[nodiscard]] Evaluation* evaluation() const { return evaluation_; }
    /// Makes a waiting condition be computed again when `watched` changes.
    template <class Watched>
    Watched& watch(Watched& watched) const {
        if (evaluation_ != nullptr) [[unlikely]]
            evaluation_->add_read(watched);
        return watched;  // NOLINT(bugprone-return-const-ref-from-parameter): what is watched is no temporary.
    }
    [[nodiscard]] bool depends_on_clock(const Value& value) const {
        return evaluation_ != nullptr && value.kind() == Value::Kind::number && value.dependence() != 0;
    }
    /// Call it before a use of a number that interval arithmetic cannot follow.
    void require_exact(const Value& value) const {
        if (depends_on_clock(value)) evaluation_->require_exact();
    }

    /// Counts work for the Watchdog. A unit is about one instruction.
    void spend(std::size_t work) const {
        if (world.watchdog.exceeds_budget(work)) [[unlikely]]
            world.watchdog.check(position(), !is_in_process());
    }

    [[nodiscard]] const OperandSpans& spans() const { return code.spans[position()]; }
    [[nodiscard]] std::string quote() const { return code.source.quote(spans().whole); }
    [[nodiscard]] std::string quote(Side side) const {
        return code.source.quote(side == Side::b ? spans().b : spans().c);
    }
    void warn(const std::string& message) const { world.results.warn(spans().whole, message); }
    [[noreturn]] void fail(std::string_view message) const;
    template <class... Args>
        requires(sizeof...(Args) > 0)
    [[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) const {
        fail(fmt::format(format, std::forward<Args>(args)...));
    }
    [[noreturn]] void fail_operand(const Value& value, Side side, std::string_view wanted) const;

protected:
    Context(World& its_world, Object& self, Index routine)
        : world(its_world), code(its_world.code), actor(*self.element), instructions_(code.instructions.data()),
          current_(instructions_ + code.routines[routine].start) {}

    const Instruction* instructions_;
    const Instruction* current_;
    Value* frame_ = nullptr;
    std::string_view subject_;  // Empty in a process.
    Evaluation* evaluation_ = nullptr;

private:
    [[nodiscard]] bool counts_as_true() const;
    [[noreturn]] void fail_fit(const Value& value, Type type, const std::string& name) const;
};

/// The units of work of two instructions that the fast path runs too.
inline constexpr std::size_t cost_of_creating = 200;
inline constexpr std::size_t cost_of_updating = 20;

}  // namespace hawser::language
