// Records a model's own picture for the replay: its background, and a sprite for each element that has a place.
#pragma once

#include <functional>
#include <hawser/studies/experiment/recording.hpp>
#include <unordered_map>

namespace hawser::language {

class Object;

struct Point {
    double x;
    double y;
};

struct Appearance {
    Scene::Look look = Scene::Look::vehicle;
    double length = 0;  ///< 0 is a size that suits the picture.
    double width = 0;
    std::string colour{};
    std::string label{};
};

class Picture {
public:
    static constexpr std::size_t most_shapes = 10'000;

    void draw(Scene::Shape shape) { background_.push_back(std::move(shape)); }
    void add_pose(const Object& element, Time time, Point at, bool is_moving);
    void change_appearance(const Object& element, const std::function<void(Appearance&)>& change);
    void remove(const Object& element);
    /// Drops all poses so far.
    void restart(Time now);
    /// Scales the picture to the scene's width.
    void put_above(Scene& scene, Time end);

private:
    static constexpr std::size_t most_poses = 200'000;

    /// A sprite has one appearance, so a change of appearance begins another sprite.
    struct Track {
        std::size_t order;
        std::string name;
        Appearance appearance{};
        double heading = 0;  ///< At the first pose.
        std::vector<Scene::Pose> poses{};
    };

    Track& track_of(const Object& element);
    void end_sprite(Track& track);
    [[nodiscard]] Scene::Box bounds() const;

    std::vector<Scene::Shape> background_;
    std::unordered_map<const Object*, Track> tracks_;
    std::vector<std::pair<std::size_t, Scene::Sprite>> sprites_;  // Each with the order of its element.
    std::size_t elements_ = 0;
    std::size_t poses_ = 0;
    Time from_ = 0;
    Time until_ = forever;
};

}  // namespace hawser::language
