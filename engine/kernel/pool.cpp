#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <hawser/engine/kernel/pool.hpp>
#include <hawser/engine/kernel/sanitizers.hpp>

namespace hawser::detail {

void prefer_large_pages(std::byte* block, std::size_t bytes) {
    constexpr std::size_t large_page = std::size_t{2} << 20U;
    const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(block) % large_page;
    if (bytes < skipped + large_page) return;
    madvise(block + skipped, (bytes - skipped) / large_page * large_page, MADV_HUGEPAGE);
}

Pool::Pool() : pooled_up_to_(under_address_sanitizer() ? 0 : largest) {}

std::byte* Pool::allocate_fresh(std::size_t bytes) {
    if (bytes > pooled_up_to_) return static_cast<std::byte*>(::operator new(bytes));
    bytes = size_class(bytes) * alignment;
    if (bytes > unused_bytes_) {
        // Slabs start small: a model can hold thousands of little simulations, one behind each adapter.
        constexpr std::size_t largest_slab = std::size_t{16} << 20U;
        std::unique_ptr<std::byte, ReleaseSlab> slab{static_cast<std::byte*>(::operator new(slab_bytes_))};
        unused_ = slabs_.emplace_back(std::move(slab)).get();
        unused_bytes_ = slab_bytes_;
        prefer_large_pages(unused_, slab_bytes_);
        slab_bytes_ = std::min(2 * slab_bytes_, largest_slab);
    }
    std::byte* const block = unused_;
    unused_ += bytes;
    unused_bytes_ -= bytes;
    return block;
}

}  // namespace hawser::detail
