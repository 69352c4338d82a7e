// Memory for elements and coroutine frames, which come and go by the million.
#pragma once

#include <array>
#include <cstddef>
#include <cstring>
#include <hawser/engine/detail/memory/links.hpp>
#include <hawser/engine/detail/platform/compiler.hpp>
#include <memory>
#include <new>
#include <span>
#include <vector>

namespace hawser::detail {

/// Free lists by size. Under AddressSanitizer it steps aside, so that use after free is still caught.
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
    /// Releases a block that it does not keep, but only after some more have come. Till then `legible` can be read.
    void release_later(std::span<std::byte> block, std::span<std::byte> legible);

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
    std::vector<Slab> lingering_;
    std::vector<Slab> lingered_;
    std::size_t lingering_bytes_ = 0;
};

/// Value-initialisation would do this with a string instruction in GCC, whose start-up takes longer than all the rest
/// of creating an element.
template <std::size_t bytes, std::size_t from = 0>
[[gnu::always_inline]] inline void clear_block(std::byte* block) {
    constexpr std::size_t left = bytes - from;
    constexpr std::size_t part = left > 32 * Pool::alignment || left < Pool::alignment ? left : Pool::alignment;
    std::memset(block + from, 0, part);
    keep_stores();
    if constexpr (part < left) clear_block<bytes, from + part>(block);
}

}  // namespace hawser::detail
