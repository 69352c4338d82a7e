// The report's views of a sweep or search: the ranking, cost against service, and the response to each setting.

/** @type {Record<string, string>} */
const verdictColours = {"best": "#1f7f6b", "close": "#6fb4d9", "worse": "#5b6b78", "misses a limit": "#d0453a"};

/** @param {Sweep} designs @param {number} point */
function designName(designs, point) { return designs.factors.map((factor, k) => `${factor} = ${designs.points[point][k]}`).join(", "); }

/** @param {Estimate} estimate @param {string} unit */
function withInterval(estimate, unit) { return figure(estimate[0], unit) + (estimate[1] ? " " + interval(estimate, unit) : ""); }

/**
 * @typedef {{title: string, text: (row: number) => string, key: (row: number) => number | string | null}} Column
 * @param {Column[]} columns
 * @param {number[]} rows
 * @param {(row: number) => string} classOf
 */
function sortableTable(columns, rows, classOf) {
    const mostShown = 2000;
    const body = el("tbody");
    let [sortedBy, direction] = [0, 1];
    const headings = columns.map((column, i) => el("th", {}, el("button", {className: "sorter", onclick: () => sort(i, i === sortedBy ? -direction : 1)}, column.title)));

    /** @param {number} by @param {number} sign */
    function sort(by, sign) {
        [sortedBy, direction] = [by, sign];
        headings.forEach((heading, i) => { heading.ariaSort = i !== by ? null : sign > 0 ? "ascending" : "descending"; });
        const {key} = columns[by];
        const sorted = [...rows].sort((a, b) => {
            const [first, second] = [key(a), key(b)];
            if (first === null || second === null) return Number(first === null) - Number(second === null);
            return sign * (typeof first === "number" ? first - Number(second) : first.localeCompare(String(second), "en", {numeric: true}));
        });
        body.replaceChildren(...sorted.slice(0, mostShown).map(row => el("tr", {className: classOf(row)}, columns.map(column => el("td", {}, column.text(row))))));
    }
    sort(0, 1);
    return [el("div", {className: "scroll"}, el("table", {className: "ranking"}, el("thead", {}, el("tr", {}, headings)), body)),
        rows.length > mostShown ? note(`The first ${mostShown} of ${rows.length} are shown.`) : ""];
}

/** @param {Sweep} designs @param {Ranking} order */
function rankingTable(designs, order) {
    const place = new Map(order.order.map((point, i) => [point, i + 1]));
    /** @type {(title: string, value: (point: number) => number | string) => Column} */
    const plain = (title, value) => ({title, text: point => String(value(point)), key: value});
    /** @type {Column[]} */
    const figures = order.columns.map(name => designs.kpis.find(kpi => kpi.name === name)).map(kpi => (
        {title: withUnit(kpi), text: point => withInterval(kpi.estimates[point], kpi.unit), key: point => kpi.estimates[point][0]}));
    const settings = designs.factors.map((factor, k) => {
        const numbers = positionsOf(designs.points.map(point => point[k]));
        return {...plain(factor, point => designs.points[point][k]), key: (/** @type {number} */ point) => numbers.get(designs.points[point][k]) ?? null};
    });
    return sortableTable([plain("Rank", point => place.get(point) ?? 0), ...settings, ...figures,
        plain("Verdict", point => order.verdicts[point] + (designs.warnings[point].length > 0 ? " *" : "")),
        ...new Set(designs.replications).size > 1 ? [plain("Runs", point => designs.replications[point])] : []],
    order.order, point => order.verdicts[point] === "best" ? "best" : "");
}

/**
 * A few overloaded designs would press all others into a corner, so the axis ends not far past the designs that matter.
 * @param {number[]} values
 * @param {number[]} mustShow
 * @returns {[number, number]}
 */
function usefulRange(values, mustShow) {
    const sorted = [...values].sort((a, b) => a - b);
    const reach = Math.max(...mustShow, sorted[Math.min(sorted.length - 1, Math.max(2, sorted.length >> 1))]);
    return range([...values.filter(value => value <= reach + 2 * (reach - sorted[0])), ...mustShow]);
}

/** @param {CanvasRenderingContext2D} context @param {Plot} plot @param {Limit} limit @param {SweptKpi} kpi @param {boolean} upright */
function drawLimit(context, plot, limit, kpi, upright) {
    const at = upright ? plot.toX(limit.value) : plot.toY(limit.value);
    const edge = upright ? (limit.atLeast ? plot.left : plot.right) : (limit.atLeast ? plot.bottom : plot.top);
    context.fillStyle = "rgba(208, 69, 58, 0.07)";
    if (upright) context.fillRect(at, plot.top, edge - at, plot.bottom - plot.top); else context.fillRect(plot.left, at, plot.right - plot.left, edge - at);
    context.fillStyle = context.strokeStyle = "#b5362c";
    context.setLineDash([6, 4]);
    polyline(context, upright ? [[at, plot.top], [at, plot.bottom]] : [[plot.left, at], [plot.right, at]]);
    context.stroke();
    context.setLineDash([]);
    const text = `At ${limit.atLeast ? "least" : "most"} ${figure(limit.value, kpi.unit)} ${unitOf(kpi)}`;
    context.textAlign = upright && at + context.measureText(text).width + 6 < plot.right ? "left" : "right";
    context.fillText(text, upright ? at + (context.textAlign === "left" ? 6 : -6) : plot.right - 6, upright ? plot.top + 9 : at - 9);
}

/** @param {Sweep} designs @param {Ranking} order @param {SweptKpi} across @param {SweptKpi} up */
function scatterChart(designs, order, across, up) {
    const dots = [...order.order].reverse().flatMap(point => {
        const [[x, dx], [y, dy]] = [across.estimates[point], up.estimates[point]];
        return x === null || y === null || !(order.verdicts[point] in verdictColours) ? [] : [{point, x, y, dx: dx ?? 0, dy: dy ?? 0, verdict: order.verdicts[point], at: [0, 0]}];
    });
    if (dots.length === 0) return [note("No design has both figures.")];
    const limitsOn = (/** @type {SweptKpi} */ kpi) => order.limits.filter(limit => limit.kpi === kpi.name);
    const first = dots[dots.length - 1];
    const x = usefulRange(dots.map(dot => dot.x), [first.x, ...limitsOn(across).map(limit => limit.value)]);
    const y = usefulRange(dots.map(dot => dot.y), [first.y, ...limitsOn(up).map(limit => limit.value)]);
    const beyond = dots.filter(dot => dot.x > x[1] || dot.y > y[1]);
    const chart = canvas(`${up.label} against ${across.label}`, width => Math.min(420, Math.max(280, width * 0.5)), (context, width, height) => {
        const plot = drawAxes(context, width, height, {x, y, xAxis: axisFor(across.unit), yAxis: axisFor(up.unit), left: 62});
        plot.clip();
        for (const limit of limitsOn(across)) drawLimit(context, plot, limit, across, true);
        for (const limit of limitsOn(up)) drawLimit(context, plot, limit, up, false);
        for (const dot of dots) {
            const [left, top] = dot.at = [Math.min(plot.toX(dot.x), plot.right - 5), Math.max(plot.toY(dot.y), plot.top + 2)];
            context.fillStyle = context.strokeStyle = verdictColours[dot.verdict];
            const isBeyond = beyond.includes(dot);
            if (!isBeyond && (dots.length <= 30 || dot === first)) {
                polyline(context, [[plot.toX(dot.x - dot.dx), top], [plot.toX(dot.x + dot.dx), top], [left, top], [left, plot.toY(dot.y - dot.dy)], [left, plot.toY(dot.y + dot.dy)]]);
                context.stroke();
            }
            context.beginPath();
            context.arc(left, top, dot.verdict === "best" ? 7 : dots.length > 30 ? 3 : 4.5, 0, 7);
            if (isBeyond) context.stroke(); else context.fill();
            if (isBeyond || (dot !== first && dots.length > 6)) continue;
            context.textAlign = left > (plot.left + plot.right) / 2 ? "right" : "left";
            context.fillText(designs.points[dot.point].join(", "), left + (context.textAlign === "left" ? 8 : -8), top < plot.top + 20 ? top + 12 : top - 11);
        }
    }, (left, top) => {
        const distance = (/** @type {{at: number[]}} */ dot) => Math.hypot(dot.at[0] - left, dot.at[1] - top);
        const near = dots.reduce((a, b) => distance(b) <= distance(a) ? b : a);
        const line = (/** @type {SweptKpi} */ kpi) => `${kpi.label}: ${withInterval(kpi.estimates[near.point], kpi.unit)} ${unitOf(kpi)}`;
        return distance(near) > 20 ? null : `${designName(designs, near.point)}\n${line(up)}\n${line(across)}`;
    });
    return [el("h3", {}, withUnit(up)), chart, el("h3", {className: "across"}, withUnit(across)),
        legend(Object.entries(verdictColours).filter(([verdict]) => dots.some(dot => dot.verdict === verdict))),
        note(`Labels: ${designs.factors.join(", ")}.${beyond.length > 0 ? ` Open circles lie beyond the edge (${beyond.length}).` : ""}`)];
}

/** @param {Sweep} designs @param {Ranking} order */
function costAgainstService(designs, order) {
    const labels = ["Up", "Across"];
    const {view, menus} = viewWithMenus(labels.map((label, i) => [label, designs.kpis.map(withUnit), designs.kpis.findIndex(kpi => kpi.name === order.columns[i])]),
        (up, across) => scatterChart(designs, order, designs.kpis[across], designs.kpis[up]));
    return [el("div", {className: "controls"}, menus.map((menu, i) => el("label", {}, labels[i] + " ", menu))), view];
}

/**
 * Where a setting's values lie on an axis: by their numbers if they have one unit, else in turn.
 * @param {string[]} values
 */
function positionsOf(values) {
    const labels = [...new Set(values)];
    const numeric = new Set(labels.map(label => label.replace(/^[-+\d.e]+/, ""))).size === 1 && labels.every(label => Number.isFinite(parseFloat(label)));
    return new Map(labels.map((label, i) => [label, numeric ? parseFloat(label) : i]));
}

/**
 * One setting is the x axis, and a second gets a curve per value if it has few. All others are as in the best design.
 * @param {Sweep} designs @param {SweptKpi} kpi @param {number} across @param {number} base
 */
function responseCurves(designs, kpi, across, base) {
    const mostCurves = 6;
    const valuesOf = (/** @type {number} */ k) => positionsOf(designs.points.map(point => point[k]));
    const curveFactor = designs.factors.findIndex((factor, k) => k !== across && valuesOf(k).size <= mostCurves);
    const fixed = designs.factors.map((factor, k) => k).filter(k => k !== across && k !== curveFactor);
    const shown = designs.points.map((point, i) => i).filter(i => fixed.every(k => designs.points[i][k] === designs.points[base][k]));
    const positions = valuesOf(across);
    const names = curveFactor < 0 ? [""] : [...valuesOf(curveFactor).keys()];
    const curves = names.map(name => shown.filter(i => curveFactor < 0 || designs.points[i][curveFactor] === name)
        .map(i => /** @type {CurvePoint} */ ([positions.get(designs.points[i][across]), ...kpi.estimates[i]])).sort((a, b) => a[0] - b[0]));
    /** @type {Axis} */
    const xAxis = (low, high, count) => [...positions].filter((entry, i) => i % Math.ceil(positions.size / Math.max(count, 3)) === 0).map(([label, at]) => [at, label]);
    const means = shown.flatMap(i => kpi.estimates[i][0] === null ? [] : [kpi.estimates[i][0]]);
    const [mean, half] = kpi.estimates[base];
    const usual = mean === null ? null : usefulRange(means, [mean - half, mean + half]);
    const isCut = usual !== null && Math.max(...means) - usual[0] > 5 * (usual[1] - usual[0]);
    const rows = shown.slice(0, 2000).map(i => {
        const [estimate, difference] = [kpi.estimates[i], kpi.differences[i]];
        const change = i === base ? ["", ""] : [(Number(difference[0]) > 0 ? "+" : "") + figure(difference[0], kpi.unit, estimate[0]), interval(difference, kpi.unit, estimate[0])];
        return [...designs.points[i], figure(estimate[0], kpi.unit), interval(estimate, kpi.unit), ...change];
    });
    return [el("h3", {}, withUnit(kpi)),
        fixed.length > 0 ? note(`With ${fixed.map(k => `${designs.factors[k]} = ${designs.points[base][k]}`).join(", ")}.`) : "",
        estimateChart("Response curves", curves, kpi.unit, xAxis, true, isCut ? usual : undefined), el("h3", {className: "across"}, designs.factors[across]),
        curveFactor < 0 ? "" : legend(names.map((name, i) => [`${designs.factors[curveFactor]} = ${name}`, palette[i]])),
        isCut ? note("The highest values lie beyond the edge.") : "",
        el("details", {}, el("summary", {className: "small"}, "As a table"),
            table([[...designs.factors, "Mean", "95% interval", "Less the first in rank", "95% interval"], ...rows]))];
}

/** @param {Sweep} designs @param {Ranking} order */
function response(designs, order) {
    const sizes = designs.factors.map((factor, k) => new Set(designs.points.map(point => point[k])).size);
    const {view, menus: [figures, settings]} = viewWithMenus([
        ["Figure", designs.kpis.map(withUnit), designs.kpis.findIndex(one => one.name === order.kpi)],
        ["Setting", designs.factors, sizes.findIndex(size => size > 2)],
    ], (kpi, across) => responseCurves(designs, designs.kpis[kpi], across, order.order[0]));
    return [el("div", {className: "controls"}, figures, designs.factors.length > 1 && el("label", {}, "against ", settings)), view];
}
