// Percentiles in bounded memory: weights in buckets that are each under 0.8% wide.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <map>

namespace hawser::detail {

class Sketch {
public:
    void add(double value, double weight) {
        if (weight <= 0) return;
        const std::uint64_t key = sortable(value);
        Octave& octave = octaves_[key >> mantissa_bits];
        Bucket& bucket = octave[(key >> (mantissa_bits - bucket_bits)) % octave.size()];
        bucket.least = bucket.weight == 0 ? value : std::min(bucket.least, value);
        bucket.most = bucket.weight == 0 ? value : std::max(bucket.most, value);
        bucket.weight += weight;
        total_ += weight;
    }

    /// The smallest value with at least `share` of the weight at or below it. 0 without any weight.
    [[nodiscard]] double quantile(double share) const {
        const double rounding = 1e-12 * total_;  // 7% of 100 is a little more than 7.
        double wanted = share * total_;
        double largest = 0;
        for (const auto& [exponent, octave] : octaves_) {
            for (const Bucket& bucket : octave) {
                if (bucket.weight == 0) continue;
                if (wanted <= bucket.weight)
                    return bucket.least + ((bucket.most - bucket.least) * wanted / bucket.weight);
                if (wanted <= bucket.weight + rounding) return bucket.most;
                wanted -= bucket.weight;
                largest = bucket.most;
            }
        }
        return largest;
    }

private:
    struct Bucket {
        double weight = 0;
        double least = 0;
        double most = 0;
    };
    static constexpr unsigned mantissa_bits = 52;
    static constexpr unsigned bucket_bits = 7;
    using Octave = std::array<Bucket, std::size_t{1} << bucket_bits>;

    /// The bits of a double, changed so that they sort as the numbers do.
    static std::uint64_t sortable(double value) {
        constexpr std::uint64_t sign = std::uint64_t{1} << 63U;
        const auto bits = std::bit_cast<std::uint64_t>(value + 0.0);
        return (bits & sign) != 0 ? ~bits : bits | sign;
    }

    std::map<std::uint64_t, Octave> octaves_;  // By sign and exponent, of which there are 4096.
    double total_ = 0;
};

}  // namespace hawser::detail
