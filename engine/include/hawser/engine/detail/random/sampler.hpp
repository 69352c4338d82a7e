// Sampler, the implementation behind a Distribution, and the table of named distribution families.
#pragma once

#include <cstddef>
#include <hawser/engine/base/time.hpp>
#include <hawser/engine/detail/random/generator.hpp>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace hawser {
class Distribution;
class Stream;
}  // namespace hawser

namespace hawser::detail {

struct MeanAndRange {
    double mean;
    double least;
    double most;
};

class Sampler {
public:
    explicit Sampler(MeanAndRange given) : moments(given) {}
    virtual ~Sampler() = default;
    virtual double sample(Stream& stream, Time now) const = 0;

    [[nodiscard]] virtual bool skips_periods() const { return false; }

    template <class Kind, class Made = Distribution, class... Args>
    static Made make(Args&&... args) {
        return Made{std::make_shared<const Kind>(std::forward<Args>(args)...)};
    }

    static auto& state_of(auto& stream) { return *stream.state_; }

    MeanAndRange moments;

protected:
    static Generator& generator(auto& stream) { return stream.state_->generator; }
};

using Parameters = std::span<const double>;

struct Family {
    std::string_view name;
    std::string_view parameters;  ///< The parameters' names, for errors.
    std::size_t count;
    std::size_t optional;  ///< The number of further parameters, given all or none.
    double (*sample)(Stream&, Parameters);
    MeanAndRange (*moments)(Parameters);

    [[nodiscard]] bool takes(std::size_t given) const { return given == count || given == count + optional; }
    [[nodiscard]] Distribution with(std::vector<double> given) const;
};

/// Letter case, underscores, hyphens and spaces do not matter in the name.
[[nodiscard]] const Family* find_family(std::string_view name);
[[nodiscard]] std::string plain_family_name(std::string_view name);
[[nodiscard]] std::vector<std::string> distribution_names();

}  // namespace hawser::detail
