// What a register, variable or attribute holds.
#pragma once

#include <hawser/engine/random/distribution.hpp>
#include <hawser/pdl/language/registry/builtin_object.hpp>
#include <string>
#include <tuple>

namespace hawser::language {

struct Text final : Payload {
    explicit Text(std::string given) : text(std::move(given)) {}
    std::string text;
};

struct DistributionValue final : Payload {
    DistributionValue(Distribution given, std::string as_text, bool has_periods)
        : distribution(std::move(given)), text(std::move(as_text)), by_period(has_periods) {}
    Distribution distribution;
    std::string text;
    bool by_period;
};

struct ConstructorValue final : Payload {
    explicit ConstructorValue(Constructor given) : constructor(std::move(given)) {}
    Constructor constructor;
};

class Value {
public:
    /// The order lets one comparison find the numeric kinds, and one the kinds with a payload.
    enum class Kind : std::uint32_t { number, boolean, none, element, set, text, distribution, builtin, hidden };

    union Data {
        double number;
        Object* object;
        Payload* payload;
    };
    /// A value that counts no reference to its payload.
    struct Bits {
        std::uint64_t head;
        Data data;

        [[nodiscard]] Kind kind() const { return static_cast<Kind>(static_cast<std::uint32_t>(head)); }
        [[nodiscard]] bool is_constant_number() const { return head == static_cast<std::uint64_t>(Kind::number); }
    };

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

    /// `dependence` is for a waiting condition: see Evaluation::dependences. 0 means that the clock has no effect.
    static Value number(double value, std::uint32_t dependence = 0) {
        return {Kind::number, dependence, {.number = value}};
    }
    static Value boolean(bool holds) { return {Kind::boolean, 0, {.number = holds ? 1.0 : 0.0}}; }
    static Value reference(Kind kind, Object& object, std::uint32_t generation) {
        return {kind, generation, {.object = &object}};
    }
    static Value holding(Kind kind, std::unique_ptr<Payload> payload) {
        return {kind, 0, {.payload = payload.release()}};
    }
    static Value text(std::string text) { return holding(Kind::text, std::make_unique<Text>(std::move(text))); }

    [[nodiscard]] Kind kind() const { return static_cast<Kind>(static_cast<std::uint32_t>(head_)); }
    /// True and False count as 1 and 0.
    [[nodiscard]] bool is_numeric() const { return kind() <= Kind::boolean; }
    /// A number that does not depend on the clock.
    [[nodiscard]] bool is_constant_number() const { return head_ == static_cast<std::uint64_t>(Kind::number); }
    [[nodiscard]] bool is_reference() const { return kind() == Kind::element || kind() == Kind::set; }
    [[nodiscard]] bool has_payload() const { return kind() >= Kind::text; }

    // Each of these needs the right kind.
    [[nodiscard]] double number() const { return data_.number; }
    [[nodiscard]] std::uint32_t dependence() const { return tag(); }
    [[nodiscard]] Object& object() const { return *data_.object; }
    /// The generation of its Object that the reference was made for.
    [[nodiscard]] std::uint32_t generation() const { return tag(); }
    template <class Held>
    [[nodiscard]] Held& as() const {
        return static_cast<Held&>(*data_.payload);
    }
    [[nodiscard]] const std::string& text() const { return as<Text>().text; }

    [[nodiscard]] Bits bits() const { return {head_, data_}; }
    /// Neither the old value nor the new one may have a payload.
    void overwrite(Bits bits) {
        head_ = bits.head;
        data_ = bits.data;
    }

private:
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

/// The value as `Write` and the trace show it.
[[nodiscard]] std::string to_string(const Value& value);
/// What `=` means in PDL.
[[nodiscard]] bool equal(const Value& a, const Value& b);
/// A key that can be sorted, and is the same just for values that are `equal`. It keeps no object alive.
using Identity = std::tuple<Value::Kind, double, std::uintptr_t, std::string>;
[[nodiscard]] Identity identity_of(const Value& value);
/// "the number 3", "Job.4"
[[nodiscard]] std::string describe(const Value& value);

}  // namespace hawser::language
