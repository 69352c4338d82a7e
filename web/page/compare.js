// The view that goes through two models on one clock, an instant at a time.

/** Null before the first event. @type {number | null} */
let sharedClock = null;
/** @type {Step[]} */
let shownPair = [];
/** @type {Answer | null} */
let comparison = null;

// Two formulations may round one time differently.
const rounding = 1e-12;

/** @param {(kind: Move["kind"], to: number) => void} go */
async function compareBoth(go) {
    const verdict = byId("verdict");
    verdict.className = "in-compare";
    verdict.replaceChildren("Comparing whole runs…");
    const answer = await work({ask: "compare", model: modelIn(left), other: modelIn(right), seed: seed()}, allFiles());
    if (answer.isReplaced) return;
    comparison = answer;
    verdict.classList.toggle("differs", !answer.agree);
    verdict.replaceChildren(el("div", {}, answer.verdict ? "In one replication: " + answer.verdict : answer.failure ?? "The whole runs were not compared, but you can step through them.",
        answer.difference && el("button", {id: "to-difference", onclick: () => go("time", answer.difference.time)}, "Go to the first difference"),
        answer.table && el("details", {}, el("summary", {}, "Figures"), el("pre", {}, answer.table))));
}

/** @param {Move} move */
async function moveBoth(move) {
    const next = Math.min(...shownPair.map(step => step.isLast ? Infinity : step.events.first[0]?.time ?? Infinity));
    if (move.kind === "forward" && next === Infinity) return say("Both runs are over.");
    const before = sharedClock > 0 ? sharedClock * (1 - 2 * rounding) : null;
    const time = {start: null, stay: sharedClock, forward: next, back: before, time: move.to, line: sharedClock}[move.kind];
    /** @type {Step[]} */
    const pair = [];
    for (const pane of [left, right]) {
        pair.push(await stepOf(pane, time === null ? {number: 0} : {time: time * (1 + rounding)}));
        if (!pair.at(-1)) return;
    }
    const hasBegun = pair.some(step => step.number > 0 || step.error);
    sharedClock = !hasBegun ? null : move.kind === "back" ? Math.max(...pair.map(step => step.now)) : time;
    [left, right].forEach((pane, i) => {
        showState(byId(i === 0 ? "left-state" : "right-state"), pair[i], move.kind === "forward" ? shownPair[i] : null,
            {file: fileOf(pane), clock: sharedClock ?? 0, differsAt: comparison?.difference?.line});
        pane.showStep(pair[i]);
    });
    shownPair = pair;
}
