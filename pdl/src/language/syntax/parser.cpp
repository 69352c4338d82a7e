#include "language/syntax/parser.hpp"
#include <functional>
#include "language/syntax/blocks.hpp"
#include "language/syntax/run_settings.hpp"
#include "language/syntax/used_files.hpp"

namespace hawser::language {

namespace {

bool begins_process_section(const Line& line) { return line.has_word("section") && line.has_word("process"); }

/// Parses one file, and adds its definitions and routines to a model.
class Parser {
public:
    /// `use` is called in the place of each `Use` line whose file is new, so that definitions keep their order.
    Parser(const FileLines& file, const Headings& headings, std::size_t tab_width, ModelText& model,
           Diagnostics& diagnostics, const std::function<void(const FileLines&)>& use)
        : model_(model), tab_width_(tab_width), diagnostics_(diagnostics), blocks_(diagnostics), headings_(headings),
          has_process_section_(std::ranges::any_of(file.lines, begins_process_section)) {
        for (std::size_t i = 0; i < file.lines.size(); ++i) {
            depths.push_back(0);
            const auto used = file.uses.find(i);
            if (used == file.uses.end()) {
                read(file.lines[i]);
                continue;
            }
            if (section_ == Section::routine) has_resumed_ = true;
            begin(section_ == Section::routine ? Section::definitions : section_);
            if (used->second) use(*used->second);
        }
        begin(Section::between_routines);
    }

    std::vector<std::size_t> depths;  ///< The nesting depth of each line.

private:
    enum class Section : std::uint8_t { definitions, between_routines, routine };

    [[nodiscard]] std::size_t indent_of(const Line& line) const {
        std::size_t indent = 0;
        for (const char c : line.margin) indent += c == '\t' ? tab_width_ - (indent % tab_width_) : 1;
        return indent;
    }

    /// Parses the line with `step`. The words of a line with a mistake go to `maybe_defined`.
    template <class Step>
    void attempt(const Line& line, Step step) {
        const bool is_valid = diagnostics_.attempt([&] {
            if (line.mistake) throw CompileError(*line.mistake);
            LineParser words{line};
            step(words);
            words.expect_end();
        });
        if (is_valid) return;
        for (const Token& token : line.tokens) model_.maybe_defined.insert(token.key);
    }

    void read(const Line& line) {
        if (const auto section = section_begun_by(line)) {
            begin(*section);
            has_resumed_ = false;
        } else if (const auto kind = routine_begun_by(line)) {
            begin(Section::routine);
            heading_indent_ = indent_of(line);
            first_statement_ = nullptr;
            RoutineText& routine = model_.routines.emplace_back();
            attempt(line, [&](LineParser& words) { headings_.read(words, *kind, routine); });
        } else if (section_ != Section::definitions && resumes_definitions(line)) {
            begin(Section::definitions);
            has_resumed_ = true;
            read(line);
        } else if (section_ == Section::definitions || announces_aliases(LineParser{line})) {
            attempt(line, [&](LineParser& words) { read_definition(words, line); });
        } else {
            read_statement(line);
        }
    }

    /// A definition may follow a routine, where it cannot be taken for a statement.
    [[nodiscard]] bool resumes_definitions(const Line& line) const {
        const LineParser words{line};
        if (line.mistake || !words.at_name() || !line.steps.empty()) return false;
        const bool is_outside = section_ == Section::routine && first_statement_ != nullptr &&
                                first_statement_->steps.empty() && indent_of(line) <= heading_indent_ &&
                                indent_of(*first_statement_) > heading_indent_;
        const bool has_keyword = (words.at("parameter") || words.at("kpi") || words.at("plot")) && words.at_name(1);
        if (words.at(":", 1) && words.at("(", 2)) return is_outside || indent_of(line) <= heading_indent_;
        return is_outside && (has_keyword || words.at(":", 1) || (words.at("run") && words.at(".", 1)));
    }

    std::optional<Section> section_begun_by(const Line& line) {
        LineParser words{line};
        words.accept("the");
        const bool defines = words.accept("definition") || words.accept("definitions");
        const bool known = defines || words.accept("process") || words.accept("control") ||
                           (words.accept("model") && words.accept("control"));
        if (line.mistake || line.tokens.size() > 6 || !line.has_word("section")) return std::nullopt;
        if (!known || !words.accept("section")) {
            if (line.tokens.size() < 3 || line.tokens[line.tokens.size() - 2].key != "section" ||
                std::ranges::count(line.tokens, Token::Kind::symbol, &Token::kind) > 0 || line.has_word("return") ||
                line.has_word("in") || line.has_word("of") || line.has_word("if")) {
                return std::nullopt;
            }
            diagnostics_.add(line.start,
                             "the sections are called Definition Section, Process Section and Model Control Section");
            return section_ == Section::definitions && model_.classes.empty() ? section_ : Section::between_routines;
        }
        return defines ? Section::definitions : Section::between_routines;
    }

    [[nodiscard]] std::optional<RoutineText::Kind> routine_begun_by(const Line& line) const {
        using Kind = RoutineText::Kind;
        const std::optional<Kind> kind = headings_.kind_of(line);
        if (kind == Kind::main || kind == Kind::process) return kind;
        // Among the definitions, a heading only declares a method or an event.
        const bool in_class = class_indent_ && indent_of(line) > *class_indent_;
        const bool declares_only = section_ == Section::definitions && !LineParser{line}.at(".", 1) &&
                                   (in_class || (has_process_section_ && !has_resumed_));
        return declares_only && kind != Kind::activity ? std::nullopt : kind;
    }

    void read_statement(const Line& line) {
        if (section_ != Section::routine) {
            diagnostics_.add(line.start,
                             "this line belongs to no process; head it with Main, Ship.Process or Ship.Moor: Method, "
                             "or move it to the Definition Section");
            for (const Token& token : line.tokens) model_.maybe_defined.insert(token.key);
            model_.routines.emplace_back();
            section_ = Section::routine;
            return;
        }
        if (first_statement_ == nullptr) first_statement_ = &line;
        Statement statement;
        statement.span = line.start;
        attempt(line, [&](LineParser& words) { statement = words.statement(); });
        depths.back() = blocks_.add(line, indent_of(line), std::move(statement));
    }

    /// Also ends the present routine.
    void begin(Section section) {
        if (std::exchange(section_, section) == Section::routine) model_.routines.back().body = blocks_.finish();
        if (section != Section::routine) class_indent_.reset();
    }

    static bool announces_aliases(const LineParser& words) { return words.at("advance") && words.at("=", 1); }

    void read_definition(LineParser& words, const Line& line) {
        if (class_indent_ && indent_of(line) <= *class_indent_) class_indent_.reset();
        if (announces_aliases(words)) {
            read_aliases(words);
        } else if (words.at("parameter") && words.at_name(1)) {
            words.next();
            words.declarations(model_.parameters);
        } else if (words.at("run") && words.at(".", 1)) {
            read_run_setting(words);
        } else if (accept_keyword(words, "kpi")) {
            model_.kpis.push_back(words.named_value("KPI LateShare = Late / Done"));
        } else if (accept_keyword(words, "plot")) {
            model_.plots.push_back(words.named_value("Plot Backlog = Line.Length", true));
        } else if (const auto kind = headings_.kind_of(line)) {
            RoutineText heading;
            headings_.read(words, *kind, heading);
            if (class_indent_) model_.classes.back().announced_methods.push_back(heading.name);
        } else if (words.at("use") && words.peek(1).kind == Token::Kind::text) {
            throw CompileError(line.start, "move this Use to the top of the file");
        } else if (words.at(":", 1) && words.at("(", 2)) {
            read_class(words, line);
        } else {
            depths.back() = class_indent_ ? 1 : 0;
            words.declarations(class_indent_ ? model_.classes.back().attributes : model_.globals);
        }
    }

    void read_aliases(LineParser& words) {
        words.next();
        words.next();
        const bool bracketed = words.accept("(");
        do {
            if (words.at(".")) break;
            model_.aliases.push_back(words.name("an alias of Advance"));
        } while (words.accept(","));
        while (words.accept(".")) {
        }
        if (bracketed) words.expect(")", "Advance = (Wait, Work)");
    }

    /// Consumes the keyword if a name follows.
    static bool accept_keyword(LineParser& words, std::string_view key) {
        return (words.at_name(1) || words.peek(1).kind == Token::Kind::text) && words.accept(key);
    }

    void read_run_setting(LineParser& words) {
        Declaration setting = words.named_value("Run.WarmUp = 1000");
        const std::map<std::string_view, std::string_view> texts{
            {"run.timeunit", "a unit stands between quotes, as in Run.TimeUnit = \"h\""},
            {"run.start", "a date stands between quotes, as in Run.Start = \"2025-03-01\""},
            {"run.title", "a title stands between quotes, as in Run.Title = \"Oil jetty\""}};
        const auto text = texts.find(setting.name.key);
        if (text != texts.end() && setting.value->form != Expr::Form::text)
            throw CompileError(setting.value->span, std::string{text->second});
        (text != texts.end() ? model_.text_settings : model_.parameters).push_back(std::move(setting));
    }

    void read_class(LineParser& words, const Line& line) {
        model_.classes.push_back({words.name("a class"), {}, {}, {}});
        class_indent_ = indent_of(line);
        words.next();
        words.next();
        model_.classes.back().parent = words.name("the parent class, such as SimElement");
        words.expect(")", "Ship: (SimElement)");
    }

    ModelText& model_;
    std::size_t tab_width_;
    Diagnostics& diagnostics_;
    Blocks blocks_;
    const Headings& headings_;
    bool has_process_section_;
    Section section_ = Section::definitions;
    bool has_resumed_ = false;  ///< The definitions have resumed after a routine.
    std::size_t heading_indent_ = 0;
    const Line* first_statement_ = nullptr;    ///< Of the present routine.
    std::optional<std::size_t> class_indent_;  ///< Set while the attributes of a class may follow.
};

/// The depth of each line, if the model can be read with tabs of this width.
std::optional<std::vector<std::size_t>> depths_with_tab_width(const Source& source, const FileLines& file,
                                                              const Headings& headings, std::size_t width) {
    Diagnostics trial{source};
    try {
        ModelText unused;
        Parser parser{file, headings, width, unused, trial, [](const FileLines&) {}};
        if (trial.count() == 0) return std::move(parser.depths);
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): too many mistakes, so this is not the width.
    }
    return std::nullopt;
}

// Editors differ on the width of a tab. Where that matters, take the one width that makes sense, and never guess.
std::size_t tab_width_of(const Source& source, const FileLines& file, const Headings& headings,
                         Diagnostics& diagnostics) {
    const std::vector<Line>& lines = file.lines;
    const auto some_margin_has = [&lines](char c) {
        return std::ranges::any_of(lines, [c](const Line& line) { return line.margin.find(c) != std::string::npos; });
    };
    constexpr std::size_t usual = 4;
    constexpr std::size_t wide = 8;
    constexpr std::size_t narrow = 2;
    if (!some_margin_has('\t') || !some_margin_has(' ')) return usual;
    const auto with_usual = depths_with_tab_width(source, file, headings, usual);
    const auto with_wide = depths_with_tab_width(source, file, headings, wide);
    if (!with_usual && with_wide) return wide;
    if (!with_usual) return depths_with_tab_width(source, file, headings, narrow) ? narrow : usual;
    if (with_wide && with_wide != with_usual) {
        const auto differing = std::mismatch(with_usual->begin(), with_usual->end(), with_wide->begin()).first;
        diagnostics.add(lines[static_cast<std::size_t>(differing - with_usual->begin())].start,
                        "the block of this line depends on the width of a tab; indent with tabs only or spaces only");
    }
    return usual;
}

}  // namespace

ModelText parse(Source& source, const text::Files& files, Diagnostics& diagnostics) {
    Headings headings;
    const FileLines main = read_model(source, files, headings);
    ModelText model;
    std::vector<const Source::File*> ended;
    const std::function<void(const FileLines&)> add = [&](const FileLines& file) {
        if (file.lines.empty()) return;
        model.modules.insert(model.modules.end(), file.modules.begin(), file.modules.end());
        const Parser parser{file, headings, tab_width_of(source, file, headings, diagnostics), model, diagnostics, add};
        ended.push_back(&source.file_of(file.lines.front().start));
    };
    add(main);
    std::erase_if(model.routines, [&](const RoutineText& routine) {
        return routine.kind == RoutineText::Kind::main && source.is_in_used_file(routine.name.span);
    });
    drop_overridden_settings(model, source, ended);
    return model;
}

}  // namespace hawser::language
