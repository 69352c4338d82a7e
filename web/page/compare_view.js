// The compare view, which steps through two models on one clock, an instant at a time.

/** Null before the first event. @type {number | null} */
let sharedClock = null;
/** @type {Step[]} */
let shownPair = [];
/** @type {EngineResponse | null} */
let comparison = null;

// Two formulations may round one time differently.
const rounding = 1e-12;

/** @param {(kind: Move["kind"], to: number) => void} navigate */
async function compareBoth(navigate) {
    const verdict = byId("verdict");
    verdict.className = "in-compare";
    verdict.replaceChildren("Comparing whole runs…");
    const nameOf = (/** @type {Pane} */ pane) => left.name === right.name ? `${pane.name} (${pane === left ? "left" : "right"})` : pane.name;
    const response = await runner.send({kind: "compare", model: {...modelIn(left), name: nameOf(left)}, other: {...modelIn(right, "other/"), name: nameOf(right)}, seed: seed()},
        new Map([...engineFiles(left.project.files), ...engineFiles(right.project.files, "other/")]));
    if (response.isReplaced) return;
    comparison = response;
    const goToDifference = () => navigate("difference", Math.min(...response.difference.lines.map(line => line?.time ?? Infinity)));
    verdict.classList.toggle("differs", !response.agree);
    verdict.replaceChildren(el("div", {}, response.verdict ?? (forPage(response.failure ?? "") || "The whole runs were not compared, but you can step through them."),
        response.difference && el("button", {id: "to-difference", onclick: goToDifference}, "Go to the first difference"),
        response.figures && el("details", {}, el("summary", {}, "Figures"), el("pre", {}, response.figures))));
}

/** Null if a request failed or was stopped. @param {number | null} time */
async function pairAt(time) {
    const replication = comparison?.difference?.replication ?? 0;
    /** @type {Step[]} */
    const pair = [];
    for (const [i, pane] of [left, right].entries()) {
        const from = sharedClock !== null && time > sharedClock && shownPair[i].number > 1e6 ? shownPair[i].number : 0;
        pair.push(await stepOf(pane, {replication, ...time === null ? {number: 0} : {number: from, time: time * (1 + rounding)}}));
        if (!pair.at(-1)) return null;
    }
    return pair;
}

/** @param {Move} move */
async function moveBoth(move) {
    const next = Math.min(...shownPair.map(step => step.isLast ? Infinity : step.events.first[0]?.time ?? Infinity));
    if (move.kind === "forward" && next === Infinity) return setStatus("Both runs are over.");
    const before = sharedClock > 0 ? sharedClock * (1 - 2 * rounding) : null;
    let time = {start: null, stay: sharedClock, forward: next, back: before, time: move.to, difference: move.to, line: sharedClock}[move.kind];
    let pair = await pairAt(time);
    const meant = pair && move.kind === "time" ? meantTime(time, pair, left.checked.dates) : time;
    if (meant > time) pair = await pairAt(time = meant);
    if (!pair) return;
    const short = time !== null && pair.find(step => isShortOf(step, time));
    if (short) setStatus(remarkOnTime(short, time, left.checked.dates));
    const hasBegun = pair.some(step => step.number > 0 || step.error);
    sharedClock = !hasBegun ? null : short ? short.now : move.kind === "back" ? Math.max(...pair.map(step => step.now)) : time;
    [left, right].forEach((pane, i) => {
        const differs = comparison?.difference?.lines[i];
        showState(byId(i === 0 ? "left-state" : "right-state"), pair[i], move.kind === "forward" ? shownPair[i] : null,
            {file: pane.name, dates: pane.checked.dates, clock: sharedClock ?? 0, differs: hasBegun && differs?.time <= sharedClock * (1 + rounding) ? differs : undefined});
        pane.showStep(pair[i]);
    });
    shownPair = pair;
    if (move.kind === "difference") for (const row of document.querySelectorAll(".state .differs")) row.scrollIntoView({block: "nearest"});
}
