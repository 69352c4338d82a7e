// Why a process was interrupted or resumed: a value of the model's own type.
#pragma once

#include <hawser/engine/text/format.hpp>
#include <memory>
#include <string>
#include <typeinfo>
#include <utility>

namespace hawser {

namespace detail {

class AnyCause {
public:
    virtual ~AnyCause() = default;
    [[nodiscard]] virtual std::string text() const = 0;
};

template <class T>
class CauseOf final : public AnyCause {
public:
    explicit CauseOf(T given) : value(std::move(given)) {}
    [[nodiscard]] std::string text() const override { return describe_value(value).value_or(class_name(typeid(T))); }

    T value;
};

using Cause = std::shared_ptr<const AnyCause>;

struct Because {
    explicit Because(Cause given) : cause(std::move(given)) {}
    Cause cause;
};

}  // namespace detail

/// As in `crane.interrupt(because(Storm{9}))`. The crane then finds it with `wait_cause<Storm>()`.
template <class T>
detail::Because because(T cause) {
    return detail::Because{std::make_shared<const detail::CauseOf<T>>(std::move(cause))};
}

}  // namespace hawser
