#include <algorithm>
#include <hawser/engine/detail/memory/pool.hpp>
#include "platform/sanitizers.hpp"
#include "platform/system.hpp"

namespace hawser::detail {

Pool::Pool() : pooled_up_to_(platform::under_address_sanitizer() ? 0 : largest) {}

void Pool::release_later(std::span<std::byte> block, std::span<std::byte> readable) {
    constexpr std::size_t generation = std::size_t{256} << 10U;
    if (quarantine_bytes_ > generation) {
        old_quarantine_.swap(quarantine_);
        quarantine_.clear();
        quarantine_bytes_ = 0;
    }
    quarantine_.emplace_back(block.data());
    quarantine_bytes_ += block.size();
    if (!platform::under_address_sanitizer()) return;
    platform::asan_poison_memory_region(block.data(), block.size());
    platform::asan_unpoison_memory_region(readable.data(), readable.size());
}

std::byte* Pool::allocate_fresh(std::size_t bytes) {
    if (bytes > pooled_up_to_) return static_cast<std::byte*>(::operator new(bytes));
    bytes = size_class(bytes) * alignment;
    if (bytes > unused_bytes_) {
        // Slabs start small: a model can hold thousands of little simulations, one behind each adapter. They then
        // leap to a size that spans large pages, since touching a fresh page costs as much as a hundred events.
        constexpr std::size_t largest_small_slab = std::size_t{256} << 10U;
        constexpr std::size_t large_slab = std::size_t{16} << 20U;
        slab_bytes_ = std::max(slab_bytes_, bytes);
        Slab slab{static_cast<std::byte*>(::operator new(slab_bytes_))};
        unused_ = slabs_.emplace_back(std::move(slab)).get();
        unused_bytes_ = slab_bytes_;
        platform::prefer_large_pages(unused_, slab_bytes_);
        slab_bytes_ = slab_bytes_ < largest_small_slab ? 2 * slab_bytes_ : large_slab;
    }
    std::byte* const block = unused_;
    unused_ += bytes;
    unused_bytes_ -= bytes;
    return block;
}

}  // namespace hawser::detail
