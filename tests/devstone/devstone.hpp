// The DEVStone benchmark (Glinsky and Wainer, 2005), from nested coupled models and the public API.
#pragma once

#include <cstdint>
#include <hawser/devs.hpp>
#include <string>
#include <vector>

namespace devstone {

namespace devs = hawser::devs;

enum class Type : std::uint8_t { li, hi, ho, homod };

struct Counts {
    std::uint64_t internals = 0;
    std::uint64_t externals = 0;
};

/// Passive until it has input; then it emits at once.
struct Cell final : devs::Atomic {
    Counts& counts;
    bool active = false;
    devs::Input<int> in{*this, "in"};
    devs::Output<int> out{*this, "out"};

    explicit Cell(Counts& shared) : counts(shared) {}

    [[nodiscard]] hawser::Time ta() const override { return active ? 0 : hawser::forever; }
    void output() const override { out.send(0); }
    void internal() override {
        ++counts.internals;
        active = false;
    }
    void external(hawser::Time /*elapsed*/) override {
        ++counts.externals;
        active = true;
    }
};

struct Level : devs::Coupled {
    devs::Input<int> in1{*this, "in1"};
    devs::Input<int> in2{*this, "in2"};
    devs::Output<int> out1{*this, "out1"};
    devs::Output<int> out2{*this, "out2"};
    int cells = 0;

    std::vector<Cell*> add_row(int count, Counts& counts) {
        std::vector<Cell*> row;
        row.reserve(static_cast<std::size_t>(count));
        for (int i = 0; i < count; ++i) row.push_back(&add<Cell>("cell" + std::to_string(cells++), counts));
        return row;
    }

    void fill_innermost(Counts& counts) {
        Cell& cell = add<Cell>("cell", counts);
        connect(in1, cell.in);
        connect(cell.out, out1);
    }

    /// Returns the next inner model, still empty.
    Level& fill(Type type, int width, Counts& counts) {
        auto& inner = add<Level>("inner");
        connect(in1, inner.in1);
        connect(inner.out1, out1);
        const std::vector<Cell*> row = add_row(width - 1, counts);
        if (type == Type::homod) {
            fill_homod(inner, row, counts);
            return inner;
        }
        if (type == Type::ho) connect(in1, inner.in2);
        for (std::size_t i = 0; i < row.size(); ++i) {
            connect(type == Type::ho ? in2 : in1, row[i]->in);
            if (type != Type::li && i > 0) connect(row[i - 1]->out, row[i]->in);
            if (type == Type::ho) connect(row[i]->out, out2);
        }
        return inner;
    }

    void fill_homod(Level& inner, const std::vector<Cell*>& first, Counts& counts) {
        for (Cell* const cell : first) {
            connect(in2, cell->in);
            connect(cell->out, inner.in2);
        }
        std::vector<Cell*> above;
        for (auto count = static_cast<int>(first.size()); count > 0; --count) {
            std::vector<Cell*> row = add_row(count, counts);
            connect(in2, row.front()->in);
            for (std::size_t i = 0; i < row.size(); ++i) {
                if (!above.empty()) {
                    connect(row[i]->out, above[i + 1]->in);
                    continue;
                }
                for (Cell* const cell : first) connect(row[i]->out, cell->in);
            }
            above = std::move(row);
        }
    }
};

/// Builds the model, and puts one event on each of its inputs.
inline void build(hawser::Simulation& sim, Type type, int width, int depth, Counts& counts) {
    auto& root = devs::start<Level>(sim, "devstone");
    Level* level = &root;
    for (int i = 1; i < depth; ++i) level = &level->fill(type, width, counts);
    level->fill_innermost(counts);
    root.in1.put(0);
    root.in2.put(0);
}

}  // namespace devstone
