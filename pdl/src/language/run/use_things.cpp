// The instructions on things that take no time.

#include <algorithm>
#include <cmath>
#include "language/run/interpreter.hpp"

namespace hawser::language {

Thing& Interpreter::thing(const Value& value, Span span, Sort wanted) const {
    if (value.kind() == Value::Kind::thing && (wanted == Sort::any || value.as<Thing>().sort == wanted)) {
        if (readings_ != nullptr) note(value.as<Thing>().watched());
        return value.as<Thing>();
    }
    const std::string name = code_.source.quote(span);
    if (value.kind() == Value::Kind::none)
        fail(fmt::format("{} is empty (None); give it a value first, or a size where it is declared", name));
    fail(fmt::format("{} is {}, but {} is needed", name, in_words(value),
                     wanted == Sort::any ? "a resource, level, statistic, array or port" : code_.describe({wanted})));
}

Value Interpreter::ask() const {
    const Thing& asked = thing(operand(Side::b), written().b);
    const auto word = static_cast<Word>(current_->index);
    if (word == Word::percentile) static_cast<void>(number(Side::c));
    if (auto answer = asked.ask(word, word == Word::percentile ? settled(operand(Side::c)) : 0))
        return std::move(*answer);
    fail(fmt::format("{} is {}, so {} has no value", quote(Side::b), asked.in_words(),
                     code_.source.quote(written().whole)));
}

void Interpreter::tell() {
    spend(cost_of_telling);
    Thing& told = thing(operand(Side::b), written().b);
    if (told.tell(static_cast<Word>(current_->index), number(Side::c))) return;
    fail(fmt::format("{} is {}, so {} cannot be done", quote(Side::b), told.in_words(),
                     code_.source.quote(written().whole)));
}

Value Interpreter::make() {
    const auto count = static_cast<std::size_t>(result().number());
    std::vector<double> sizes;
    for (const Value& size : operands().first(count)) sizes.push_back(listed_number(size));
    Value made = world_.inventory.make(current_->index, frame_[0].object(), sizes, operands().subspan(count));
    constexpr std::size_t cost = 200;
    const bool is_array = made.kind() == Value::Kind::thing && made.as<Thing>().sort == Sort::array;
    const std::size_t items = is_array ? made.as<Thing>().items().size() : 0;
    spend(cost + (code_.origins[current_->index].type.item >= Sort::set ? items * cost : items / 4));
    return made;
}

std::size_t Interpreter::place_in(const Thing& list, std::span<const Value> indices) const {
    const auto* const array =
        current_->index == 0 && list.sort == Sort::array ? static_cast<const ArrayThing*>(&list) : nullptr;
    const std::size_t columns = array != nullptr ? array->columns : 0;
    if (indices.size() != (columns > 0 ? 2U : 1U))
        fail(fmt::format("write {}({})", list.origin.name, columns > 0 ? "Row, Column" : "I"));
    std::size_t place = 0;
    for (const Value& given : indices) {
        const std::size_t size =
            &given == indices.data() ? list.items().size() / std::max<std::size_t>(columns, 1) : columns;
        double index = listed_number(given);
        if (is_moving(given))
            index = readings_->sweeps ? whole_part(given, {1, static_cast<double>(size)}) : settled(given);
        if (!(index >= 1 && index <= static_cast<double>(size)) || index != std::floor(index)) {
            fail(fmt::format("{} has no item {}; its items are counted in whole numbers from 1 to {}{}",
                             list.origin.name, format_number(index), size,
                             index != std::floor(index) ? ", so use Round, div or UniformInt" : ""));
        }
        place = (place * size) + static_cast<std::size_t>(index) - 1;
    }
    return place;
}

Value Interpreter::get_item() const {
    const Thing& list = thing(operand(Side::b), written().b);
    return list.items()[place_in(list, operands().subspan(1))];
}

void Interpreter::set_item() {
    auto& array = static_cast<ArrayThing&>(thing(operand(Side::b), written().b, Sort::array));
    const std::size_t place = place_in(array, operands().subspan(1, operands().size() - 2));
    require_fit(operands().back(), array.origin.type.item_type(), array.origin.name);
    array.set(place, operands().back());
}

// A claim belongs to the process that made it, also in another element's method.
Object& Interpreter::holder() const {
    if (current_->index != 0) return element(Side::b);
    return subject_.empty() || !is_alive(frame_[0]) ? world_.object_of(actor_) : frame_[0].object();
}

Value Interpreter::holding() const {
    const Thing& resource = thing(operand(Side::c), written().c, Sort::resource);
    double quantity = 0;
    for (const Holding& held : holder().holdings) {
        if (&held.resource.as<Thing>() == &resource && held.claim.held()) quantity += held.claim.quantity();
    }
    return Value::number(quantity);
}

void Interpreter::release() {
    const Thing& resource = thing(operands()[1], written().whole, Sort::resource);
    Object& owner = holder();
    const auto is_it = [&](const Holding& held) { return equal(held.resource, operands()[1]); };
    if (std::ranges::none_of(owner.holdings, is_it)) {
        fail(
            fmt::format("{0} holds nothing of {1}; Claim it first, or name the one that has, as in MyShip.Release({2})",
                        owner.element->name(), resource.name, resource.origin.name));
    }
    const bool is_part = operands().size() > 2;
    double left = is_part ? quantity_in(operands()[2]) : forever;
    const double rounding = 1e-9 * (is_part ? left : 0);
    for (Holding& held : owner.holdings) {
        if (!is_it(held) || left <= rounding) continue;
        const double part = std::min(left, held.claim.quantity());
        if (held.claim.quantity() - part > rounding) {
            held.claim.release_part(part, site());
        } else {
            held.claim.release(site());
            held.resource = {};
        }
        left -= part;
    }
    std::erase_if(owner.holdings, [](const Holding& held) { return held.resource.kind() == Value::Kind::none; });
    if (is_part && left > rounding)
        fail(fmt::format("this is more than is held of {0}; Release({0}) gives back all", resource.origin.name));
}

Priority Interpreter::priority_in(const Value& value) const {
    constexpr double most = 30'000;
    const double number = listed_number(value);
    if (std::abs(number) <= most && number == std::floor(number)) return Priority{static_cast<int>(number)};
    fail(fmt::format("a priority is a whole number from -30000 to 30000, and lower goes first; this is {}",
                     format_number(number)));
}

}  // namespace hawser::language
