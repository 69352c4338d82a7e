// What a register, variable or attribute holds.
#pragma once

#include <hawser/engine/detail/memory/intrusive_list.hpp>
#include <hawser/engine/random/distribution.hpp>
#include <string>

namespace hawser::language {

class Object;

/// What is too large for a Value. Values count their references to it, within one simulation and so one thread.
class Payload : detail::Pinned {
public:
    virtual ~Payload() = default;

private:
    friend class Value;
    std::size_t references_ = 1;
};

struct Text final : Payload {
    explicit Text(std::string given) : text(std::move(given)) {}
    std::string text;
};

struct Chance final : Payload {
    Chance(Distribution given, std::string as_text, bool has_periods)
        : distribution(std::move(given)), text(std::move(as_text)), by_period(has_periods) {}
    Distribution distribution;
    std::string text;
    bool by_period;
};

class Value {
public:
    enum class Kind : std::uint32_t { number, truth, none, element, set, text, distribution, thing, hidden };

    Value() = default;
    Value(const Value& other) : head_(other.head_), data_(other.data_) { retain(); }
    Value(Value&& other) noexcept : head_(std::exchange(other.head_, no_head)), data_(other.data_) {}
    Value& operator=(const Value& other) {  // NOLINT(bugprone-unhandled-self-assignment): it retains first.
        other.retain();
        replace(other.head_, other.data_);
        return *this;
    }
    Value& operator=(Value&& other) noexcept {
        replace(std::exchange(other.head_, no_head), other.data_);
        return *this;
    }
    ~Value() { replace(no_head, {}); }

    /// `course` tells a waiting condition how the number moves with the clock: see Readings. 0 is not at all.
    static Value number(double value, std::uint32_t course = 0) { return {Kind::number, course, {.number = value}}; }
    static Value truth(bool holds) { return {Kind::truth, 0, {.number = holds ? 1.0 : 0.0}}; }
    static Value reference(Kind kind, Object& object, std::uint32_t life) { return {kind, life, {.object = &object}}; }
    static Value holding(Kind kind, std::unique_ptr<Payload> payload) {
        return {kind, 0, {.payload = payload.release()}};
    }
    static Value text(std::string text) { return holding(Kind::text, std::make_unique<Text>(std::move(text))); }

    [[nodiscard]] Kind kind() const { return static_cast<Kind>(static_cast<std::uint32_t>(head_)); }
    /// True and False count as 1 and 0.
    [[nodiscard]] bool is_numeric() const { return kind() <= Kind::truth; }
    /// A number that does not move with the clock.
    [[nodiscard]] bool is_still_number() const { return head_ == static_cast<std::uint64_t>(Kind::number); }
    [[nodiscard]] bool is_reference() const { return kind() == Kind::element || kind() == Kind::set; }
    [[nodiscard]] bool has_payload() const { return kind() >= Kind::text; }

    // Each of these needs the right kind.
    [[nodiscard]] double number() const { return data_.number; }
    [[nodiscard]] std::uint32_t course() const { return tag(); }
    [[nodiscard]] Object& object() const { return *data_.object; }
    /// Which of its object's lives it refers to.
    [[nodiscard]] std::uint32_t life() const { return tag(); }
    template <class Held>
    [[nodiscard]] Held& as() const {
        return static_cast<Held&>(*data_.payload);
    }
    [[nodiscard]] const std::string& text() const { return as<Text>().text; }

private:
    union Data {
        double number;
        Object* object;
        Payload* payload;
    };

    static constexpr auto no_head = static_cast<std::uint64_t>(Kind::none);
    static constexpr unsigned tag_shift = 32;

    Value(Kind kind, std::uint32_t tag, Data data)
        : head_(static_cast<std::uint64_t>(kind) | (std::uint64_t{tag} << tag_shift)), data_(data) {}

    [[nodiscard]] std::uint32_t tag() const { return static_cast<std::uint32_t>(head_ >> tag_shift); }
    void retain() const {
        if (has_payload()) [[unlikely]]
            ++data_.payload->references_;
    }
    void replace(std::uint64_t head, Data data) {
        if (has_payload()) [[unlikely]]
            drop(data_.payload);
        head_ = head;
        data_ = data;
    }
    [[gnu::noinline]] static void drop(Payload* payload) {
        if (--payload->references_ == 0) delete payload;
    }

    // The kind and the tag in one word: reading as one what was written as two halves stalls the processor.
    std::uint64_t head_ = no_head;
    Data data_{};
};

/// As `Write` and the trace show it.
[[nodiscard]] std::string to_string(const Value& value);
/// As `=` has it.
[[nodiscard]] bool equal(const Value& a, const Value& b);
/// "the number 3", "Job.4"
[[nodiscard]] std::string in_words(const Value& value);

}  // namespace hawser::language
