// PlaceAt, MoveTo and the position of an element, against hand calculations; and the picture that they make.
#include <hawser/studies/experiment/recording.hpp>
#include "models.hpp"

using namespace support;

namespace {

/// The AGV goes from (-10, 4) to (30, -4) in the times 0 to 8.
std::string with_agv(const std::string& main, const std::string& move = "MoveTo(30, -4, 8)") {
    return "Agv: (SimElement)\nAgv.Process\n  PlaceAt(-10, 4)\n  " + move +
           "\n  Write(\"ends\", Now, PositionX, PositionY)\nMain\n  Agv.Create.Start\n" + main;
}
constexpr const char* look = "  Write(Now, Agv.PositionX, Agv.PositionY)\n";

hawser::Scene scene_of(std::string_view text) {
    hawser::Simulation sim;
    return hawser::Program::parse(text).record(sim).scene;
}

}  // namespace

TEST_CASE("a moving element's position is right at every moment") {
    CHECK(output(with_agv(std::string{"  Loop(3)\n    Advance(3)\n  "} + look)) ==
          "3 5 1|6 20 -2|ends 8 30 -4|9 30 -4|");
    CHECK(output("Main\n  Write(PositionX, PositionY)\n  MoveTo(0.1, 0.7, 0.3)\n  Write(PositionX = 0.1, PositionY = "
                 "0.7)\n  MoveTo(5, 5, 0)\n  Write(Now, PositionX)") == "0 0|True True|0.3 5|");
}

TEST_CASE("an interrupt stops an element on the way, and Proceed lets it go on") {
    CHECK(output(with_agv(std::string{"  Advance(2)\n  Agv.Interrupt\n  Advance(5)\n"} + look +
                          "  Agv.Proceed\n  Advance(4)\n" + look)) == "7 0 2|11 20 -2|ends 13 30 -4|");
}

TEST_CASE("whatever ends the wait leaves the element where it is") {
    CHECK(output(with_agv("  Advance(2)\n  Agv.Resume\n")) == "ends 2 0 2|");
    CHECK(output(with_agv(std::string{"  Advance(2)\n  Agv.Cancel\n  Advance(9)\n"} + look)) == "11 0 2|");
    CHECK(output(with_agv(std::string{"  Advance(2)\n  Agv.Finish\n  Advance(9)\n"} + look)) == "11 0 2|");
    CHECK(output(with_agv("", "Write(Within(4, MoveTo(30, -4, 8)))")) == "False|ends 4 10 0|");
    CHECK(output(with_agv("", "Write(Within(9, MoveTo(30, -4, 8)))")) == "True|ends 8 30 -4|");
    CHECK(output(with_agv("  Advance(2)\n  Agv.Destroy\n  Write(Agv.Create.PositionX)\n")) == "0|");
}

TEST_CASE("a lost claim pauses a move") {
    CHECK(output("Road: Resource = 1\n" +
                 with_agv("  Advance(2)\n  Preempt(Road, 1, -1)\n  Advance(5)\n  Write(Agv.PositionX)\n"
                          "  Release(Road)\n",
                          "Claim(Road)\n  MoveTo(30, -4, 8)\n  Release(Road)")) == "0|ends 13 30 -4|");
}

TEST_CASE("an element that is placed while it moves goes on to its goal") {
    CHECK(output(with_agv(std::string{"  Advance(4)\n  Agv.PlaceAt(70, 0)\n  Advance(2)\n"} + look)) ==
          "6 50 -2|ends 8 30 -4|");
}

TEST_CASE("a condition on positions ends at the very moment") {
    CHECK(output(with_agv("  Advance(until Agv.PositionX >= 2.5)\n  Write(Now)\n")) == "2.5|ends 8 30 -4|");
    CHECK(output(with_agv("  Advance(until Agv.PositionY < -3)\n  Write(Now)\n")) == "7|ends 8 30 -4|");
    // The distance to (10, 0) is |t - 4| times the root of 26.
    CHECK(output(with_agv("  Advance(until Sqrt((Agv.PositionX - 10)^2 + Agv.PositionY^2) <= Sqrt(26))\n"
                          "  Write(Round(Now * 1e6))\n")) == "3000000|ends 8 30 -4|");
    CHECK(
        output(with_agv("  Agv.Interrupt(1)\n  Agv.Proceed(4)\n  Advance(until Agv.PositionY = 2)\n  Write(Now)\n")) ==
        "5|ends 11 30 -4|");
}

TEST_CASE("a model's own names go before those of movement") {
    CHECK(output("Draw = 3\nJob: (SimElement)\n  PositionY = 7\nJob.MoveTo(Place): Method\n  Write(Place)\n"
                 "Main\n  PositionX = 5\n  Job.Create\n  Job.MoveTo(Draw)\n  Write(PositionX, Job.PositionY)") ==
          "3|5 7|");
    CHECK(output("Advance = (MoveTo)\nMain\n  MoveTo(2)\n  Write(Now)") == "2|");
    CHECK(output("Jobs: Set of Job\nJob: (SimElement)\nPositionX: Method\n  Return 4\nMain\n  Job.Create.Enter(Jobs)\n"
                 "  For Each J in Jobs with PositionX = 4\n    Write(J)") == "Job.1|");
}

TEST_CASE("mistakes in moves and pictures are named") {
    CHECK(failure("Main\n  MoveTo(1, 1, -1)") == Has{"a move cannot take a time of -1"});
    CHECK(failure("Main\n  MoveTo(1, 1, Forever)") == Has{"give a finite time"});
    CHECK(failure("Main\n  PlaceAt(Forever, 1)") == Has{"is no place"});
    CHECK(failure("Main\n  ShowAs(\"boat\")") == Has{"\"boat\" is no shape of an element; choose from box, circle"});
    CHECK(failure("Main\n  ShowAs(Colour(\"url(x)\"))") == Has{"is no colour"});
    CHECK(failure("Main\n  ShowAs(Size(0, 1))") == Has{"above 0"});
    CHECK(failure("Main\n  Draw(\"box\", 1, 1)") == Has{"a shape takes two points"});
    CHECK(failure("Main\n  Loop(10001)\n    Draw(\"text\", 1, 1)\n    Advance(1)") == Has{"10,000 shapes"});
    CHECK(refusal(with_agv("  Agv.MoveTo(1, 1, 1)")) == Has{"a process can only make itself wait"});
    CHECK(messages(with_agv("  PositionX = 3\n  Write(PositionX)\n")) == Has{"hides the element's PositionX"});
    CHECK(messages("Main\n  PositionX = 3\n  Write(PositionX)\n") == "");
    CHECK(messages(with_agv("  Advance(9)\n")) == "");
}

TEST_CASE("the replay has the picture, to scale and above the rows") {
    const hawser::Scene scene = scene_of(
        "Main\n  Draw(\"box\", 100, 50, -100, 0, Colour(\"#ABCDEF\"), Label(\"Quay\"))\n  PlaceAt(-50, 10)\n"
        "  ShowAs(\"ship\", Size(20, 5), Label(7))\n  MoveTo(-50, 30, 2)\n  ShowAs(Color(\"red\"))\n  Advance(3)");
    // 200 units take 752 of the scene's 800, with a margin of 24.
    const auto x = [](double value) { return doctest::Approx(24 + (3.76 * (value + 100))); };
    const auto y = [](double value) { return doctest::Approx(24 + (3.76 * value)); };
    REQUIRE(scene.shapes.size() == 1);
    CHECK(scene.shapes[0].box.x == x(-100));
    CHECK(scene.shapes[0].box.height == doctest::Approx(188));
    CHECK(scene.shapes[0].colour + scene.shapes[0].label == "#abcdefQuay");
    CHECK(scene.rows.at(0).box.y == doctest::Approx(188 + 48));

    REQUIRE(scene.sprites.size() == 2);
    const hawser::Scene::Sprite& moving = scene.sprites[0];
    const hawser::Scene::Sprite& red = scene.sprites[1];
    CHECK(moving.label + moving.text + moving.colour == "Main7");
    CHECK(moving.width == doctest::Approx(75.2));
    REQUIRE(moving.poses.size() == 2);
    CHECK(moving.poses[0].activity == hawser::Activity::moving);
    CHECK(moving.poses[0].x == x(-50));
    CHECK(moving.poses[1].y == y(30));
    CHECK(red.colour + red.text == "#d0453a7");
    CHECK(red.heading == doctest::Approx(std::acos(0)));
    CHECK(red.poses.back().time == 5);
}

TEST_CASE("the picture begins after the warm-up, in the middle of a move, and ends with its element") {
    const hawser::Scene scene =
        scene_of("Run.WarmUp = 2\nRun.Length = 20\n" +
                 with_agv("  Draw(\"line\", -100, 0, 100, 0)\n  Advance(6)\n  Agv.Destroy\n  Advance(9)\n"));
    REQUIRE(scene.sprites.size() == 1);
    const std::vector<hawser::Scene::Pose>& poses = scene.sprites[0].poses;
    REQUIRE(poses.size() == 2);
    CHECK(scene.from == 2);
    CHECK(poses[0].time == 2);
    CHECK(poses[0].x == doctest::Approx(400));
    CHECK(poses[1].time == 6);
    CHECK(poses[1].x == doctest::Approx(400 + (3.76 * 20)));
}
