// Ties the controls to the views.

/** @type {View} */
let view = "run";
let isCompared = false;

// Actions take turns. One that starts afresh drops those before it.
let turn = Promise.resolve();
let era = 0;

/** @param {(isStale: () => boolean) => Promise<void>} action */
function inTurn(action) {
    const own = era;
    const isStale = () => own !== era;
    document.body.dataset.state = "busy";
    const done = turn = turn.then(() => isStale() ? undefined : action(isStale)).catch(error => say(error.message)).then(() => {
        if (turn === done) document.body.dataset.state = "ready";
    });
}

function dropActions() {
    ++era;
    runner.stop({isStopped: true, isReplaced: true});
}

/** @param {Pane[]} panes */
async function areSound(panes) {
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
    inTurn(async isStale => {
        const isSound = await areSound([left]);
        if (isStale()) return;
        if (!isSound) showProblems(findings.get(left) ?? []);
        const outcome = isSound ? await runModel() : "Mend the errors first.";
        if (outcome) say(outcome);
    });
}

/** @param {Move["kind"]} kind @param {number} [to] */
function go(kind, to) {
    if (view === "run") {
        noteStop();
        dropActions();
        setView("step");
    }
    inTurn(async isStale => {
        if (kind === "stay") {
            const isSound = await areSound(view === "step" ? [left] : [left, right]);
            if (isStale()) return;
            if (!isSound) return say("Mend the errors first.");
        }
        if (view === "compare" && isScenario(left.name) !== isScenario(right.name)) return say("Choose two PDL models, or two terminals.");
        await (view === "step" ? moveStep({kind, to}) : moveBoth({kind, to}));
        if (view !== "compare" || isCompared || isStale()) return;
        isCompared = true;
        await compareBoth(go);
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

const review = soon(() => {
    if (view === "run") {
        // Not while the run's own messages are being shown.
        if (isUnchecked) check(left, inputsChanged);
    } else {
        go("stay");
    }
    isUnchecked = false;
});
let isUnchecked = false;

function inputsChanged() {
    if (view !== "run") dropActions();
    markOutdated();
    [shownStep, sharedClock, comparison, isCompared, isUnchecked] = [null, null, null, false, true];
    for (const pane of [left, right]) pane.showStep(null);
    for (const id of /** @type {const} */ (["state", "left-state", "right-state", "verdict"])) byId(id).replaceChildren();
    review();
}

/** Backticks mark code, and two stars bold text. @param {string} paragraph */
function prose(paragraph) {
    return el("p", {}, paragraph.split(/(`.*?`|\*\*.*?\*\*)/).map(part =>
        part.startsWith("`") ? el("code", {}, part.slice(1, -1)) : part.startsWith("**") ? el("b", {}, part.slice(2, -2)) : part));
}

/** @param {Pane} pane @param {Sheet} sheet */
function load(pane, sheet) {
    if (shelve(pane.sheet)) fillMenus();
    parameters.set(pane, []);
    pane.load(sheet);
    keepText(pane);
    if (pane === right) return;
    dropActions();
        overrides.clear();
    byId("replications").value = "";
    keepDataFilesOf(sheet.text);
    showFields(inputsChanged);
    clearResults();
    say("");
    document.title = sheet.name + " – Hawser";
    // An answer, such as 2_shortest_first.pdl, keeps its lesson in sight.
    const lessonName = examples.some(example => example.name === sheet.name) ? sheet.name.replace(/^(\d)_.*/, "lesson_$1.pdl") : "";
    const lesson = examples.find(example => example.name === lessonName && example.prose.length > 0);
    byId("lesson").hidden = !lesson;
    byId("lesson").replaceChildren(el("summary", {}, "Lesson " + lesson?.title), ...lesson?.prose.map(prose) ?? []);
    left.editor.refresh();
}

/** @param {Pane} pane */
function keepText(pane) {
    if (rememberSheet(pane === left ? "left" : "right", pane.sheet)) fillMenus();
}

function fillMenus() {
    fillMenu(byId("examples"), "Lessons and examples", sheet => load(left, sheet));
    fillMenu(rightMenu, "Compare with…", sheet => load(right, sheet));
}

/** @param {Iterable<File>} files */
function openFiles(files) {
    const isModel = (/** @type {File} */ file) => /\.(toml|pdl|pdl\.txt)$/i.test(file.name);
    const all = [...files].sort((a, b) => Number(isModel(b)) - Number(isModel(a)));
    dropActions();
    const open = async () => {
        /** @type {Files} */
        const data = new Map();
        for (const [i, file] of all.entries()) {
            if (file.size > 64 * 2 ** 20) throw new RangeError(`${file.name} is larger than the limit of 64 MB.`);
            if (/\.(xlsx|xlsm|xls|ods)$/i.test(file.name)) throw new RangeError(`This page reads no workbooks; save ${file.name} as CSV, or use the command.`);
            const bytes = new Uint8Array(await file.arrayBuffer());
            const answer = isModel(file) ? await checker.ask({ask: "decode", file: file.name}, new Map([[file.name, bytes]])) : null;
            if (answer?.failure) throw new RangeError(answer.failure);
            if (answer) load(i === 0 ? left : right, {name: file.name, text: answer.text}); else data.set(file.name, bytes);
        }
        addDataFiles(data);
        showFields(inputsChanged);
        inputsChanged();
    };
    inTurn(open);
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
    remember("size", kept);
    for (const pane of [left, right]) pane.editor.refresh();
}
const textSize = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

/** @param {KeyboardEvent} event */
function onKey(event) {
    const key = (event.ctrlKey || event.metaKey ? "Ctrl+" : "") + (event.shiftKey ? "Shift+" : "") + event.key;
    const escape = () => runner.isBusy ? runner.stop() : byId("run").focus();
    const action = {"Ctrl+Enter": run, "Ctrl+s": save, "Ctrl+o": () => byId("chooser").click(), "F8": () => go("forward"), "Shift+F8": () => go("back"), "Escape": escape}[key];
    if (!action || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    event.stopPropagation();
    action();
}

/** @param {HTMLInputElement} field @param {"time" | "line"} kind */
function goOnEnter(field, kind) {
    field.title = "Press Enter";
    field.onkeydown = event => {
        try {
            const to = event.key === "Enter" ? numberIn(field, kind === "time" ? 0 : 1, kind === "time" ? 1e300 : left.editor.lineCount(), kind === "time") : undefined;
            if (to !== undefined) go(kind, to);
        } catch (error) {
            say(error.message);
        }
    };
}

function tieControls() {
    /** @type {Partial<Record<keyof Elements, () => void>>} */
    const clicks = {
        run, save, share, "stop": () => runner.stop(), "open": () => byId("chooser").click(), "help": () => byId("help-box").showModal(),
        "first": () => go("start"), "back": () => go("back"), "forward": () => go("forward"),
        "smaller": () => setTextSize(textSize() - 2), "larger": () => setTextSize(textSize() + 2),
    };
    for (const [id, action] of Object.entries(clicks)) document.getElementById(id).onclick = action;
    for (const one of /** @type {const} */ (["run", "step", "compare"])) {
        byId(`view-${one}`).onclick = () => {
            if (one !== "run" && view === "run") noteStop();
            if (one !== "run" || view !== "run") dropActions();
            setView(one);
            if (one !== "run") go("stay");
        };
    }
    goOnEnter(byId("to-time"), "time");
    goOnEnter(byId("to-line"), "line");
    left.editor.on("gutterClick", (editor, line) => { if (view === "step") go("line", line + 1); });
    byId("seed").oninput = inputsChanged;
    byId("replications").oninput = markOutdated;
    byId("chooser").onchange = () => {
        openFiles(byId("chooser").files);
        byId("chooser").value = "";
    };
    for (const pane of [left, right]) {
        pane.editor.on("changes", () => {
            keepText(pane);
            // Or a reload would bring the link's text back.
            if (pane === left && location.hash && linkedSheet()?.text.replace(/\r\n?/g, "\n") !== left.text) history.replaceState(null, "", location.href.split("#")[0]);
            inputsChanged();
        });
    }
    addEventListener("keydown", onKey, {capture: true});
    addEventListener("hashchange", () => {
        const sheet = linkedSheet();
        if (sheet) load(left, sheet);
    });
    addEventListener("dragover", event => {
        event.preventDefault();
        document.body.classList.add("dropping");
    });
    addEventListener("dragleave", () => document.body.classList.remove("dropping"));
    addEventListener("drop", event => {
        event.preventDefault();
        document.body.classList.remove("dropping");
        openFiles(event.dataTransfer.files);
    });
}

function begin() {
    const [kept, linked] = [recallSheet("left"), linkedSheet()];
    const damage = byId("status").textContent;
    if (linked && linked.text !== kept?.text) shelve(kept);
    fillMenus();
    setTextSize(Number(recall("size")) || textSize());
    load(right, recallSheet("right") ?? examples.find(example => example.name === "devs.pdl"));
    load(left, linked ?? kept ?? examples[0]);
    say(damage);
    tieControls();
    inTurn(async () => { await check(left, inputsChanged); });
}

begin();
