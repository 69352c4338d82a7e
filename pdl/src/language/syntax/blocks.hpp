// Puts the statements of one routine into blocks, by their indentation or their step numbers.
#pragma once

#include "language/syntax/lexer.hpp"
#include "language/syntax/tree.hpp"

namespace hawser::language {

class Blocks {
public:
    explicit Blocks(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

    /// Returns the statement's nesting depth.
    std::size_t add(const Line& line, std::size_t indent, Statement statement);
    /// Returns the routine's statements, and starts afresh.
    std::vector<Statement> finish();

private:
    /// The latest statement of each depth.
    struct Open {
        const Line* line;
        std::size_t indent;
        bool takes_block;
        Statement statement;
    };

    [[nodiscard]] std::size_t depth_by_indent(const Line& line, std::size_t indent) const;
    [[nodiscard]] std::size_t depth_by_steps(const Line& line, std::size_t indent) const;
    void close_down_to(std::size_t depth);

    Diagnostics& diagnostics_;
    std::vector<Open> open_;
    std::vector<Statement> outermost_;
};

}  // namespace hawser::language
