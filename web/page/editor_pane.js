// An editor pane: one model, with its errors, warnings and current step marked at their lines.

/** @param {string} name */
const isScenario = name => name.toLowerCase().endsWith(".toml");

/** A message without a line. @param {Message["kind"]} kind @param {string} words @returns {Message} */
const plainMessage = (kind, words) => ({kind, words, line: 0, column: 0, width: 0});

/** A crashed engine gives a failure but no messages. @param {EngineResponse} response */
const messagesOf = response => response.messages ?? (response.failure ? [plainMessage("error", response.failure)] : []);

class Pane {
    name = "model.pdl";
    /** The text as last opened or saved. */
    #kept = "";
    #title = el("span");
    #list = el("div", {className: "messages"});
    /** @type {Record<"messages" | "step", (() => void)[]>} */
    #undo = {messages: [], step: []};

    /** @param {HTMLElement} holder @param {string} label @param {Child} [control] */
    constructor(holder, label, control) {
        holder.append(el("div", {className: "title"}, this.#title, control));
        /** @param {CodeMirror.Editor} editor */
        const indent = editor => editor.somethingSelected() ? editor.execCommand("indentMore") : editor.replaceSelection("  ");
        this.editor = CodeMirror(holder, {lineNumbers: true, lineWrapping: true, indentUnit: 2, matchBrackets: true, screenReaderLabel: label,
            dragDrop: false, extraKeys: {"Tab": indent, "Shift-Tab": "indentLess"}});
        // A wrapped line continues further in, so that the blocks stay clear.
        this.editor.on("renderLine", (editor, line, element) => {
            const margin = CodeMirror.countColumn(line.text, null, editor.getOption("tabSize")) + 4;
            Object.assign(element.style, {textIndent: `-${margin}ch`, paddingLeft: `calc(4px + ${margin}ch)`});
        });
        holder.append(this.#list);
    }

    get text() { return this.editor.getValue(); }
    get isEdited() { return this.text !== this.#kept; }
    markKept() { this.#kept = this.text; }

    /** @param {ModelText} model */
    load({name, text, isEdited}) {
        this.#title.textContent = this.name = name;
        this.showMessages([]);
        this.editor.setOption("mode", isScenario(name) ? "toml" : "pdl");
        this.editor.setValue(text);
        this.editor.clearHistory();
        this.#kept = isEdited ? "" : this.text;
    }

    /** @returns {ModelText} */
    get model() { return {name: this.name, text: this.text, isEdited: this.isEdited}; }

    /** @param {number} line */
    #has(line) { return line >= 1 && line <= this.editor.lineCount(); }

    /** @param {"messages" | "step"} what @param {(undo: (() => void)[]) => void} draw */
    #redraw(what, draw) {
        this.editor.operation(() => {
            for (const undo of this.#undo[what].splice(0)) undo();
            draw(this.#undo[what]);
        });
    }

    /** @param {Message[]} messages */
    showMessages(messages) {
        this.#redraw("messages", undo => {
            for (const {kind, words, line, column, width} of messages.filter(message => this.#has(message.line))) {
                const widget = this.editor.addLineWidget(line - 1, el("div", {className: kind}, words), {noHScroll: true});
                const mark = width > 0 && this.editor.markText({line: line - 1, ch: column - 1}, {line: line - 1, ch: column - 1 + width}, {className: "wrong"});
                undo.push(() => widget.clear(), () => mark && mark.clear());
            }
        });
        this.#list.replaceChildren(...messages.map(({kind, words, line, column}) => {
            if (!this.#has(line)) return el("div", {className: kind}, words);
            const onclick = () => {
                this.editor.focus();
                this.editor.setCursor(line - 1, Math.max(0, column - 1));
            };
            return el("button", {className: kind, title: words, onclick}, `${kind === "error" ? "Error" : "Warning"} at line ${line}`);
        }));
        // A message hangs under its line, which may be the last in sight.
        if (this.editor.hasFocus() && messages.some(({line}) => line === this.editor.getCursor().line + 1)) this.editor.scrollIntoView(null, 70);
    }

    /**
     * Marks the lines that the last event ran, and where each process waits.
     * @param {Step | null} step @param {string} [file] The name by which the engine knows this text.
     */
    showStep(step, file = this.name) {
        this.#redraw("step", undo => {
            if (!step || isScenario(this.name)) return;
            const ran = step.story.first.filter(entry => entry.action === "line" && entry.file === file && this.#has(entry.line));
            const last = ran.at(-1);
            /** @type {(line: number, words: string, className: string) => void} */
            const tag = (line, words, className) => {
                const mark = this.editor.setBookmark({line: line - 1, ch: this.editor.getLine(line - 1).replace(/\s*\/\/.*/, "").length}, {widget: el("span", {className}, words)});
                undo.push(() => mark.clear());
            };
            for (const line of new Set(ran.map(entry => entry.line))) {
                const className = line === last.line ? "ran-last" : "ran";
                const handle = this.editor.addLineClass(line - 1, "background", className);
                undo.push(() => this.editor.removeLineClass(handle, "background", className));
            }
            if (last) tag(last.line, "▶ " + last.who, "tag running");
            const others = step.processes.first.filter(process => process.file === file && this.#has(process.line) && !(process.name === last?.who && process.line === last.line));
            for (const line of new Set(others.map(process => process.line))) {
                const names = others.filter(process => process.line === line).map(process => process.name);
                tag(line, names.slice(0, 2).join(", ") + (names.length > 2 ? ` and ${names.length - 2} more` : ""), "tag");
            }
            if (last) this.editor.scrollIntoView({line: last.line - 1, ch: 0}, 60);
        });
    }
}
