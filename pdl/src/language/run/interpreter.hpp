// Runs the instructions of one process. Its calls live on a stack of its own, so it can stop at any wait, however
// deep in a method or an expression, and no recursion of the model can overflow the machine's stack.
#pragma once

#include "language/run/world.hpp"

namespace hawser::language {

enum class Pause : std::uint8_t {
    none,
    waiting,    ///< The kernel knows for what.
    condition,  ///< The caller must set up the wait.
    ended,
};

/// What the answer of a condition rested on.
struct Readings {
    std::vector<const Watchable*> things;
    Time alarm = forever;  ///< When a comparison with the clock will next tip.
};

class Interpreter {
public:
    Interpreter(World& world, Object& self, Index routine);

    /// Runs up to the next wait.
    Pause go();
    /// For a routine that belongs to no process.
    static void run_at_once(World& world, Index routine);
    [[nodiscard]] Site site() const { return {file_, current_->line}; }

    // After Pause::condition:
    [[nodiscard]] const Condition& awaited() const { return code_.conditions[current_->index]; }
    [[nodiscard]] bool wait_is_over(Readings& readings);
    [[nodiscard]] std::string describe_wait() const;

private:
    /// One of the present instruction's operands.
    enum class Side : std::uint8_t { b, c };
    struct Call {
        const Instruction* from;
        std::size_t base;
        Register frame_size;
    };

    // interpreter.cpp
    Pause run_from(const Instruction* next);
    Pause dispatch(const Instruction* next);
    Pause perform_rare();
    Pause advance();
    const Instruction* call(Index routine);
    const Instruction* call_member();
    const Instruction* give_back();
    const Instruction* jump_to(Index target);
    void leave_frame();
    [[nodiscard]] Value& attribute(Object& owner) const;
    void set_attribute();
    void set_global();
    void spend(std::size_t work) {
        if (world_.tires_of(work)) [[unlikely]]
            world_.review_work();
    }

    // operands.cpp
    [[nodiscard]] Value& result() const { return frame_[current_->a]; }
    [[nodiscard]] Value& operand(Side side) const { return frame_[side == Side::b ? current_->b : current_->c]; }
    [[nodiscard]] std::span<const Value> operands() const { return {frame_ + current_->b, current_->c}; }
    [[nodiscard]] double number(Side side) const {
        if (!operand(side).is_numeric()) [[unlikely]]
            fail_operand(side, "a number");
        return operand(side).number();
    }
    [[nodiscard]] double listed_number(const Value& value) const;
    [[nodiscard]] bool holds() const { return operand(Side::b).is_numeric() ? number(Side::b) != 0 : refers(); }
    [[nodiscard]] bool refers() const;
    [[nodiscard]] Object& living(Side side, Value::Kind kind) const {
        const Value& value = operand(side);
        if (value.kind() != kind || !is_alive(value)) [[unlikely]]
            fail_operand(side, kind == Value::Kind::set ? "a set" : "an element");
        return value.object();
    }
    [[nodiscard]] Object& element(Side side) const { return noted(living(side, Value::Kind::element)); }
    [[nodiscard]] ModelSet& set(Side side) const { return noted(*living(side, Value::Kind::set).set); }
    template <class Thing>
    Thing& noted(Thing& thing) const {
        if (readings_ != nullptr) [[unlikely]]
            note(thing);
        return thing;
    }
    void note(const Watchable& thing) const;
    void require_fit(const Value& value, Type type, const std::string& name) const {
        if (!world_.admits(type, value)) [[unlikely]]
            fail_fit(value, type, name);
    }
    [[nodiscard]] const Written& written() const;
    [[nodiscard]] std::string quote(Side side) const;
    [[noreturn]] void fail(std::string_view message) const;
    [[noreturn]] void fail_operand(Side side, std::string_view wanted) const;
    [[noreturn]] void fail_fit(const Value& value, Type type, const std::string& name) const;
    [[noreturn]] void fail_no_member(const Object& owner) const;
    [[noreturn]] void fail_delay(double delay) const;

    // arithmetic.cpp
    [[nodiscard]] Value arithmetic();
    [[nodiscard]] Value join();
    [[nodiscard]] bool compare() const;
    [[nodiscard]] bool same() const;
    void set_alarm(const Value& left, const Value& right) const;
    [[nodiscard]] Value apply_function() const;

    // elements.cpp
    void create();
    Pause destroy();
    Pause finish(Object& object);
    void control();
    [[nodiscard]] Value query() const;

    // sets.cpp
    [[nodiscard]] Value reference_to(SimElement* element) const {
        return element != nullptr ? world_.object_of(*element).as_element() : Value{};
    }
    /// The element, which must be in the set.
    [[nodiscard]] SimElement& member(Side of_element, Side of_set) const;
    void leave();
    void enter();
    void enter_next_to(SimElement& entering, ModelSet& into);
    [[nodiscard]] Value ask_set() const;
    [[nodiscard]] bool contains() const;
    void make_set();
    void open_walk();
    [[nodiscard]] bool walk_on();

    // input_output.cpp
    Stream& stream();
    [[nodiscard]] double sample_family();
    [[nodiscard]] Value sample();
    [[nodiscard]] Value distribution();
    [[nodiscard]] std::string text_of(const Value& value) const;
    void write();
    void report();

    World& world_;
    const Code& code_;
    const Instruction* instructions_;
    const char* file_;
    SimElement& actor_;
    const Instruction* current_;
    const Instruction* next_;       // Where `go` goes on.
    Readings* readings_ = nullptr;  // Set while a waiting condition is computed.

    std::vector<Value> stack_;
    std::vector<Call> calls_;
    Value* frame_;
    Register frame_size_;
};

}  // namespace hawser::language
