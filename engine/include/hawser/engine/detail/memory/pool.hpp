// The memory pool for elements and coroutine frames.
#pragma once

#include <array>
#include <cstddef>
#include <cstring>
#include <hawser/engine/detail/memory/intrusive_list.hpp>
#include <hawser/engine/detail/platform/compiler.hpp>
#include <memory>
#include <new>
#include <span>
#include <vector>

namespace hawser::detail {

/// Free lists by size. Under AddressSanitizer nothing is pooled, so that use after free is still caught.
class Pool : Pinned {
public:
    static constexpr std::size_t alignment = 16;

    Pool();

    [[nodiscard]] std::byte* allocate(std::size_t bytes) {
        if (bytes <= largest) {
            if (Free*& head = free_[size_class(bytes)]; head != nullptr) {
                Free* const block = head;
                head = block->next;
                return reinterpret_cast<std::byte*>(block);
            }
        }
        return allocate_fresh(bytes);
    }

    void release(std::byte* block, std::size_t bytes) {
        if (keeps(bytes)) {
            Free*& head = free_[size_class(bytes)];
            head = new (block) Free{head};
        } else {
            ::operator delete(block);
        }
    }

    /// Whether a released block of this size stays the pool's, and so can still be read.
    [[nodiscard]] bool keeps(std::size_t bytes) const { return bytes <= pooled_up_to_; }
    /// Quarantines an unpooled block until more blocks have come. Till then `readable` can be read.
    void release_later(std::span<std::byte> block, std::span<std::byte> readable);

private:
    static constexpr std::size_t largest = 2048;

    struct Free {
        Free* next;
    };
    struct ReleaseSlab {
        void operator()(std::byte* slab) const { ::operator delete(slab); }
    };

    static constexpr std::size_t size_class(std::size_t bytes) { return (bytes + alignment - 1) / alignment; }
    std::byte* allocate_fresh(std::size_t bytes);

    std::size_t pooled_up_to_;
    std::array<Free*, (largest / alignment) + 1> free_{};
    std::byte* unused_ = nullptr;
    std::size_t unused_bytes_ = 0;
    std::size_t slab_bytes_ = 1024;
    using Slab = std::unique_ptr<std::byte, ReleaseSlab>;
    std::vector<Slab> slabs_;
    std::vector<Slab> quarantine_;
    std::vector<Slab> old_quarantine_;
    std::size_t quarantine_bytes_ = 0;
};

/// Zeroes a block. GCC's value-initialisation uses a string instruction, whose start-up costs more than all of
/// `create`.
template <std::size_t bytes, std::size_t from = 0>
[[gnu::always_inline]] inline void clear_block(std::byte* block) {
    constexpr std::size_t left = bytes - from;
    constexpr std::size_t part = left > 32 * Pool::alignment || left < Pool::alignment ? left : Pool::alignment;
    std::memset(block + from, 0, part);
    keep_stores();
    if constexpr (part < left) clear_block<bytes, from + part>(block);
}

}  // namespace hawser::detail
