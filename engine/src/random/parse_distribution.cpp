// Distributions from text:
//   distribution = number | name "(" item {"," item} ")"
//   item         = number | number ":" distribution | "cycle" ":" number
#include <fmt/format.h>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/detail/random/sampler.hpp>
#include <hawser/engine/random/distribution.hpp>
#include <hawser/engine/text/strings.hpp>

namespace hawser {

namespace {

constexpr int deepest_nesting = 8;
constexpr std::size_t longest_text = 1U << 20U;

class Parser {
public:
    explicit Parser(std::string_view text) : rest_(text) {}

    Distribution whole() {
        Distribution result = distribution(1);
        if (!text::trim(rest_).empty()) expected("nothing more");
        return result;
    }

private:
    [[noreturn]] void expected(std::string_view what, std::string_view found = {}) const {
        if (found.empty()) found = text::trim(rest_);
        throw InputError(fmt::format("expected {}, but found {}", what,
                                     found.empty() ? "the end" : '"' + text::excerpt(found) + '"'));
    }

    bool accept(char mark) {
        rest_ = text::trim(rest_);
        if (!rest_.starts_with(mark)) return false;
        rest_.remove_prefix(1);
        return true;
    }

    void expect(char mark, std::string_view what) {
        if (!accept(mark)) expected(what);
    }

    std::string_view word() {
        const std::string_view found = rest_.substr(0, rest_.find_first_of("(),:"));
        rest_.remove_prefix(found.size());
        return text::trim(found);
    }

    [[nodiscard]] double to_number(std::string_view found, std::string_view what = "a number") const {
        const std::optional<double> value = text::to_number(found);
        if (!value) expected(what, found);
        return *value;
    }

    Distribution distribution(int depth) {
        if (depth > deepest_nesting)
            throw InputError(fmt::format("distributions nest {} deep at most", deepest_nesting));
        const std::string_view name = word();
        if (!accept('(')) {
            return Distribution::constant(to_number(name, "a number or a distribution, such as normal(60, 5)"));
        }
        const std::string plain = detail::plain_family_name(name);
        const auto number = [this] { return to_number(word()); };
        if (plain == "discrete") return Distribution::discrete(rows(number, nullptr));
        if (plain == "tabulated") return Distribution::tabulated(rows(number, nullptr));
        Time cycle = forever;
        if (plain == "arrivalrate") {
            const Distribution::Table rates = rows(number, &cycle);
            return Distribution::arrival_rate(rates, cycle);
        }
        if (plain == "byperiod") {
            auto periods = rows([this, depth] { return distribution(depth + 1); }, &cycle);
            return Distribution::by_period(std::move(periods), cycle);
        }
        const detail::Family* const family = detail::find_family(name);
        if (family == nullptr) {
            throw InputError(fmt::format("there is no distribution \"{}\"; {}", text::excerpt(name),
                                         text::suggestion(name, detail::distribution_names())));
        }
        std::vector<double> parameters{number()};
        while (accept(',')) parameters.push_back(number());
        expect(')', "a comma or a closing bracket");
        return family->with(std::move(parameters));
    }

    template <class Read>
    std::vector<std::pair<double, std::invoke_result_t<Read>>> rows(Read read, Time* cycle) {
        std::vector<std::pair<double, std::invoke_result_t<Read>>> table;
        for (bool more = true; more; more = accept(',')) {
            const std::string_view key = word();
            expect(':', "pairs such as 1: 0.2, with a colon");
            if (cycle != nullptr && text::lower(key) == "cycle") {
                *cycle = to_number(word());
            } else {
                const double value = to_number(key);
                table.emplace_back(value, read());
            }
        }
        expect(')', "a comma or a closing bracket");
        return table;
    }

    std::string_view rest_;
};

}  // namespace

Distribution Distribution::parse(std::string_view text) {
    if (text.size() > longest_text) throw InputError("the text of a distribution is limited to 1 MB");
    return Parser{text}.whole();
}

}  // namespace hawser
