// Puts the statements of one routine into blocks, by their indentation or their step numbers.
#pragma once

#include <algorithm>
#include "language/syntax/lexer.hpp"
#include "language/syntax/syntax_tree.hpp"

namespace hawser::language {

class Blocks {
public:
    explicit Blocks(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

    /// Returns the statement's nesting depth.
    std::size_t add(const Line& line, std::size_t indent, Statement statement) {
        std::size_t depth = open_.empty() ? 0 : open_.size() - (open_.back().takes_block ? 0 : 1);
        diagnostics_.attempt([&] {
            const std::size_t found = line.steps.empty() ? depth_by_indent(line, indent) : depth_by_steps(line, indent);
            if (found > 0 && !open_[found - 1].takes_block) {
                throw CompileError(
                    line.start,
                    "this line stands inside the one above, but only Loop, For Each, If and Else take a block; "
                    "indent or number the two alike");
            }
            depth = found;
        });
        if (depth >= deepest) {
            diagnostics_.add(line.start, "blocks may be nested 50 deep; move a part into a method");
            diagnostics_.throw_if_any();
        }

        close_down_to(depth);
        const bool takes_block = needs_block(statement) || statement.kind == Statement::Kind::broken;
        open_.push_back({&line, indent, takes_block, std::move(statement)});
        return depth;
    }

    /// Returns the routine's statements, and starts afresh.
    std::vector<Statement> finish() {
        close_down_to(0);
        return std::exchange(outermost_, {});
    }

private:
    static constexpr std::size_t deepest = 50;

    /// The latest statement of each depth.
    struct Open {
        const Line* line;
        std::size_t indent;
        bool takes_block;
        Statement statement;
    };

    [[nodiscard]] std::size_t depth_by_indent(const Line& line, std::size_t indent) const {
        std::size_t depth = open_.size();
        while (depth > 0 && open_[depth - 1].indent >= indent) --depth;
        if (depth < open_.size() && open_[depth].indent != indent && open_[depth].line->steps.empty()) {
            throw CompileError(
                line.start,
                line.margin.empty()
                    ? "this line is indented like none above it; indent it, or if it defines a variable, move it "
                      "above the routines"
                    : "this line is indented like none above it; line it up with the block it belongs to");
        }
        return depth;
    }

    [[nodiscard]] std::size_t depth_by_steps(const Line& line, std::size_t indent) const {
        const std::vector<unsigned>& steps = line.steps;
        if (steps.size() > 1) {
            for (std::size_t depth = open_.size(); depth > 0; --depth) {
                const std::vector<unsigned>& outer = open_[depth - 1].line->steps;
                if (std::equal(outer.begin(), outer.end(), steps.begin(), steps.end() - 1)) return depth;
            }
            throw CompileError(line.start,
                               "this step follows no step that it could be part of; 4.1 belongs under step 4");
        }
        // A list may start under a head without a number, as under the paper's bare Loop.
        if (!open_.empty() && needs_block(open_.back().statement) &&
            (open_.back().line->steps.empty() || indent > open_.back().indent)) {
            return open_.size();
        }
        std::optional<std::size_t> sibling;
        for (std::size_t depth = open_.size(); depth-- > 0;) {
            if (open_[depth].line->steps.size() != 1) continue;
            sibling = depth;
            if (open_[depth].indent <= indent) break;
        }
        if (sibling) return *sibling;
        std::size_t depth = open_.size();
        while (depth > 0 && (open_[depth - 1].indent >= indent || !open_[depth - 1].takes_block)) --depth;
        return depth;
    }

    void close_down_to(std::size_t depth) {
        while (open_.size() > depth) {
            Statement closed = std::move(open_.back().statement);
            open_.pop_back();
            if (needs_block(closed)) {
                diagnostics_.add(closed.span,
                                 "nothing stands inside this block; indent its lines, or number them as 4.1");
            }
            (open_.empty() ? outermost_ : open_.back().statement.body).push_back(std::move(closed));
        }
    }

    Diagnostics& diagnostics_;
    std::vector<Open> open_;
    std::vector<Statement> outermost_;
};

}  // namespace hawser::language
