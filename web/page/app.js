// The page's entry point: binds the controls to the views.

/** @type {View} */
let view = "run";
let isCompared = false;

// Actions run one at a time. Starting a new generation drops the pending actions.
let queue = Promise.resolve();
let generation = 0;

/** @param {(isStale: () => boolean) => Promise<void>} action */
function enqueue(action) {
    const own = generation;
    const isStale = () => own !== generation;
    document.body.dataset.state = "busy";
    const done = queue = queue.then(() => isStale() ? undefined : action(isStale)).catch(error => setStatus(error.message)).then(() => {
        if (queue === done) document.body.dataset.state = "ready";
    });
}

function dropActions() {
    ++generation;
    runner.stop({isStopped: true, isReplaced: true});
}

/** @param {Pane[]} panes */
async function areValid(panes) {
    for (const pane of panes) {
        if (!await check(pane, inputsChanged)) return false;
    }
    return true;
}

function run() {
    dropActions();
    setView("run");
    clearResults();
    byId("invitation").hidden = true;
    enqueue(async isStale => {
        const isValid = await areValid([left]);
        if (isStale()) return;
        if (!isValid) showProblems(checkMessages.get(left) ?? []);
        const outcome = isValid ? await runModel() : "Mend the errors first.";
        if (outcome) setStatus(outcome);
    });
}

/** @param {Move["kind"]} kind @param {number} [to] */
function navigate(kind, to) {
    if (view === "run") {
        noteStop();
        dropActions();
        setView("step");
    }
    enqueue(async isStale => {
        if (kind === "stay") {
            const isValid = await areValid(view === "step" ? [left] : [left, right]);
            if (isStale()) return;
            if (!isValid) return setStatus("Mend the errors first.");
        }
        if (view === "compare" && isScenario(left.name) !== isScenario(right.name)) return setStatus("Choose two PDL models, or two terminals.");
        await (view === "step" ? moveStep({kind, to}) : moveBoth({kind, to}));
        if (view !== "compare" || isCompared || isStale()) return;
        isCompared = true;
        await compareBoth(navigate);
        if (isStale()) isCompared = false; else if (comparison?.difference) await moveBoth({kind: "stay"});
    });
}

/** @param {View} wanted */
function setView(wanted) {
    document.body.dataset.view = view = wanted;
    for (const one of /** @type {const} */ (["run", "step", "compare"])) byId(`view-${one}`).ariaPressed = String(one === view);
    left.showStep(null);
    for (const pane of [left, right]) pane.editor.refresh();
}

let refreshTimer = 0;
let isUnchecked = false;

function refresh() {
    if (view === "run") {
        // A needless check would replace the run's own messages.
        if (isUnchecked) check(left, inputsChanged);
    } else {
        navigate("stay");
    }
    isUnchecked = false;
}

function inputsChanged() {
    if (view !== "run") dropActions();
    markOutdated();
    [shownStep, sharedClock, comparison, isCompared, isUnchecked] = [null, null, null, false, true];
    for (const pane of [left, right]) pane.showStep(null);
    for (const id of /** @type {const} */ (["state", "left-state", "right-state", "verdict"])) byId(id).replaceChildren();
    clearTimeout(refreshTimer);
    refreshTimer = setTimeout(refresh, 250);
}

/** Backticks mark code, and two stars bold text. @param {string} paragraph */
function prose(paragraph) {
    return el("p", {}, paragraph.split(/(`.*?`|\*\*.*?\*\*)/).map(part =>
        part.startsWith("`") ? el("code", {}, part.slice(1, -1)) : part.startsWith("**") ? el("b", {}, part.slice(2, -2)) : part));
}

/** @param {Pane} pane @param {ModelText} model */
function load(pane, model) {
    if (archive(pane.model)) fillMenus();
    parameters.set(pane, []);
    pane.load(model);
    keepText(pane);
    if (pane === right) return;
    dropActions();
    overrides.clear();
    byId("replications").value = "";
    keepDataFilesOf(model.text);
    showFields(inputsChanged);
    clearResults();
    setStatus("");
    document.title = model.name + " – Hawser";
    // An answer, such as 2_shortest_first.pdl, keeps its lesson in sight.
    const lessonName = examples.some(example => example.name === model.name) ? model.name.replace(/^(\d)_.*/, "lesson_$1.pdl") : "";
    const lesson = examples.find(example => example.name === lessonName && example.prose.length > 0);
    byId("lesson").hidden = !lesson;
    byId("lesson").replaceChildren(el("summary", {}, "Lesson " + lesson?.title), ...lesson?.prose.map(prose) ?? []);
    left.editor.refresh();
}

/** @param {Pane} pane */
function keepText(pane) {
    if (storeModel(pane === left ? "left" : "right", pane.model)) fillMenus();
}

function fillMenus() {
    fillMenu(byId("examples"), "Lessons and examples", model => load(left, model));
    fillMenu(rightMenu, "Compare with…", model => load(right, model));
}

/** @param {File[]} files */
function openFiles(files) {
    const isModel = (/** @type {File} */ file) => /\.(toml|pdl|pdl\.txt)$/i.test(file.name);
    dropActions();
    enqueue(async () => {
        /** @type {Files} */
        const data = new Map();
        /** @type {ModelText[]} */
        const models = [];
        for (const file of files) {
            if (file.size > 64 * 2 ** 20) throw new RangeError(`${file.name} is larger than the limit of 64 MB.`);
            if (/\.(xlsx|xlsm|xls|ods)$/i.test(file.name)) throw new RangeError(`This page reads no workbooks; save ${file.name} as CSV, or use the command.`);
            const bytes = new Uint8Array(await file.arrayBuffer());
            const response = isModel(file) ? await checker.send({kind: "decode", file: file.name}, new Map([[file.name, bytes]])) : null;
            if (response?.failure) throw new RangeError(response.failure);
            if (response) models.push({name: file.name, text: response.text}); else data.set(file.name, bytes);
        }
        // A file that a model uses goes beside the data files, and replaces no text in an editor.
        const texts = [left.text, ...dataFiles.values(), ...models.map(model => model.text)];
        const used = models.filter(({name}) => texts.some(text => typeof text === "string" && usesFile(text, name)));
        for (const {name, text} of used) data.set(name, text);
        models.filter(model => !used.includes(model)).forEach((model, i) => load(i === 0 ? left : right, model));
        addDataFiles(data);
        showFields(inputsChanged);
        inputsChanged();
    });
}

function save() {
    const pane = right.editor.hasFocus() ? right : left;
    download(pane.name, pane.text);
    pane.markKept();
}

function share() {
    byId("link").value = linkTo(left.text);
    byId("link-box").showModal();
    byId("link").select();
}

/** @param {number} size In pixels. */
function setTextSize(size) {
    const kept = Math.min(28, Math.max(11, size));
    document.documentElement.style.fontSize = kept + "px";
    writeStored("size", kept);
    for (const pane of [left, right]) pane.editor.refresh();
}
const textSize = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

/** @param {KeyboardEvent} event */
function onKey(event) {
    const key = (event.ctrlKey || event.metaKey ? "Ctrl+" : "") + (event.shiftKey ? "Shift+" : "") + event.key;
    const escape = () => runner.isBusy ? runner.stop() : byId("run").focus();
    const action = {"Ctrl+Enter": run, "Ctrl+s": save, "Ctrl+o": () => byId("chooser").click(), "F8": () => navigate("forward"), "Shift+F8": () => navigate("back"), "Escape": escape}[key];
    if (!action || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    event.stopPropagation();
    action();
}

/** @param {HTMLInputElement} field @param {"time" | "line"} kind */
function moveOnEnter(field, kind) {
    field.title = "Press Enter";
    field.onkeydown = event => {
        try {
            const to = event.key === "Enter" ? numberIn(field, kind === "time" ? 0 : 1, kind === "time" ? 1e300 : left.editor.lineCount(), kind === "time") : undefined;
            if (to !== undefined) navigate(kind, to);
        } catch (error) {
            setStatus(error.message);
        }
    };
}

function bindControls() {
    /** @type {Partial<Record<keyof Elements, () => void>>} */
    const clicks = {
        run, save, share, "stop": () => runner.stop(), "open": () => byId("chooser").click(), "help": () => byId("help-box").showModal(),
        "first": () => navigate("start"), "back": () => navigate("back"), "forward": () => navigate("forward"),
        "smaller": () => setTextSize(textSize() - 2), "larger": () => setTextSize(textSize() + 2),
    };
    for (const [id, action] of Object.entries(clicks)) document.getElementById(id).onclick = action;
    for (const one of /** @type {const} */ (["run", "step", "compare"])) {
        byId(`view-${one}`).onclick = () => {
            if (one !== "run" && view === "run") noteStop();
            if (one !== "run" || view !== "run") dropActions();
            setView(one);
            if (one !== "run") navigate("stay");
        };
    }
    moveOnEnter(byId("to-time"), "time");
    moveOnEnter(byId("to-line"), "line");
    left.editor.on("gutterClick", (editor, line) => { if (view === "step") navigate("line", line + 1); });
    byId("seed").oninput = inputsChanged;
    byId("replications").oninput = markOutdated;
    byId("chooser").onchange = () => {
        openFiles([...byId("chooser").files]);
        byId("chooser").value = "";
    };
    for (const pane of [left, right]) {
        pane.editor.on("changes", () => {
            keepText(pane);
            // Otherwise a reload would bring back the link's text.
            if (pane === left && location.hash && linkedModel()?.text.replace(/\r\n?/g, "\n") !== left.text) history.replaceState(null, "", location.href.split("#")[0]);
            inputsChanged();
        });
    }
    addEventListener("keydown", onKey, {capture: true});
    addEventListener("hashchange", () => {
        const model = linkedModel();
        if (model) load(left, model);
    });
    addEventListener("dragover", event => {
        event.preventDefault();
        document.body.classList.add("dropping");
    });
    addEventListener("dragleave", () => document.body.classList.remove("dropping"));
    addEventListener("drop", event => {
        event.preventDefault();
        document.body.classList.remove("dropping");
        openFiles([...event.dataTransfer.files]);
    });
}

function begin() {
    const [kept, linked] = [storedModel("left"), linkedModel()];
    const damage = byId("status").textContent;
    if (linked && linked.text !== kept?.text) archive(kept);
    fillMenus();
    setTextSize(Number(readStored("size")) || textSize());
    load(right, storedModel("right") ?? examples.find(example => example.name === "devs.pdl"));
    load(left, linked ?? kept ?? examples[0]);
    setStatus(damage);
    bindControls();
    loadBuiltins([left.editor, right.editor]);
    enqueue(async () => { await check(left, inputsChanged); });
}

begin();
