#include "language/run/picture.hpp"
#include <algorithm>
#include <cmath>
#include "language/run/element_and_set_objects.hpp"

namespace hawser::language {

namespace {

void move_down(Scene& scene, double distance) {
    const auto move_boxes = [&](auto& items) {
        for (auto& item : items) item.box.y += distance;
    };
    move_boxes(scene.shapes);
    move_boxes(scene.gauges);
    move_boxes(scene.waves);
    move_boxes(scene.rows);
    for (Scene::Sprite& sprite : scene.sprites) {
        for (Scene::Pose& pose : sprite.poses) pose.y += distance;
    }
    scene.height += distance;
}

/// Nothing if no sprite moves.
std::optional<Time> mean_time_of_move(std::span<const Scene::Sprite> sprites) {
    Tally moves;
    for (const Scene::Sprite& sprite : sprites) {
        for (std::size_t i = 1; i < sprite.poses.size(); ++i) {
            const Time duration = sprite.poses[i].time - sprite.poses[i - 1].time;
            if (sprite.poses[i - 1].activity == Activity::moving && duration > 0) moves.add(duration);
        }
    }
    return moves.count() > 0 ? std::optional{moves.mean()} : std::nullopt;
}

}  // namespace

Picture::Track& Picture::track_of(const Object& element) {
    if (const auto known = tracks_.find(&element); known != tracks_.end()) return known->second;
    return tracks_.emplace(&element, Track{elements_++, element.element->name()}).first->second;
}

void Picture::add_pose(const Object& element, Time time, Point at, bool is_moving) {
    Track& track = track_of(element);
    std::vector<Scene::Pose>& poses = track.poses;
    // After the limit, one more pose tells where the element was going.
    if (time > until_ && (poses.empty() || poses.back().time > until_)) return;
    if (!poses.empty() && poses.back().time == time && poses.back().x == at.x && poses.back().y == at.y) {
        poses.pop_back();
    } else if (++poses_ == most_poses) {
        until_ = time;
    }
    poses.push_back({time, at.x, at.y, is_moving ? Activity::moving : Activity::idle});
}

void Picture::end_sprite(Track& track) {
    const Appearance& look = track.appearance;
    Scene::Sprite sprite{look.look, look.length, look.width, track.name, std::exchange(track.poses, {})};
    sprite.colour = look.colour;
    sprite.text = look.label;
    if (look.look != Scene::Look::box) sprite.heading = track.heading;
    for (std::size_t i = 1; i < sprite.poses.size(); ++i) {
        const Scene::Pose& from = sprite.poses[i - 1];
        const Scene::Pose& to = sprite.poses[i];
        if (to.time > from.time && (to.x != from.x || to.y != from.y))
            track.heading = std::atan2(to.y - from.y, to.x - from.x);
    }
    if (sprite.poses.size() > 1 && sprite.poses.back().time > sprite.poses.front().time)
        sprites_.emplace_back(track.order, std::move(sprite));
}

void Picture::change_appearance(const Object& element, const std::function<void(Appearance&)>& change) {
    Track& track = track_of(element);
    end_sprite(track);
    change(track.appearance);
}

void Picture::remove(const Object& element) {
    if (auto track = tracks_.extract(&element)) end_sprite(track.mapped());
}

void Picture::restart(Time now) {
    for (auto& [element, track] : tracks_) end_sprite(track);
    sprites_.clear();
    poses_ = 0;
    from_ = now;
    until_ = forever;
}

Scene::Box Picture::bounds() const {
    Point low{forever, forever};
    Point high{-forever, -forever};
    const auto include = [&](double x, double y, double reach) {
        low = {std::min(low.x, x - reach), std::min(low.y, y - reach)};
        high = {std::max(high.x, x + reach), std::max(high.y, y + reach)};
    };
    for (const Scene::Shape& shape : background_) {
        include(shape.box.x, shape.box.y, 0);
        include(shape.box.x + shape.box.width, shape.box.y + shape.box.height, 0);
    }
    for (const auto& [order, sprite] : sprites_) {
        for (const Scene::Pose& pose : sprite.poses) include(pose.x, pose.y, std::max(sprite.width, sprite.height) / 2);
    }
    return {low.x, low.y, high.x - low.x, high.y - low.y};
}

void Picture::put_above(Scene& scene, Time end) {
    for (auto& [element, track] : tracks_) end_sprite(track);
    if (sprites_.empty() && background_.empty()) return;
    constexpr double usual_width = 800;
    constexpr double margin = 24;
    if (scene.width == 0) scene.width = usual_width;
    const Scene::Box all = bounds();
    const double room = scene.width - (2 * margin);
    const double extent = std::max(all.width, all.height / 0.6);
    const double scale = extent > 0 ? room / extent : 1;
    const Point origin{((scene.width - (scale * all.width)) / 2) - (scale * all.x), margin - (scale * all.y)};
    const bool has_other_sprites = !scene.sprites.empty();
    move_down(scene, (scale * all.height) + (2 * margin));

    for (Scene::Shape& shape : background_) {
        const Scene::Box box = shape.box;
        shape.box = {origin.x + (scale * box.x), origin.y + (scale * box.y), scale * box.width, scale * box.height};
        scene.shapes.push_back(std::move(shape));
    }
    std::ranges::stable_sort(sprites_, {}, [](const auto& one) { return one.first; });
    for (auto& [order, sprite] : sprites_) {
        const bool is_square = sprite.look == Scene::Look::box || sprite.look == Scene::Look::circle;
        sprite.height = sprite.height > 0 ? scale * sprite.height : 14;
        sprite.width = sprite.width > 0 ? scale * sprite.width : sprite.height * (is_square ? 1 : 2);
        for (Scene::Pose& pose : sprite.poses)
            pose = {pose.time, origin.x + (scale * pose.x), origin.y + (scale * pose.y), pose.activity};
        scene.sprites.push_back(std::move(sprite));
    }
    scene.from = std::max(scene.from, from_);
    scene.until = std::min({scene.until, until_, end});
    if (!has_other_sprites) scene.pace = mean_time_of_move(scene.sprites).value_or(scene.pace);
}

}  // namespace hawser::language
