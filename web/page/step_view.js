// The step view, which steps through one model.

/** @type {Step | null} */
let shownStep = null;

/** A time on a model's clock, as a date if the model has dates. @param {number | null} time @param {Dates} [dates] */
function timeText(time, dates) { return (dates && time !== null && dateText(dates.start + time * dates.secondsPerUnit, true)) || "t=" + numberText(time); }

/**
 * Returns null if the request failed or was stopped.
 * @param {Pane} pane @param {StepTarget} target
 */
async function stepOf(pane, target) {
    const response = await runner.send({kind: "step", model: modelIn(pane), seed: seed(), ...target}, engineFiles(pane.project.files));
    const lineIsMissed = response.step && !response.isFound && `Line ${target.line} does not run in the next 5 million events.`;
    if (!response.isReplaced) setStatus(forPage(response.failure ?? "") || (response.isStopped ? "Stopped." : lineIsMissed || ""));
    return response.step ?? null;
}

/**
 * Shown times are rounded, so a typed time also stands for the events that are shown at it.
 * @param {number} time @param {Step[]} steps @param {Dates} [dates]
 */
function meantTime(time, steps, dates) {
    const alike = steps.flatMap(step => step.events.first.map(event => event.time)).filter(other => other !== null && timeText(other, dates) === timeText(time, dates));
    return Math.max(time, ...alike);
}

/** Whether the engine has given up before that time. @param {Step} step @param {number} time */
function isShortOf({isLast, events}, time) { return !isLast && (events.first[0]?.time ?? Infinity) <= time; }

/** Why the step is not at that time, if it is not. @param {Step} step @param {number} time @param {Dates} [dates] */
function remarkOnTime(step, time, dates) {
    const [wanted, reached] = [timeText(time, dates), timeText(step.now, dates)];
    if (isShortOf(step, time)) return `${wanted} is more than 5 million events ahead. This is ${reached}; press Enter again to go on.`;
    if (wanted === reached || step.error) return "";
    return step.isLast ? `The run ends at ${reached}, before ${wanted}.` : `Nothing happens at ${wanted}; this is the last event before it.`;
}

/** @param {Move} move */
async function moveStep(move) {
    const {dates} = left.checked;
    const number = shownStep?.number ?? 0;
    const target = {
        start: {number: 0}, stay: {number}, forward: {number: number + 1}, back: {number: shownStep?.error ? number : Math.max(0, number - 1)},
        time: {number: move.to >= shownStep?.now ? number : 0, time: move.to}, difference: {number}, line: {number, line: move.to, file: left.shown.name},
    }[move.kind];
    let step = await stepOf(left, target);
    const meant = step && move.kind === "time" && !step.isLast ? meantTime(move.to, [step], dates) : move.to;
    if (meant > move.to) step = await stepOf(left, {number: step.number, time: meant});
    if (!step) return;
    showState(byId("state"), step, step.number > number ? shownStep : null, {file: left.name, dates});
    left.showStep(step);
    shownStep = step;
    if (move.kind === "time") setStatus(remarkOnTime(step, move.to, dates));
    if (move.kind === "forward" && step.number === number && !step.error) setStatus("The run is over.");
}
