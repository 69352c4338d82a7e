#include <hawser/engine/text/file.hpp>
#include <hawser/pdl.hpp>
#include <sstream>
#include "support/checks.hpp"

using namespace std::string_view_literals;

TEST_CASE("each encoding gives the same text" * doctest::skip(!HAWSER_HAS_CODE_PAGES)) {
    for (const std::string_view bytes :
         {"a\xE2\x82\xAC\xF0\x9F\x9A\xA2"sv, "\xFF\xFE\x61\0\xAC\x20\x3D\xD8\xA2\xDE"sv,
          "\0a\x20\xAC\xD8\x3D\xDE\xA2"sv, "\xFF\xFE\0\0a\0\0\0\xAC\x20\0\0\xA2\xF6\x01\0"sv,
          "\0\0\xFE\xFF\0\0\0a\0\0\x20\xAC\0\x01\xF6\xA2"sv}) {
        CHECK(hawser::text::decode(bytes, "file") == "a\u20AC\U0001F6A2");
    }
    CHECK(hawser::text::decode("\x80\x8A\x93\x9F\xE9", "file") == "\u20AC\u0160\u201C\u0178\u00E9");
    // Half a unit, half a pair, bytes that are no text, and a mark of UTF-8 on something else.
    for (const std::string_view bytes : {"\xFF\xFE\x61"sv, "\xFF\xFE\x3D\xD8"sv, "ab\0\x81"sv, "\xEF\xBB\xBF\xE9"sv}) {
        CHECK_THROWS_AS(static_cast<void>(hawser::text::decode(bytes, "file")), hawser::InputError);
    }
}

TEST_CASE("a few accents in English text stay what they are, and all files find their code page" *
          doctest::skip(!HAWSER_HAS_CODE_PAGES)) {
    const std::string english = "// The ship waits for the tide, and then for the berth and the crane of ";
    CHECK(hawser::text::decode(english + "Nuñez", "file") == english + "Nuñez");
    CHECK(hawser::text::decode(english + "Nu\xF1"
                                         "ez",
                               "file") == english + "Nuñez");
    if (HAWSER_HAS_UCHARDET)
        CHECK(hawser::text::decode(english + "\xCA\xE0\xEF\xE8\xF2\xE0\xED \xD1\xEE\xEA\xEE\xEB\xEE\xE2", "file") ==
              english + "Капитан Соколов");
}

TEST_CASE("any name stays one string in a Chrome trace") {
    std::ostringstream out;
    hawser::make_trace_writer(out, hawser::TraceFormat::chrome)
        ->record({1.5, {}, "a\"\\\n\xE9z\u20AC", hawser::Action::create, ""});
    CHECK(out.str() == support::Has{"{\"name\":\"a\\\"\\\\\\n\uFFFDz\u20AC\"}"});
    CHECK(out.str() == support::Has{"\"ts\":1500000}"});
}
