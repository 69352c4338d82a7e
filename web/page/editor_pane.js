// An editor pane: the files of one project, with their errors, warnings and current step marked at their lines.

class Pane {
    project = projectOf([{name: "model.pdl", text: ""}]);
    shown = this.project.files[0];
    /** What the engine's last check has found. @type {Checked} */
    checked = {parameters: [], messages: []};
    /** Called after each change by the user. */
    onChange = () => {};
    /** Called when the list of files, or the shown file, may have changed. */
    onShow = () => {};

    /** @type {WeakMap<ProjectFile, CodeMirror.Doc>} */
    #documents = new WeakMap();
    #isSetting = false;
    #list = el("div", {className: "messages", tabIndex: -1});
    /** @type {Message[]} */
    #messages = [];
    /** @type {Step | null} */
    #step = null;
    /** @type {Record<"messages" | "step", (() => void)[]>} */
    #undo = {messages: [], step: []};

    /** @param {PaneName} id @param {string} label */
    constructor(id, label) {
        this.holder = byId(id);
        this.store = new ProjectStore(id);
        /** @param {CodeMirror.Editor} editor */
        const indent = editor => editor.somethingSelected() ? editor.execCommand("indentMore") : editor.replaceSelection("  ");
        this.editor = CodeMirror(this.holder, {lineNumbers: true, lineWrapping: true, indentUnit: 2, matchBrackets: true, screenReaderLabel: label,
            dragDrop: false, extraKeys: {"Tab": indent, "Shift-Tab": "indentLess"}});
        // A wrapped line continues further in, so that the blocks stay clear.
        this.editor.on("renderLine", (editor, line, element) => {
            const margin = CodeMirror.countColumn(line.text, null, editor.getOption("tabSize")) + 4;
            Object.assign(element.style, {textIndent: `-${margin}ch`, paddingLeft: `calc(4px + ${margin}ch)`});
        });
        this.editor.on("changes", () => {
            if (this.#isSetting || this.shown.text === undefined) return;
            Object.assign(this.shown, {text: this.editor.getValue(), bytes: undefined});
            this.onChange();
        });
        this.holder.append(this.#list);
    }

    /** Of the model or scenario. */
    get name() { return this.project.files[0].name; }

    /** @param {Project} project */
    load(project) {
        this.project = project;
        [this.checked, this.#messages, this.#step] = [{parameters: [], messages: []}, [], null];
        this.show(project.files[0]);
    }

    /** @param {ProjectFile} file */
    #documentOf(file) {
        const text = file.text ?? `${file.name} cannot be edited here. Change it in your own program, and drop it again.`;
        if (!this.#documents.has(file)) this.#documents.set(file, CodeMirror.Doc(text));
        return this.#documents.get(file);
    }

    /** @param {ProjectFile} file */
    show(file) {
        for (const undo of [...this.#undo.messages.splice(0), ...this.#undo.step.splice(0)]) undo();
        this.shown = file;
        if (this.editor.getDoc() !== this.#documentOf(file)) this.editor.swapDoc(this.#documentOf(file));
        this.editor.setOption("mode", isScenario(file.name) ? "toml" : isModel(file.name) ? "pdl" : "null");
        this.editor.setOption("readOnly", file.text === undefined);
        this.showMessages(this.#messages);
        this.showStep(this.#step);
    }

    /** Ctrl+Z can undo it. @param {ProjectFile} file @param {string} text */
    setText(file, text) {
        if (text === file.text) return;
        this.#isSetting = true;
        this.#documentOf(file).setValue(text);
        this.#isSetting = false;
        file.text = text;
    }

    /** @param {{file: string, line: number}} at */
    #shows({file, line}) { return file === this.shown.name && line >= 1 && line <= this.editor.lineCount(); }

    /** @param {"messages" | "step"} what @param {(undo: (() => void)[]) => void} draw */
    #redraw(what, draw) {
        this.editor.operation(() => {
            for (const undo of this.#undo[what].splice(0)) undo();
            draw(this.#undo[what]);
        });
    }

    /** @param {Message[]} messages */
    showMessages(messages) {
        this.#messages = messages;
        this.#redraw("messages", undo => {
            for (const {kind, words, line, column, width} of messages.filter(message => this.#shows(message))) {
                const widget = this.editor.addLineWidget(line - 1, el("div", {className: kind}, words), {noHScroll: true});
                const mark = width > 0 && this.editor.markText({line: line - 1, ch: column - 1}, {line: line - 1, ch: column - 1 + width}, {className: "wrong"});
                undo.push(() => widget.clear(), () => mark && mark.clear());
            }
        });
        this.#list.replaceChildren(...messages.map(message => {
            const {kind, words, line, column} = message;
            const file = line > 0 && fileNamed(this.project, message.file);
            if (!file) return el("div", {className: kind}, words);
            const onclick = () => {
                this.show(file);
                this.editor.focus();
                this.editor.setCursor(line - 1, Math.max(0, column - 1));
            };
            return el("button", {className: kind, title: words, onclick}, `${kind === "error" ? "Error" : "Warning"} at line ${line}${this.#shows(message) ? "" : ` of ${file.name}: ${words}`}`);
        }));
        // A message hangs under its line, which may be the last in sight.
        if (this.editor.hasFocus() && messages.some(({line}) => line === this.editor.getCursor().line + 1)) this.editor.scrollIntoView(null, 70);
    }

    /** The file whose line has run last. */
    get runningFile() { return this.#step?.story.first.findLast(entry => entry.action === "line")?.file; }

    /** Marks the lines that the last event ran, and where each process waits. @param {Step | null} step */
    showStep(step) {
        this.#step = step;
        this.#redraw("step", undo => {
            if (!step) return;
            const ran = step.story.first.filter(entry => entry.action === "line" && this.#shows(entry));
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
            const others = step.processes.first.filter(process => this.#shows(process) && !(process.name === last?.who && process.line === last.line));
            for (const line of new Set(others.map(process => process.line))) {
                const names = others.filter(process => process.line === line).map(process => process.name);
                tag(line, names.slice(0, 2).join(", ") + (names.length > 2 ? ` and ${names.length - 2} more` : ""), "tag");
            }
            if (last) this.editor.scrollIntoView({line: last.line - 1, ch: 0}, 60);
        });
        this.onShow();
    }
}

const left = new Pane("left", "The model");
const right = new Pane("right", "The other model");
