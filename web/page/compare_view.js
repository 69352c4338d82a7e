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
    const response = await sendToRunner({kind: "compare", model: modelIn(left), other: modelIn(right), seed: seed()}, allFiles());
    if (response.isReplaced) return;
    comparison = response;
    verdict.classList.toggle("differs", !response.agree);
    verdict.replaceChildren(el("div", {}, response.verdict ?? response.failure ?? "The whole runs were not compared, but you can step through them.",
        response.difference && el("button", {id: "to-difference", onclick: () => navigate("time", response.difference.time)}, "Go to the first difference"),
        response.table && el("details", {}, el("summary", {}, "Figures"), el("pre", {}, response.table))));
}

/** @param {Move} move */
async function moveBoth(move) {
    const next = Math.min(...shownPair.map(step => step.isLast ? Infinity : step.events.first[0]?.time ?? Infinity));
    if (move.kind === "forward" && next === Infinity) return setStatus("Both runs are over.");
    const before = sharedClock > 0 ? sharedClock * (1 - 2 * rounding) : null;
    const time = {start: null, stay: sharedClock, forward: next, back: before, time: move.to, line: sharedClock}[move.kind];
    const replication = comparison?.difference?.replication ?? 0;
    /** @type {Step[]} */
    const pair = [];
    for (const pane of [left, right]) {
        pair.push(await stepOf(pane, {replication, ...time === null ? {number: 0} : {time: time * (1 + rounding)}}));
        if (!pair.at(-1)) return;
    }
    const hasBegun = pair.some(step => step.number > 0 || step.error);
    sharedClock = !hasBegun ? null : move.kind === "back" ? Math.max(...pair.map(step => step.now)) : time;
    [left, right].forEach((pane, i) => {
        showState(byId(i === 0 ? "left-state" : "right-state"), pair[i], move.kind === "forward" ? shownPair[i] : null,
            {file: fileOf(pane), clock: sharedClock ?? 0, differsAt: comparison?.difference?.line});
        pane.showStep(pair[i], fileOf(pane));
    });
    shownPair = pair;
}
