// The report's helpers for elements, canvases, numbers and times. Text is never inserted as markup.

/** @type {ReportData} */
const data = JSON.parse(document.getElementById("data").textContent);

// In the order of hawser::Activity.
/** @type {[name: string, colour: string][]} */
const activities = [
    ["idle", "#a9b6c1"], ["waiting", "#e3a42b"], ["moving", "#6fb4d9"], ["preparing", "#8d79c0"],
    ["working", "#1f7f6b"], ["stopped", "#d0453a"], ["clear", "#35a854"], ["caution", "#efc319"],
];
const palette = ["#1673a6", "#d9822b", "#1f7f6b", "#8d79c0", "#d0453a", "#5b6b78", "#b5a02a", "#c25c9b"];

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {object} [properties]
 * @param {...(Child | Child[])} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function el(tag, properties, ...children) {
    const node = Object.assign(document.createElement(tag), properties);
    node.append(...children.flat().flatMap(child => child === null || child === false ? [] : [child]));
    return node;
}

/** @param {string} text */
function note(text) { return el("p", {className: "note"}, text); }

/** @param {[name: string, colour: string][]} entries */
function legend(entries) {
    return el("div", {className: "legend"}, entries.map(([name, colour]) => el("span", {}, el("i", {style: `background:${colour}`}), name)));
}

/** @param {number[]} used */
function activityLegend(used) { return legend([...new Set(used)].sort().map(index => activities[index])); }

/** @param {string[][]} rows The first is the header. */
function table(rows) {
    /** @type {(cells: string[], tag: "th" | "td") => HTMLElement} */
    const row = (cells, tag) => el("tr", {}, cells.map(cell => el(tag, {}, String(cell))));
    return el("div", {className: "scroll"}, el("table", {}, el("thead", {}, row(rows[0], "th")), el("tbody", {}, rows.slice(1).map(cells => row(cells, "td")))));
}

/** @param {string} label @param {string[]} names @param {number} chosen @param {(index: number) => void} onChange */
function dropdown(label, names, chosen, onChange) {
    const select = el("select", {ariaLabel: label, onchange: () => onChange(select.selectedIndex)}, names.map(name => el("option", {}, name)));
    select.selectedIndex = Math.max(0, chosen);
    return select;
}

/**
 * Dropdowns, and a view that is drawn anew from the indices chosen in them.
 * @param {[label: string, names: string[], chosen: number][]} choices @param {(...indices: number[]) => (Node | string)[]} draw
 */
function viewWithMenus(choices, draw) {
    const view = el("div");
    const show = () => view.replaceChildren(...draw(...menus.map(menu => menu.selectedIndex)));
    const menus = choices.map(choice => dropdown(...choice, show));
    show();
    return {view, menus};
}

/**
 * `scale` sets the decimals, so that a mean and its interval get the same.
 * @param {number | null} value @param {string} unit
 */
function figure(value, unit, scale = value) {
    if (value === null) return "-";
    const size = Math.abs(scale || value);
    if (unit === "fraction") {
        const margin = Math.min(size, Math.abs(1 - size));
        return (100 * value).toFixed(margin < 1e-3 && margin > 1e-10 ? -1 - Math.floor(Math.log10(margin)) : 1) + "%";
    }
    const whole = Number.isInteger(value) && Number.isInteger(scale);
    const decimals = whole ? 0 : Math.min(7, Math.max(0, 3 - Math.floor(Math.log10(size))));
    return value.toLocaleString("en", {minimumFractionDigits: decimals, maximumFractionDigits: decimals});
}

/** @param {Estimate} estimate @param {string} unit */
function interval([mean, halfWidth], unit, scale = mean) { return halfWidth === null ? "" : "± " + figure(halfWidth, unit, scale); }

/** @param {number} value */
function shortNumber(value) {
    const size = Math.abs(value);
    const [divisor, suffix] = size >= 1e6 ? [1e6, "M"] : size >= 1e4 ? [1e3, "k"] : [1, ""];
    return Number((value / divisor).toPrecision(5)) + suffix;
}

/** @param {Named} kpi */
function unitOf(kpi) { return kpi.unit === "fraction" ? "" : kpi.unit; }

/** @param {Named} kpi */
function withUnit(kpi) { return unitOf(kpi) && !kpi.label.toLowerCase().startsWith(kpi.unit + " ") ? `${kpi.label} (${kpi.unit})` : kpi.label; }

const startDate = data.recording?.start ?? null;
const secondsPerUnit = {h: 3600, s: 1, ...startDate !== null && {min: 60, d: 86400, week: 7 * 86400, year: 365 * 86400}}[data.recording?.timeUnit];

/** @param {number} time */
function clockText(time, withSeconds = secondsPerUnit === 1) {
    if (!secondsPerUnit) return "t = " + shortNumber(time);
    const seconds = Math.round(time * secondsPerUnit);
    if (startDate !== null) return new Date(1000 * (startDate + seconds)).toJSON()?.slice(0, withSeconds ? 19 : 16).replace("T", " ") ?? "t = " + shortNumber(time);
    const two = (/** @type {number} */ value) => String(Math.floor(value)).padStart(2, "0");
    const day = data.recording.end * secondsPerUnit > 2 * 86400 ? `day ${Math.floor(seconds / 86400)}, ` : "";
    return `${day}${two(day ? seconds / 3600 % 24 : seconds / 3600)}:${two(seconds / 60 % 60)}${withSeconds ? ":" + two(seconds % 60) : ""}`;
}

/**
 * The last index whose first field is at most `time`, or -1.
 * @param {[number, ...unknown[]][]} rows @param {number} time
 */
function lastAt(rows, time) {
    let low = 0;
    for (let high = rows.length; low < high;) {
        const middle = (low + high) >> 1;
        if (rows[middle][0] <= time) low = middle + 1; else high = middle;
    }
    return low - 1;
}

const tip = el("div", {id: "tip"});

/**
 * A canvas that draws itself sharply at any width. `tooltipAt` gives the text under the pointer.
 * @param {string} label
 * @param {(width: number) => number} heightAt
 * @param {(context: CanvasRenderingContext2D, width: number, height: number) => void} draw
 * @param {(x: number, y: number, plot?: Plot) => string | null | undefined} [tooltipAt]
 */
function canvas(label, heightAt, draw, tooltipAt) {
    const node = /** @type {Drawing} */ (el("canvas", {role: "img", ariaLabel: label}));
    node.redraw = () => {
        const width = node.clientWidth;
        if (width === 0) return;
        const height = Math.round(heightAt(width));
        node.style.height = height + "px";
        node.width = width * devicePixelRatio;
        node.height = height * devicePixelRatio;
        const context = node.getContext("2d");
        context.scale(devicePixelRatio, devicePixelRatio);
        context.font = "12px system-ui, sans-serif";
        context.textBaseline = "middle";
        draw(context, width, height);
    };
    addEventListener("beforeprint", node.redraw);
    let drawnAt = 0;
    new ResizeObserver(() => {
        if (node.clientWidth === drawnAt) return;
        drawnAt = node.clientWidth;
        requestAnimationFrame(node.redraw);
    }).observe(node);
    node.addEventListener("pointermove", event => {
        const text = tooltipAt?.(event.offsetX, event.offsetY, node.plot);
        tip.style.display = text ? "block" : "none";
        tip.textContent = text ?? "";
        tip.style.left = Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 6) + "px";
        tip.style.top = event.clientY + 16 + "px";
    });
    node.addEventListener("pointerleave", () => { tip.style.display = "none"; });
    return node;
}
