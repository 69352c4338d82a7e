// The report's helpers for elements, canvases, tables and numbers. Text is never inserted as markup.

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

/**
 * A heading sorts by its column. `show` takes the rows to list, in their first order.
 * @param {Column[]} columns @param {{className: string, pageSize: number, classOf?: (row: number) => string, sortedBy?: number}} options
 */
function sortableTable(columns, {className, pageSize, classOf = () => "", sortedBy = -1}) {
    const body = el("tbody");
    /** @type {number[]} */
    let rows = [];
    let [direction, most] = [1, pageSize];
    const headings = columns.map((column, i) => el("th", {}, el("button", {className: "sorter", onclick: () => {
        [sortedBy, direction] = [i, i === sortedBy ? -direction : 1];
        show(rows);
    }}, column.title)));
    const count = el("span", {className: "note"});
    const more = el("button", {onclick: () => {
        most *= 4;
        show(rows);
    }}, "Show more");

    /** @param {number[]} listed */
    function show(listed) {
        rows = listed;
        headings.forEach((heading, i) => { heading.ariaSort = i !== sortedBy ? null : direction > 0 ? "ascending" : "descending"; });
        const key = columns[sortedBy]?.key ?? (() => 0);
        const {compare} = new Intl.Collator("en", {numeric: true});
        const sorted = [...rows].sort((a, b) => {
            const [first, second] = [key(a), key(b)];
            if (first === null || second === null) return Number(first === null) - Number(second === null);
            return direction * (typeof first === "number" ? first - Number(second) : compare(first, String(second)));
        });
        body.replaceChildren(...sorted.slice(0, most).map(row => el("tr", {className: classOf(row)}, columns.map(column => el("td", {}, column.text(row))))));
        count.textContent = `The first ${most.toLocaleString("en")} of ${rows.length.toLocaleString("en")} are shown.`;
        more.hidden = count.hidden = rows.length <= most;
    }
    return {show, nodes: [el("div", {className: "scroll"}, el("table", {className}, el("thead", {}, el("tr", {}, headings)), body)), el("div", {className: "controls"}, count, more)]};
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
    const show = () => {
        for (const old of view.querySelectorAll("canvas")) globalThis.Chart?.getChart(old)?.destroy();
        view.replaceChildren(...draw(...menus.map(menu => menu.selectedIndex)));
    };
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

/** @param {Estimate} estimate @param {string} unit */
function withInterval(estimate, unit) { return figure(estimate[0], unit) + (estimate[1] ? " " + interval(estimate, unit) : ""); }

/** A paired difference, with the decimals of the figure `scale`. @param {Estimate} estimate @param {string} unit @param {number | null} scale */
function differenceText([mean, half], unit, scale) {
    if (mean === 0 && !half) return "0";
    return `${mean > 0 ? "+" : ""}${figure(mean, unit, scale)}${half ? " " + interval([mean, half], unit, scale) : ""}`;
}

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
    /** Where the pointer rests, on the canvas and in the window. @type {number[] | null} */
    let pointer = null;
    const showTooltip = () => {
        const [x, y, left, top] = pointer;
        const text = tooltipAt?.(x, y, node.plot);
        tip.style.display = text ? "block" : "none";
        tip.textContent = text ?? "";
        tip.style.left = Math.min(left + 14, innerWidth - tip.offsetWidth - 6) + "px";
        tip.style.top = (top + 16 + tip.offsetHeight < innerHeight ? top + 16 : top - tip.offsetHeight - 8) + "px";
    };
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
        if (pointer) showTooltip();
    };
    addEventListener("beforeprint", node.redraw);
    let drawnAt = 0;
    new ResizeObserver(() => {
        if (node.clientWidth === drawnAt) return;
        drawnAt = node.clientWidth;
        requestAnimationFrame(node.redraw);
    }).observe(node);
    node.addEventListener("pointermove", event => {
        pointer = [event.offsetX, event.offsetY, event.clientX, event.clientY];
        showTooltip();
    });
    node.addEventListener("pointerleave", () => {
        pointer = null;
        tip.style.display = "none";
    });
    return node;
}

/** @param {CanvasRenderingContext2D} context @param {number[][]} points */
function polyline(context, points) {
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x, y);
}

/** @param {CanvasRenderingContext2D} context @param {string} colour @param {Box} box */
function fillBox(context, colour, ...box) {
    context.fillStyle = colour;
    context.fillRect(...box);
}
