// The page's entry point: binds the controls to the views.

/** @type {View} */
let view = "run";
let isCompared = false;
/** In Compare, the pane that was used last. Open, Save and Share are for that pane. */
let lastPane = left;

const showsResults = () => view === "run" || view === "study";
const activePane = () => view === "compare" ? lastPane : left;

/** @param {Pane} pane */
function activate(pane) {
    lastPane = pane;
    for (const one of [left, right]) one.holder.classList.toggle("active", one === pane);
}

/** @param {Pane[]} panes */
async function areValid(panes) {
    for (const pane of panes) {
        if (!await check(pane)) return false;
    }
    return true;
}

function run() {
    dropActions();
    if (!showsResults()) setView("run");
    setStatus("Starting…");
    enqueue(async isStale => {
        clearResults();
        byId("invitation").hidden = true;
        byId("notice").textContent = "";
        const isValid = await areValid([left]);
        if (isStale()) return;
        isUnchecked = false;
        if (!isValid) showProblems(left.checked.messages);
        const outcome = !isValid ? "Mend the errors first." : await (view === "study" ? runStudy() : runModel());
        if (outcome) setStatus(outcome);
    });
}

/** @param {Move["kind"]} kind @param {number} [to] */
function navigate(kind, to) {
    if (showsResults()) changeView("step");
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
    for (const one of /** @type {const} */ (["run", "study", "step", "compare"])) byId(`view-${one}`).ariaPressed = String(one === view);
    byId("run").textContent = view === "study" ? "▶ Run the study" : "▶ Run";
    showStudyForm();
    left.showStep(null);
    for (const pane of [left, right]) pane.editor.refresh();
}

/** A run goes on while the user looks at the form of a study. @param {View} wanted */
function changeView(wanted) {
    const staysWithResults = showsResults() && (wanted === "run" || wanted === "study");
    if (showsResults() && !staysWithResults && [runner, ...helpers].some(engine => engine.isBusy) && byId("invitation").hidden) {
        showProblems([plainMessage("warning", "This run was stopped, for the other view.")]);
    }
    if (!staysWithResults) dropActions();
    setView(wanted);
}

let refreshTimer = 0;
let isUnchecked = false;

async function refresh() {
    clearTimeout(refreshTimer);
    // A needless check would replace the run's own messages.
    const needsCheck = isUnchecked;
    isUnchecked = false;
    if (!showsResults()) return navigate("stay");
    if ((!needsCheck || await check(left)) && view === "study") suggestKpis();
}

function inputsChanged() {
    if (!showsResults()) dropActions();
    markOutdated();
    [shownStep, sharedClock, comparison, isCompared, isUnchecked] = [null, null, null, false, true];
    for (const pane of [left, right]) pane.showStep(null);
    for (const id of /** @type {const} */ (["state", "left-state", "right-state", "verdict"])) byId(id).replaceChildren();
    clearTimeout(refreshTimer);
    refreshTimer = setTimeout(refresh, 250);
}

/** Otherwise a reload would bring back the link's project. */
function forgetLink() { if (location.hash) history.replaceState(null, "", location.href.split("#")[0]); }

/** @param {Pane} pane */
function showProject(pane) {
    if (pane !== left) return;
    document.title = left.name + " – Hawser";
    showStudyForm();
}

/** @param {Pane} pane */
function projectChanged(pane) {
    const menu = byId(pane === left ? "examples" : "other");
    const written = pane.store.write(pane.project, true);
    if (menu.dataset.project !== pane.name) written.then(fillMenus);
    menu.dataset.project = pane.name;
    if (pane === left) forgetLink();
    activate(pane);
    showProject(pane);
    inputsChanged();
}

/** @param {Pane} pane @param {Project} project */
function showInPane(pane, project) {
    const needed = withNamedFiles(project.files[0], [...project.files, ...builtIn.shared]);
    project.files.push(...structuredClone(needed.filter(file => !project.files.includes(file))));
    pane.load(project);
    showFields(pane);
    showProject(pane);
    inputsChanged();
    if (pane === right) return;
    for (const key of /** @type {const} */ (["replications", "seed"])) byId(key).value = project[key];
    byId("reading").hidden = true;
    byId("study").open = true;
    clearResults();
    showLesson(project);
    left.editor.refresh();
}

/** @param {Pane} pane @param {Project} project @param {string} [key] Its item in the menu. */
function load(pane, project, key = "") {
    const menu = byId(pane === left ? "examples" : "other");
    pane.store.begin();
    showInPane(pane, project);
    pane.store.write(project, false).then(fillMenus);
    [menu.value, menu.dataset.project] = [key, ""];
    activate(pane);
    if (pane === left) byId("notice").textContent = "";
    setStatus("");
}

/** @param {Pane} pane @param {() => Promise<Project>} open @param {string} [key] */
function replaceProject(pane, open, key) {
    dropActions();
    if (pane === left) forgetLink();
    enqueue(async () => {
        load(pane, await open(), key);
        await refresh();
    }, {isKept: true});
}

async function fillMenus() {
    const items = await menuItems();
    for (const pane of [left, right]) fillMenu(byId(pane === left ? "examples" : "other"), items, item => replaceProject(pane, item.open, item.key));
}

/** @param {File[]} files @param {Pane} pane */
function takeFiles(files, pane) {
    if (files.length === 0) return;
    dropActions();
    enqueue(async () => {
        try {
            byId("notice").textContent = await openFiles(files, pane, load);
        } catch (error) {
            byId("notice").textContent = "Nothing was opened: " + error.message;
        }
        await refresh();
    }, {isKept: true});
}

/** Returns whether the address has a sound link. */
async function openLink() {
    try {
        const project = await linkedProject();
        if (project) load(left, project);
        return Boolean(project);
    } catch (error) {
        byId("notice").textContent = error.message;
        return false;
    }
}

function save() { enqueue(() => saveProject(activePane().project), {isKept: true}); }

async function share() {
    const pane = activePane();
    byId("link").value = await linkTo(pane.project);
    byId("link-box").querySelector("h2").textContent = "A link to " + pane.name;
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

function toggleWidth() {
    byId("widen").ariaPressed = String(byId("widen").ariaPressed !== "true");
    left.editor.refresh();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
    const key = (event.ctrlKey || event.metaKey ? "Ctrl+" : "") + (event.shiftKey ? "Shift+" : "") + event.key;
    // The control behind the editor lets Tab go on.
    const leave = () => (/** @type {HTMLElement} */ (activePane().editor.hasFocus() && activePane().holder.querySelector(".messages")) || byId("run")).focus();
    const escape = () => document.body.dataset.state === "busy" ? stopActions() : leave();
    const action = {"Ctrl+Enter": run, "Ctrl+s": save, "Ctrl+o": () => byId("chooser").click(), "F8": () => navigate("forward"), "Shift+F8": () => navigate("back"), "Escape": escape}[key];
    if (!action || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    event.stopPropagation();
    action();
}

/** @param {HTMLInputElement} field @param {"time" | "line"} kind */
function moveOnEnter(field, kind) {
    const timeIn = () => {
        const [{dates}, date] = [left.checked, parseDate(field.value)];
        return dates && date !== null ? Math.max(0, (date - dates.start) / dates.secondsPerUnit) : numberIn(field, 0, 1e300, true);
    };
    field.title = "Press Enter";
    field.onkeydown = event => {
        if (event.key !== "Enter") return;
        try {
            field.value = field.value.replace(/^\s*t\s*=\s*/, "");
            const to = kind === "time" ? timeIn() : numberIn(field, 1, left.editor.lineCount());
            if (to !== undefined) navigate(kind, to);
        } catch (error) {
            setStatus(error.message);
        }
    };
}

function bindDrops() {
    addEventListener("dragover", event => {
        event.preventDefault();
        document.body.classList.add("dropping");
    });
    addEventListener("dragleave", () => document.body.classList.remove("dropping"));
    addEventListener("drop", event => {
        event.preventDefault();
        document.body.classList.remove("dropping");
        takeFiles([...event.dataTransfer.files], view === "compare" && byId("right-column").contains(/** @type {Node} */ (event.target)) ? right : left);
    });
    // The report's frame would take a drop for itself.
    addEventListener("dragenter", () => document.body.classList.add("dropping"));
    byId("chooser").onchange = () => {
        takeFiles([...byId("chooser").files], activePane());
        byId("chooser").value = "";
    };
}

function bindControls() {
    /** @type {Partial<Record<keyof Elements, () => void>>} */
    const clicks = {
        run, save, "stop": stopActions, "share": () => enqueue(share, {isKept: true}), "open": () => byId("chooser").click(), "help": () => byId("help-box").showModal(),
        "new": () => replaceProject(activePane(), async () => projectOf([{name: "model.pdl", text: 'Main\n  Write("It is", Now)\n'}])),
        "first": () => navigate("start"), "back": () => navigate("back"), "forward": () => navigate("forward"), "widen": toggleWidth,
        "smaller": () => setTextSize(textSize() - 2), "larger": () => setTextSize(textSize() + 2), "name-cancel": () => byId("name-box").close(),
    };
    for (const [id, action] of Object.entries(clicks)) document.getElementById(id).onclick = action;
    for (const one of /** @type {const} */ (["run", "study", "step", "compare"])) {
        byId(`view-${one}`).onclick = () => {
            changeView(one);
            refresh();
        };
    }
    moveOnEnter(byId("to-time"), "time");
    moveOnEnter(byId("to-line"), "line");
    left.editor.on("gutterClick", (editor, line) => { if (view === "step") navigate("line", line + 1); });
    for (const [key, onChange] of /** @type {const} */ ([["seed", inputsChanged], ["replications", markOutdated]])) {
        byId(key).oninput = () => {
            left.project[key] = byId(key).value.trim();
            left.store.write(left.project, false);
            forgetLink();
            onChange();
        };
    }
    for (const pane of [left, right]) {
        pane.onChange = () => projectChanged(pane);
        pane.onShow = () => showTabs(pane, project => replaceProject(pane, async () => project, project.example));
        for (const kind of ["focusin", "pointerdown"]) pane.holder.parentElement.addEventListener(kind, () => activate(pane));
    }
    addEventListener("keydown", onKey, {capture: true});
    addEventListener("focus", fillMenus);
    addEventListener("hashchange", () => {
        dropActions();
        enqueue(async () => { if (await openLink()) await refresh(); }, {isKept: true});
    });
    bindDrops();
}

async function begin() {
    const catalogue = checker.send({kind: "catalogue"});
    if (!await openLink()) showInPane(left, await left.store.restore() ?? projectOfExample(examples[0]));
    const {names = [], examples: more = [], failure} = await catalogue;
    if (failure) throw new Error(failure);
    addExamples(more);
    addBuiltins(names, [left.editor, right.editor]);
    showInPane(right, await right.store.restore() ?? projectOfExample(exampleNamed("port_devs.pdl")));
    activate(left);
    await fillMenus();
    await refresh();
}

setTextSize(Number(readStored("size")) || textSize());
bindControls();
enqueue(begin, {isKept: true});
if (document.body.dataset.wantsRun) run();
