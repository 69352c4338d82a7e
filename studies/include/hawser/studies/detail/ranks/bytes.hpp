// Serialises values for MPI ranks that have the same byte order and word size.
#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <hawser/engine/figures/figures.hpp>
#include <optional>
#include <stdexcept>
#include <tuple>
#include <type_traits>
#include <utility>

namespace hawser::detail {

/// Takes numbers, enums, plain structs of those, strings, vectors, optionals, Figures, and any class with
/// `auto fields() { return std::tie(...); }`.
class Bytes {
public:
    Bytes() = default;
    explicit Bytes(std::string text) : text_(std::move(text)) {}

    [[nodiscard]] const std::string& text() const& { return text_; }
    [[nodiscard]] std::string text() && { return std::move(text_); }
    [[nodiscard]] bool empty() const { return taken_ == text_.size(); }
    /// Keeps the memory.
    void clear() {
        text_.clear();
        taken_ = 0;
    }
    auto fields() { return std::tie(text_); }

    template <class... Values>
    void put(const Values&... values) {
        (put_one(values), ...);
    }

    template <class T>
    T take() {
        T value{};
        take_into(value);
        return value;
    }

private:
    template <class T>
    void put_one(const T& value) {
        if constexpr (requires(T& object) { object.fields(); }) {
            std::apply([this](const auto&... fields) { this->put(fields...); }, const_cast<T&>(value).fields());
        } else {
            static_assert(std::is_trivially_copyable_v<T> && !std::is_pointer_v<T>,
                          "a message holds no pointers; if it holds strings or vectors, give it "
                          "`auto fields() { return std::tie(a, b); }`");
            text_.append(reinterpret_cast<const char*>(&value), sizeof value);
        }
    }
    void put_one(const std::string& value) {
        put(value.size());
        text_ += value;
    }
    template <class T>
    void put_one(const std::vector<T>& values) {
        put(values.size());
        for (const T& value : values) put(value);
    }
    template <class T>
    void put_one(const std::optional<T>& value) {
        put(value.has_value());
        if (value) put(*value);
    }
    void put_one(const Figures& figures) {
        put(figures.all().size());
        std::size_t position = 0;
        for (const Figure& figure : figures.all())
            put(figure.name, figure.value, figures.is_observed(position++), figure.unit);
        put(figures.counts_unobserved(), figures.warnings());
    }

    const char* take_bytes(std::size_t count) {
        if (count > text_.size() - taken_)
            throw std::length_error("a message is cut short; build all its users with one definition of it");
        return text_.data() + std::exchange(taken_, taken_ + count);
    }

    template <class T>
    void take_into(T& value) {
        if constexpr (requires { value.fields(); }) {
            std::apply([this](auto&... fields) { (this->take_into(fields), ...); }, value.fields());
        } else {
            std::array<char, sizeof value> bytes{};
            std::memcpy(bytes.data(), take_bytes(sizeof value), sizeof value);
            value = std::bit_cast<T>(bytes);
        }
    }
    void take_into(std::string& value) {
        const auto size = take<std::size_t>();
        value.assign(take_bytes(size), size);
    }
    template <class T>
    void take_into(std::vector<T>& values) {
        for (auto count = take<std::size_t>(); count > 0; --count) values.push_back(take<T>());
    }
    template <class T>
    void take_into(std::optional<T>& value) {
        if (take<bool>()) value = take<T>();
    }
    void take_into(Figures& figures) {
        for (auto count = take<std::size_t>(); count > 0; --count) {
            auto name = take<std::string>();
            const auto value = take<double>();
            const auto observed = take<bool>();
            figures.add_summary(std::move(name), value, observed ? 1 : 0, take<std::string>());
        }
        if (take<bool>()) figures.count_unobserved();
        for (std::string& warning : take<std::vector<std::string>>()) figures.warn(std::move(warning));
    }

    std::string text_;
    std::size_t taken_ = 0;
};

template <class... Values>
std::string bytes_of(const Values&... values) {
    Bytes bytes;
    bytes.put(values...);
    return std::move(bytes).text();
}

}  // namespace hawser::detail
