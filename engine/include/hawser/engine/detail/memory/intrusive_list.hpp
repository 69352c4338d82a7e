// Intrusive lists. Nodes and lists unlink themselves, so they can be destroyed in any order. Copies start unlinked.
#pragma once

#include <hawser/engine/detail/platform/compiler.hpp>

namespace hawser::detail {

/// A base for objects that cannot be copied or moved, because others point at them.
class Pinned {
public:
    Pinned() = default;
    Pinned(const Pinned&) = delete;
    Pinned& operator=(const Pinned&) = delete;

protected:
    ~Pinned() = default;
};

template <class T, class Tag = T>
class Chain;

template <class Tag>
class ChainLink {
public:
    ChainLink() noexcept {}  // NOLINT(modernize-use-equals-default): that would zero following_.
    ChainLink(const ChainLink& /*other*/) noexcept {}
    ChainLink& operator=(const ChainLink&) = delete;
    ~ChainLink() { unchain(); }

    [[nodiscard]] bool chained() const { return incoming_ != nullptr; }

    void unchain() {
        if (incoming_ == nullptr) return;
        *incoming_ = following_;
        if (following_ != nullptr) following_->incoming_ = incoming_;
        incoming_ = nullptr;
    }

private:
    template <class, class>
    friend class Chain;

    ChainLink* following_;  // Set by `push`.
    ChainLink** incoming_ = nullptr;
};

/// A list of ChainLink<Tag> nodes, newest first, in the size of one pointer.
template <class T, class Tag>
class Chain {
    using Link = ChainLink<Tag>;

public:
    struct Iterator {
        Link* link;
        T& operator*() const { return static_cast<T&>(*link); }
        void operator++() { link = link->following_; }
        friend bool operator==(Iterator, Iterator) = default;
    };

    Chain() = default;
    Chain(const Chain&) = delete;
    Chain& operator=(const Chain&) = delete;
    ~Chain() {
        for (Link* link = head_; link != nullptr; link = link->following_) link->incoming_ = nullptr;
    }

    [[nodiscard]] bool empty() const { return head_ == nullptr; }
    [[nodiscard]] T& front() const { return static_cast<T&>(*head_); }
    [[nodiscard]] Iterator begin() const { return {head_}; }
    [[nodiscard]] Iterator end() const { return {nullptr}; }

    void push(Link& link) {
        link.following_ = head_;
        link.incoming_ = &head_;
        if (head_ != nullptr) head_->incoming_ = &link.following_;
        head_ = &link;
    }

private:
    Link* head_ = nullptr;
};

template <class T, class Tag = T>
class List;

template <class Tag>
class ListLink {
public:
    ListLink() noexcept {}  // NOLINT(modernize-use-equals-default): that would zero before_.
    ListLink(const ListLink& /*other*/) noexcept {}
    ListLink& operator=(const ListLink&) = delete;
    ~ListLink() { unlist(); }

    [[nodiscard]] bool listed() const { return after_ != nullptr; }

    void unlist() {
        if (after_ == nullptr) return;
        before_->after_ = after_;
        after_->before_ = before_;
        after_ = nullptr;
    }

    void list_before(ListLink& other) {
        before_ = other.before_;
        after_ = &other;
        before_->after_ = this;
        other.before_ = this;
    }

private:
    template <class, class>
    friend class List;

    ListLink* before_;  // Set by `list_before`.
    ListLink* after_ = nullptr;
};

/// A list of ListLink<Tag> nodes that keeps its order. Accessors give null beyond either end.
template <class T, class Tag>
class List {
    using Link = ListLink<Tag>;

public:
    struct Iterator {
        Link* link;
        T& operator*() const {
            assume(link != nullptr);
            return static_cast<T&>(*link);
        }
        void operator++() { link = link->after_; }
        friend bool operator==(Iterator, Iterator) = default;
    };

    List() { ends_.before_ = ends_.after_ = &ends_; }
    List(const List&) = delete;
    List& operator=(const List&) = delete;
    ~List() {
        for (Link* link = ends_.after_; link != &ends_;) {
            Link* const next = link->after_;
            link->after_ = nullptr;
            link = next;
        }
        ends_.after_ = nullptr;
    }

    [[nodiscard]] bool empty() const { return ends_.after_ == &ends_; }
    [[nodiscard]] T& front() const { return static_cast<T&>(*ends_.after_); }
    [[nodiscard]] T* first() const { return item(ends_.after_); }
    [[nodiscard]] T* last() const { return item(ends_.before_); }
    [[nodiscard]] T* after(const Link& link) const { return item(link.after_); }
    [[nodiscard]] T* before(const Link& link) const { return item(link.before_); }
    [[nodiscard]] Iterator begin() const { return {ends_.after_}; }
    [[nodiscard]] Iterator end() const { return {&ends_}; }

    void push_back(Link& link) { link.list_before(ends_); }

    /// Inserts behind equal items. The search starts at the back, where new items usually belong.
    template <class GoesBefore>
    void insert_sorted(T& added, GoesBefore goes_before) {
        Link* next = &ends_;
        while (next->before_ != &ends_ && goes_before(added, static_cast<T&>(*next->before_))) next = next->before_;
        static_cast<Link&>(added).list_before(*next);
    }

private:
    [[nodiscard]] T* item(Link* link) const {
        assume(link != nullptr);
        return link == &ends_ ? nullptr : static_cast<T*>(link);
    }

    mutable Link ends_;
};

}  // namespace hawser::detail
