// PlaceAt, MoveTo and an element's position, and the words that draw the replay's picture.
#include <fmt/ranges.h>
#include "language/builtins/builtins.hpp"
#include "language/run/time_out.hpp"

namespace hawser::language {

namespace {

/// A timer that moves the element while it runs, so that whatever holds or ends the wait also stops the element.
class Movement : public detail::ClauseBase {
public:
    Movement(World& world, Object& element, Point goal, Time duration)
        : world_(&world), element_(element.as_element()), goal_(goal), left_(duration),
          timer_(detail::Sleep{duration, {}}) {}

    [[nodiscard]] bool over() const { return timer_.over(); }
    void begin(detail::Wait& wait) {
        timer_.begin(wait);
        arrival_ = world_->kernel.now + left_;
        world_->positions.set_out(element_.object(), goal_, arrival_);
    }
    void end() {
        timer_.end();
        left_ = std::max(0.0, arrival_ - world_->kernel.now);
        if (is_alive(element_)) world_->positions.halt(element_.object());
    }
    void complete() const {}
    [[nodiscard]] std::string describe(detail::Wording /*wording*/) const {
        return fmt::format("its arrival at ({}, {})", format_number(goal_.x), format_number(goal_.y));
    }

private:
    World* world_;
    Value element_;
    Point goal_;
    Time left_;
    Time arrival_ = 0;
    detail::Timer timer_;
};

/// The arguments at `first` and behind it.
Point point_in(const Context& ctx, std::size_t first) {
    constexpr double farthest = 1e15;
    const Point point{ctx.listed_number(ctx.operands()[first]), ctx.listed_number(ctx.operands()[first + 1])};
    if (!(std::abs(point.x) <= farthest && std::abs(point.y) <= farthest)) {
        ctx.fail("({}, {}) is no place; give numbers from -1e15 to 1e15", format_number(point.x),
                 format_number(point.y));
    }
    return point;
}

void trace_move(const Context& ctx, const Object& element, Point to, std::optional<Time> arrival) {
    if (ctx.world.kernel.tracer == nullptr) return;
    const std::string place = fmt::format("({}, {})", format_number(to.x), format_number(to.y));
    detail::Control::trace(*element.element, Action::move, {.object = place, .time = arrival}, ctx.site());
}

void place_at(Context& ctx) {
    ctx.spend(cost_of_updating);
    Object& element = ctx.element(Side::b);
    ctx.world.positions.place(element, point_in(ctx, 1));
    trace_move(ctx, element, point_in(ctx, 1), {});
}

Process move_to(Context& ctx) {
    const Point goal = point_in(ctx, 0);
    const Time duration = ctx.listed_number(ctx.operands().back());
    if (!(duration >= 0 && duration < forever))
        ctx.fail("a move cannot take a time of {}; give a finite time of 0 or more", format_number(duration));
    Object& mover = ctx.world.objects.of(ctx.actor);
    trace_move(ctx, mover, goal, ctx.world.kernel.now + duration);
    Movement movement{ctx.world, mover, goal, duration};
    const bool has_arrived = co_await await_clause(ctx, std::move(movement), time_out_of(ctx));
    ctx.result() = Value::boolean(has_arrived);
}

template <class Meaning>
using Names = std::initializer_list<std::pair<std::string_view, Meaning>>;

template <class Meaning>
Meaning meaning_of(const Context& ctx, const Value& given, std::string_view kind, Names<Meaning> names,
                   std::string_view others = {}) {
    const std::string word = text::lower(ctx.text(given));
    std::vector<std::string_view> known;
    for (const auto& [name, meaning] : names) {
        if (name == word) return meaning;
        known.push_back(name);
    }
    ctx.fail("\"{}\" is no {}; choose from {}{}", text::excerpt(word), kind, fmt::join(known, ", "), others);
}

std::string colour_in(const Context& ctx, const Value& given) {
    std::string code = text::lower(ctx.text(given));
    if (code.size() == 7 && code[0] == '#' && code.find_first_not_of("0123456789abcdef", 1) == std::string::npos)
        return code;
    const Names<const char*> colours{
        {"black", "#17242f"},  {"grey", "#a9b6c1"},   {"gray", "#a9b6c1"},  {"white", "#ffffff"}, {"red", "#d0453a"},
        {"orange", "#d9822b"}, {"yellow", "#efc319"}, {"green", "#35a854"}, {"blue", "#1673a6"},  {"purple", "#8d79c0"},
        {"brown", "#8a6240"},  {"water", "#d3e8f4"},  {"ground", "#eceeea"}};
    return meaning_of(ctx, given, "colour", colours, ", or write it as \"#1673a6\"");
}

/// Null if the call lacks that named argument.
const Value* named_value(const Context& ctx, std::string_view name) {
    const ArgumentRange range = find_named_argument(ctx, name);
    return range.count > 0 ? &ctx.operands()[range.first] : nullptr;
}

std::optional<std::string> colour_of_call(const Context& ctx) {
    for (const char* const name : {"Colour", "Color"}) {
        if (const Value* const given = named_value(ctx, name)) return colour_in(ctx, *given);
    }
    return std::nullopt;
}

std::optional<std::string> label_of_call(const Context& ctx) {
    const Value* const given = named_value(ctx, "Label");
    return given != nullptr ? std::optional{text::excerpt(ctx.text(*given))} : std::nullopt;
}

// The arguments are checked also in a run that records nothing.
void show_as(Context& ctx) {
    using enum Scene::Look;
    std::optional<Scene::Look> look;
    if (ctx.positional_arguments().size() > 1) {
        look = meaning_of<Scene::Look>(
            ctx, ctx.operands()[1], "shape of an element",
            {{"box", box}, {"circle", circle}, {"vehicle", vehicle}, {"ship", ship}, {"train", train}});
    }
    const ArgumentRange sizes = find_named_argument(ctx, "Size");
    const Point size = sizes.count > 0 ? point_in(ctx, sizes.first) : Point{1, 1};
    if (size.x <= 0 || size.y <= 0) ctx.fail("Size needs a length and a width above 0");
    const std::optional<std::string> colour = colour_of_call(ctx);
    const std::optional<std::string> words = label_of_call(ctx);
    ctx.world.positions.change_appearance(ctx.element(Side::b), [&](Appearance& own) {
        own.look = look.value_or(own.look);
        if (sizes.count > 0) std::tie(own.length, own.width) = std::pair{size.x, size.y};
        own.colour = colour.value_or(own.colour);
        own.label = words.value_or(own.label);
    });
}

void draw_shape(Context& ctx) {
    using enum Scene::Look;
    const auto look = meaning_of<Scene::Look>(ctx, ctx.operands().front(), "shape of the background",
                                              {{"box", box}, {"circle", circle}, {"line", line}, {"text", label}});
    if (ctx.positional_arguments().size() != (look == label ? 3 : 5))
        ctx.fail(R"(a shape takes two points, as in Draw("box", 0, 0, 40, 10), and a text takes one)");
    if (++ctx.world.shapes_drawn > Picture::most_shapes)
        ctx.fail("the background has 10,000 shapes, which is the limit; for what changes, give an element a place");
    const Point from = point_in(ctx, 1);
    const Point to = look == label ? from : point_in(ctx, 3);
    Scene::Box place{from.x, from.y, to.x - from.x, to.y - from.y};
    if (look != line)
        place = {std::min(from.x, to.x), std::min(from.y, to.y), std::abs(place.width), std::abs(place.height)};
    Scene::Shape shape{look, place, label_of_call(ctx).value_or(""), colour_of_call(ctx).value_or("")};
    if (ctx.world.positions.picture) ctx.world.positions.picture->draw(std::move(shape));
}

}  // namespace

void add_movement(Registry& registry) {
    using enum TypeId;
    constexpr Effects changes = Effects::changes;
    registry.add(element, "PlaceAt", {nothing, {number, number}, 0, "{0}(x, y)"}, changes, Op::picture, place_at);
    registry.add_wait("MoveTo", {nothing, {number, number, number}, 0, "{0}(x, y, time)"}, Op::move_to, move_to);
    for (const auto& [name, axis] : {std::pair{"PositionX", &Point::x}, {"PositionY", &Point::y}}) {
        registry.add(element, name, {number}, Effects::reads_clock, Op::picture,
                     giving([along = axis](const Context& ctx) {
                         return value_along(ctx, ctx.world.positions.coordinate(ctx.element(Side::b), along));
                     }));
    }

    const std::vector<NamedArgument> style{{{nothing, {text}, 0, "Colour(\"red\")"}, "Colour"},
                                           {{nothing, {text}, 0, "Color(\"red\")"}, "Color"},
                                           {{nothing, {any}, 0, "Label(\"Quay\")"}, "Label"}};
    Builtin draw{{nothing, {text, number, number, number, number}, 2, "{0}(\"box\", 0, 0, 40, 10, Colour(\"blue\"))"},
                 nothing,
                 "Draw",
                 changes,
                 Op::picture,
                 draw_shape};
    draw.named_arguments = style;
    registry.add(std::move(draw));
    Builtin show{{nothing, {text}, 1, "{0}(\"ship\", Size(200, 30), Colour(\"red\"))"},
                 element,
                 "ShowAs",
                 changes,
                 Op::picture,
                 show_as};
    show.named_arguments = style;
    show.named_arguments.push_back({{nothing, {number, number}, 0, "Size(length, width)"}, "Size"});
    registry.add(std::move(show));
}

}  // namespace hawser::language
