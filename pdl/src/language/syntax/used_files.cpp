#include "language/syntax/used_files.hpp"
#include <hawser/studies/output/file_use.hpp>

namespace hawser::language {

namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_files = 100;

bool looks_like_use(const Line& line) {
    const LineParser words{line};
    return !line.mistake && line.steps.empty() && words.at("use") &&
           (words.at_name(1) || words.peek(words.at("(", 1) ? 2 : 1).kind == Token::Kind::text);
}

const Token& name_in(const Line& line) {
    const LineParser words{line};
    const Token& name = words.peek(1);
    if (words.at_name(1) && words.at_end(2)) return name;
    if (name.kind != Token::Kind::text || name.text.empty() || !words.at_end(2))
        throw CompileError(name.span, "Use takes the name of one file between quotes, as in Use \"fleet.pdl\"");
    return name;
}

class ModelReader {
public:
    ModelReader(Source& source, const text::Files& files, Headings& headings)
        : source_(source), files_(files), headings_(headings) {}

    FileLines read(const Source::File& file) {
        FileLines result{read_lines(file)};
        headings_.add_classes(result.lines);
        if (std::ranges::none_of(result.lines, looks_like_use)) return result;
        // The word is not reserved: under a heading, `Use "crane"` may call a method of the model.
        const bool has_own_use = std::ranges::any_of(
            result.lines, [](const Line& line) { return line.has_word("use") && !looks_like_use(line); });
        bool follows_heading = false;
        chain_.emplace_back(target_of(file.path), &file);
        for (std::size_t i = 0; i < result.lines.size(); ++i) {
            const Line& line = result.lines[i];
            if (looks_like_use(line) && (!follows_heading || (line.margin.empty() && !has_own_use))) {
                const Token& name = name_in(line);
                const bool is_file = name.kind == Token::Kind::text;
                result.uses[i] = is_file ? use(file, name) : nullptr;
                if (!is_file) result.modules.push_back({name.text, name.key, name.span});
            } else {
                follows_heading = follows_heading || headings_.kind_of(line);
            }
        }
        chain_.pop_back();
        return result;
    }

private:
    std::unique_ptr<FileLines> use(const Source::File& user, const Token& name) {
        fs::path path = user.folder() / name.text;
        const fs::path target = target_of(path);
        // Behind a symbolic link, "lib/.." is not the folder that holds lib.
        if (target_of(path.lexically_normal()) == target) path = path.lexically_normal();
        refuse_cycle(target, name);
        if (!used_.insert(target).second) return nullptr;
        if (used_.size() == most_files)
            throw CompileError(name.span, "a model may have {} files at most; join some of them", most_files);
        return std::make_unique<FileLines>(read(load(path, name)));
    }

    void refuse_cycle(const fs::path& target, const Token& name) const {
        const auto first = std::ranges::find(chain_, target, &Link::first);
        if (first == chain_.end()) return;
        std::string chain = first->second->path + " uses ";
        for (auto link = first + 1; link != chain_.end(); ++link) chain += link->second->path + ", which uses ";
        throw CompileError(name.span, "this makes a cycle: {}{}; remove this line, since all files share their names",
                           chain, first->second->path);
    }

    const Source::File& load(const fs::path& path, const Token& name) {
        const auto known = std::ranges::find(source_.files(), path.string(), &Source::File::path);
        if (known != source_.files().end()) return *known;
        std::error_code ignored;
        if (!files_.holds(path) && !fs::is_regular_file(path, ignored)) {
            throw CompileError(name.span,
                               "there is no file {}; the path of a Use starts from the folder of its own file",
                               path.string());
        }
        try {
            return source_.add(files_.read(path, most_file_bytes), path.string());
        } catch (const InputError& error) {
            throw CompileError(name.span, error.what());
        }
    }

    using Link = std::pair<fs::path, const Source::File*>;

    Source& source_;
    const text::Files& files_;
    Headings& headings_;
    std::set<fs::path> used_;  // By target, so that the spelling of a path does not matter.
    std::vector<Link> chain_;  // The files that are being read, each with its target.
};

}  // namespace

// Without a file, most later mistakes would be names that the file defines, so the first mistake ends the check.
FileLines read_model(Source& source, const text::Files& files, Headings& headings) {
    Diagnostics diagnostics{source};
    FileLines main;
    diagnostics.attempt([&] { main = ModelReader{source, files, headings}.read(source.main_file()); });
    diagnostics.throw_if_any();
    return main;
}

}  // namespace hawser::language
