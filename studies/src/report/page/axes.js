// The ranges, ticks and zoom of all charts.

/** @param {number} low @param {number} high @param {number} count @param {number[]} [steps] */
function ticks(low, high, count, steps) {
    const wanted = (high - low) / Math.max(1, count);
    const power = 10 ** Math.floor(Math.log10(wanted));
    const step = steps?.find(size => size >= wanted) ?? [1, 2, 5, 10].map(k => k * power).find(size => size >= wanted);
    const values = [];
    for (let k = Math.ceil(low / step); k * step <= high + step * 1e-9 && values.length < 50; ++k) values.push(k * step);
    return values;
}

/** @returns {Axis} */
function numberAxis(format = shortNumber) { return (low, high, count) => ticks(low, high, count).map(value => [value, format(value)]); }

/** @param {string} unit */
function axisFor(unit) { return numberAxis(unit === "fraction" ? share => shortNumber(100 * share) + "%" : shortNumber); }

/** @type {Axis} */
function timeAxis(low, high, count) {
    if (!secondsPerUnit) return numberAxis()(low, high, count);
    const steps = [1, 10, 30, 60, 300, 600, 1800, 3600, 10800, 21600, 43200, 86400, ...[2, 5, 10, 30, 60, 90, 180, 365, 730, 1825].map(days => days * 86400)];
    const sinceMidnight = (startDate ?? 0) % 86400 / secondsPerUnit;
    const values = ticks(low + sinceMidnight, high + sinceMidnight, count * (startDate === null ? 0.8 : 0.7), steps.map(seconds => seconds / secondsPerUnit)).map(time => time - sinceMidnight);
    const fine = (values[1] - values[0]) * secondsPerUnit < 59;
    // The first tick of each day has that day.
    const texts = values.map(time => /^(day \d+|\d+-\d+-\d+)?,? ?(.*)/.exec(clockText(time, fine)));
    return texts.map(([whole, day, time], i) => [values[i], i > 0 && day === texts[i - 1][1] ? time : whole.replace(/,? 00:00$/, "")]);
}

/** @param {(number | null)[]} values @param {boolean} [fromZero] @returns {[number, number]} */
function range(values, fromZero) {
    let [low, high] = fromZero ? [0, 0] : [Infinity, -Infinity];
    for (const value of values) if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
    if (low > high) return [0, 1];
    const margin = (high - low) * 0.06 || Math.abs(high) * 0.05 || 1;
    return [fromZero && low === 0 ? 0 : low - margin, high + margin];
}

/**
 * Buttons, dragging and the wheel (with Ctrl, as a pinch gives it) move each axis's `view` within its `whole`.
 * @param {HTMLCanvasElement} surface @param {ZoomAxis[]} axes The first is the x axis. @param {() => void} redraw
 */
function zoomControls(surface, axes, redraw) {
    /** @param {(from: number, span: number, axis: ZoomAxis, i: number) => [from: number, span: number]} wanted */
    const move = wanted => {
        axes.forEach((axis, i) => {
            const {view, whole: [low, high]} = axis;
            const [from, size] = wanted(view[0], view[1] - view[0], axis, i);
            const span = Math.min(high - low, Math.max((high - low) * 1e-6, size));
            view[0] = Math.min(Math.max(low, from), high - span);
            view[1] = view[0] + span;
        });
        redraw();
    };
    /** @type {(factor: number, event?: MouseEvent) => void} */
    const zoom = (factor, event) => move((from, span, axis) => {
        const around = event ? axis.valueAt(event) : from + span / 2;
        return [around - (around - from) * factor, span * factor];
    });
    const shift = (/** @type {number} */ share) => move((from, span, axis, i) => [i === 0 ? from + share * span : from, span]);
    /** @type {number[] | null} */
    let grabbed = null;
    surface.classList.add("movable");
    surface.onpointerdown = event => {
        grabbed = axes.map(axis => axis.valueAt(event));
        surface.setPointerCapture(event.pointerId);
    };
    surface.onpointerup = surface.onpointercancel = () => { grabbed = null; };
    surface.onpointermove = event => { if (grabbed) move((from, span, axis, i) => [from + grabbed[i] - axis.valueAt(event), span]); };
    surface.addEventListener("wheel", event => {
        if (!event.ctrlKey) return;
        event.preventDefault();
        zoom(event.deltaY > 0 ? 1.25 : 0.8, event);
    }, {passive: false});
    /** @type {(text: string, title: string, onclick: () => void) => HTMLElement} */
    const button = (text, title, onclick) => el("button", {title, ariaLabel: title, onclick}, text);
    return el("div", {className: "controls zoom", role: "group", ariaLabel: "Zoom: " + surface.ariaLabel},
        button("+", "Zoom in", () => zoom(0.5)), button("−", "Zoom out", () => zoom(2)), button("‹", "To the left", () => shift(-0.8)),
        button("›", "To the right", () => shift(0.8)), button("All", "Show all", () => move(() => [-Infinity, Infinity])));
}
