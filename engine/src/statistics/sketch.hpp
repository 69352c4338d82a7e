// Percentiles in bounded memory: weights in buckets that are each under 0.8% wide.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>

namespace hawser::detail {

class Sketch {
public:
    void add(double value, double weight);
    /// The smallest value with at least `share` of the weight at or below it. 0 without any weight.
    [[nodiscard]] double quantile(double share) const;

private:
    struct Bucket {
        double weight = 0;
        double least = 0;
        double most = 0;
    };
    static constexpr unsigned bucket_bits = 7;
    using Octave = std::array<Bucket, std::size_t{1} << bucket_bits>;

    std::map<std::uint64_t, Octave> octaves_;  // By sign and exponent, of which there are 4096.
    double total_ = 0;
};

}  // namespace hawser::detail
