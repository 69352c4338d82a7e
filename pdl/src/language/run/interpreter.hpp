// Runs the instructions of one process. Its calls live on a stack of its own, so it can stop at any wait, however
// deep in a method or an expression, and no recursion of the model can overflow the machine's stack.
#pragma once

#include <hawser/pdl/detail/clauses/combination.hpp>
#include "language/run/readings.hpp"
#include "language/run/world.hpp"

namespace hawser::language {

enum class Pause : std::uint8_t {
    none,
    waiting,    ///< The kernel knows for what.
    condition,  ///< The caller must set up the wait.
    clause,     ///< The caller must await `stand_in_line`.
    ended,
};

class Vigil;

class Interpreter {
public:
    Interpreter(World& world, Object& self, Index routine);

    /// Runs up to the next wait.
    Pause go();
    /// For the routines of the Definition Section.
    static void run_at_once(World& world, Index routine);
    /// What a Plot would be at that time, if nothing happened before. Nothing if it has no value.
    [[nodiscard]] static std::optional<double> plot(World& world, Index routine, Time time);
    /// For events, activities and DEVS functions. The operands are Self and the arguments; errors name the subject.
    static Value run_for(World& world, Index routine, std::span<const Value> operands, std::string_view subject);
    /// Goes to the end of this condition, as if it waited there.
    void await(Index condition, std::string_view subject);
    [[nodiscard]] Site site() const { return {file_, current_->line}; }
    [[nodiscard]] Index position() const { return static_cast<Index>(current_ - instructions_); }
    /// Those of the routine that it waits in.
    [[nodiscard]] std::vector<std::pair<std::string_view, const Value*>> locals() const;

    // After Pause::condition:
    [[nodiscard]] const Condition& awaited() const { return code_.conditions[current_->index]; }
    [[nodiscard]] bool wait_is_over(Readings& readings);
    /// The first time up to the horizon at which it would be, if nothing else changed; or else `forever`.
    [[nodiscard]] Time first_moment(Time horizon);
    /// Of any wait: notes a doubt if it is for a time that will never come.
    void doubt_hopeless_wait();
    [[nodiscard]] std::string describe_wait() const;
    /// Whether only others can end the wait, and not the clock.
    [[nodiscard]] bool waits_for_others() const;

    // After Pause::clause:
    Process stand_in_line(Vigil& vigil);
    /// The resource that it waits for, if any.
    [[nodiscard]] const Resource* awaited_resource() const;

private:
    friend Hurry;

    /// One of the present instruction's operands.
    enum class Side : std::uint8_t { b, c };
    struct Call {
        const Instruction* from;
        std::size_t base;
        Register frame_size;
    };

    static constexpr std::size_t cost_of_creating = 200;
    static constexpr std::size_t cost_of_telling = 20;

    // interpreter.cpp
    /// Runs at most `count` instructions, and moves `from` on.
    Pause perform(const Instruction*& from, std::size_t count);
    Pause perform_rare();
    Pause advance();
    /// False if it can go on at once.
    bool sleep(Time delay, bool may_skip) {
        detail::Kernel& kernel = detail::Control::kernel(actor_);
        return kernel.sleep_until(detail::Control::core(actor_), kernel.time_after(delay, "advance", site()), {},
                                  site(), may_skip);
    }
    bool compute_condition(Readings& readings, Range span);
    bool has_rounds_left();
    template <class Operation>
    void compute(Operation operation);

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
            world_.review_work(!subject_.empty());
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
    [[nodiscard]] bool holds() const {
        return operand(Side::b).kind() == Value::Kind::truth ? operand(Side::b).number() != 0 : counts_as_true();
    }
    [[nodiscard]] bool counts_as_true() const;
    [[nodiscard]] Object& living(Side side, Value::Kind kind) const {
        const Value& value = operand(side);
        if (value.kind() != kind || !is_alive(value)) [[unlikely]]
            fail_operand(side, kind == Value::Kind::set ? "a set" : "an element");
        return value.object();
    }
    [[nodiscard]] Object& element(Side side) const { return noted(living(side, Value::Kind::element)); }
    [[nodiscard]] ModelSet& set(Side side) const { return noted(*living(side, Value::Kind::set).set); }
    template <class Watched>
    Watched& noted(Watched& thing) const {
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
    [[nodiscard]] std::string subject() const { return subject_.empty() ? actor_.name() : std::string{subject_}; }
    [[nodiscard]] std::string quote(Side side) const;
    [[noreturn]] void fail(std::string_view message) const;
    [[noreturn]] void fail_operand(Side side, std::string_view wanted) const;
    [[noreturn]] void fail_fit(const Value& value, Type type, const std::string& name) const;
    [[noreturn]] void fail_no_member(const Object& owner) const;
    [[noreturn]] void fail_delay(double delay) const;

    // arithmetic.cpp
    [[nodiscard]] Value arithmetic();
    [[nodiscard]] double checked_outcome(double a, double b) const;
    [[nodiscard]] Value join();
    void doubt_join();
    [[nodiscard]] bool compare() const;
    [[nodiscard]] bool same() const;
    [[nodiscard]] Value apply_function() const;
    [[nodiscard]] double function_outcome() const;

    // clock.cpp
    [[nodiscard]] bool is_moving(const Value& value) const {
        return readings_ != nullptr && value.kind() == Value::Kind::number && value.course() != 0;
    }
    [[nodiscard]] Course course_of(const Value& value) const;
    [[nodiscard]] Value on_course(double number, const Course& course) const;
    [[nodiscard]] Value time_since(Time origin) const;
    [[nodiscard]] Value arithmetic_on_clock() const;
    [[nodiscard]] Value function_on_clock() const;
    [[nodiscard]] bool compare_on_clock(Op op, const Value& left, const Value& right) const;
    void set_alarm(const Value& left, const Value& right) const;
    /// For a use that needs one number.
    double settled(const Value& value) const;  // NOLINT(modernize-use-nodiscard): it also notes that use.
    [[nodiscard]] double whole_part(const Value& value, Range possible) const;
    [[nodiscard]] std::size_t fork(std::size_t ways) const;
    [[nodiscard]] bool may_be_over(Readings& readings, Range span, std::size_t& effort);
    [[nodiscard]] bool is_over_at(Readings& readings, Time time);

    // elements.cpp
    void create();
    Pause destroy();
    Pause finish(Object& object);
    void control();
    [[nodiscard]] Value query() const;
    [[nodiscard]] Value latest();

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
    void count_step(ModelSet& walked) const;
    [[nodiscard]] bool find_sorted();

    // use_things.cpp
    [[nodiscard]] Thing& thing(const Value& value, Span span, Sort wanted = Sort::any) const;
    [[nodiscard]] Value ask() const;
    void tell();
    [[nodiscard]] Value make();
    [[nodiscard]] std::size_t place_in(const Thing& list, std::span<const Value> indices) const;
    [[nodiscard]] Value get_item() const;
    void set_item();
    [[nodiscard]] Object& holder() const;
    [[nodiscard]] Value holding() const;
    void release();
    [[nodiscard]] Priority priority_in(const Value& value) const;

    // lines.cpp
    template <class Clause>
    Task<detail::Maybe<detail::ResultOf<Clause>>> served(Clause clause, const Value& limit);
    [[nodiscard]] Time time_out(const Value& limit) const;
    [[nodiscard]] double quantity_in(const Value& value) const;

    // messages.cpp
    void schedule();
    void send();
    void connect();

    // input_output.cpp
    Stream& stream();
    [[nodiscard]] double sample_family();
    [[nodiscard]] Value sample();
    [[nodiscard]] Value distribution();
    [[nodiscard]] std::string text_of(const Value& value) const;
    void write();
    void write_to();
    void doubt_early_result();
    [[nodiscard]] Value read();
    void report();

    World& world_;
    const Code& code_;
    const Instruction* instructions_;
    const char* file_;
    SimElement& actor_;
    std::string_view subject_;  // If it is no process.
    const Instruction* current_;
    const Instruction* next_;       // Where `go` goes on.
    Readings* readings_ = nullptr;  // Set while a waiting condition is computed.

    std::vector<Value> stack_;
    std::vector<Call> calls_;
    Value* frame_;
    Register frame_size_;
};

}  // namespace hawser::language
