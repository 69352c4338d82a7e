// The step view, which steps through one model.

/** @type {Step | null} */
let shownStep = null;

/**
 * Returns null if the request failed or was stopped.
 * @param {Pane} pane @param {{replication?: number, number?: number, time?: number, line?: number}} target
 */
async function stepOf(pane, target) {
    const response = await sendToRunner({kind: "step", model: modelIn(pane), seed: seed(), ...target}, allFiles());
    if (!response.isReplaced) setStatus(response.failure ?? (response.isStopped ? "Stopped." : response.isFound ? "" : `Line ${target.line} does not run from here on.`));
    return response.step ?? null;
}

/** @param {Move} move */
async function moveStep(move) {
    const number = shownStep?.number ?? 0;
    const target = {
        start: {number: 0}, stay: {number}, forward: {number: number + 1}, back: {number: shownStep?.error ? number : Math.max(0, number - 1)},
        time: {time: move.to}, line: {number, line: move.to},
    }[move.kind];
    const step = await stepOf(left, target);
    if (!step) return;
    showState(byId("state"), step, step.number > number ? shownStep : null, {file: fileOf(left)});
    left.showStep(step);
    shownStep = step;
    if (move.kind === "forward" && step.number === number && !step.error) setStatus("The run is over.");
}
