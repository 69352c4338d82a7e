// The report's views of a sweep or search: the ranking, cost against service, and the response to each setting.

/** @type {Record<string, string>} */
const verdictColours = {"best": "#1f7f6b", "close": "#6fb4d9", "worse": "#5b6b78", "misses a limit": "#d0453a"};

/** @param {Sweep} designs @param {number} point */
function designName(designs, point) { return designs.factors.map((factor, k) => `${factor} = ${designs.points[point][k]}`).join(", "); }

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
    const {show, nodes} = sortableTable([plain("Rank", point => place.get(point) ?? 0), ...settings, ...figures,
        plain("Verdict", point => order.verdicts[point] + (designs.warnings[point].length > 0 ? " *" : "")),
        ...new Set(designs.replications).size > 1 ? [plain("Runs", point => designs.replications[point])] : []],
    {className: "ranking", pageSize: 500, sortedBy: 0, classOf: point => order.verdicts[point] === "best" ? "best" : ""});
    show(order.order);
    return nodes;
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

/** A dashed line, on whose wrong side the chart is tinted. @param {Limit} limit @param {SweptKpi} kpi @param {number[]} x @param {number[]} y @param {boolean} isUpright */
function limitCurves(limit, kpi, x, y, isUpright) {
    const [own, other] = isUpright ? [x, y] : [y, x];
    const edge = own[limit.atLeast ? 0 : 1];
    const at = (/** @type {number} */ value, /** @type {number} */ along) => isUpright ? {x: value, y: along} : {x: along, y: value};
    const text = `At ${limit.atLeast ? "least" : "most"} ${figure(limit.value, kpi.unit)} ${unitOf(kpi)}`;
    return [curve(other.map(along => at(limit.value, along)), "#b5362c", {borderDash: [6, 4], borderWidth: 1, describe: () => text, label: text}),
        shade(isUpright ? [limit.value, edge] : x, isUpright ? y : [limit.value, edge], "#d0453a12")];
}

/** @param {Sweep} designs @param {Ranking} order @param {SweptKpi} across @param {SweptKpi} up */
function scatterChart(designs, order, across, up) {
    const dots = order.order.flatMap(item => {
        const [[x, dx], [y, dy]] = [across.estimates[item], up.estimates[item]];
        return x === null || y === null || !(order.verdicts[item] in verdictColours) ? [] : [{item, x, y, dx: dx ?? 0, dy: dy ?? 0}];
    });
    if (dots.length === 0) return [note("No design has both figures.")];
    const limitsOn = (/** @type {SweptKpi} */ kpi) => order.limits.filter(limit => limit.kpi === kpi.name);
    const [x, y] = /** @type {const} */ ([["x", "dx", across], ["y", "dy", up]]).map(([axis, half, kpi]) => {
        const limits = limitsOn(kpi).map(limit => limit.value);
        const ends = dots.flatMap(dot => [dot[axis] - dot[half], dot[axis] + dot[half]]);
        return {whole: range([...ends, ...limits]), view: usefulRange(dots.map(dot => dot[axis]), [...ends.slice(0, 2), ...limits]), ticks: axisFor(kpi.unit), title: withUnit(kpi)};
    });
    const beyond = dots.filter(dot => dot.x > x.view[1] || dot.y > y.view[1]).length;
    const describe = (/** @type {ChartPoint} */ {item}) =>
        [designName(designs, item), ...[up, across].map(kpi => `${kpi.label}: ${withInterval(kpi.estimates[item], kpi.unit)} ${unitOf(kpi)}`)].join("\n");
    const curves = Object.entries(verdictColours).flatMap(([verdict, colour]) => {
        const own = dots.filter(dot => order.verdicts[dot.item] === verdict);
        const named = own.map(dot => ({...dot, text: dot === dots[0] || dots.length <= 6 ? designs.points[dot.item].join(", ") : ""}));
        const crosses = own.filter(dot => dots.length <= 30 || dot === dots[0])
            .flatMap(dot => [[{...dot, x: dot.x - dot.dx}, {...dot, x: dot.x + dot.dx}], [{...dot, y: dot.y - dot.dy}, {...dot, y: dot.y + dot.dy}]]);
        return own.length === 0 ? [] : [curve(named, colour, {label: verdict, showLine: false, pointRadius: verdict === "best" ? 7 : dots.length > 30 ? 3 : 4.5, describe}),
            curve(apart(crosses), colour, {borderWidth: 1, describe})];
    });
    const limits = [...limitsOn(across).flatMap(limit => limitCurves(limit, across, x.whole, y.whole, true)), ...limitsOn(up).flatMap(limit => limitCurves(limit, up, x.whole, y.whole, false))];
    return [...chart(`${up.label} against ${across.label}`, 400, x, y, () => [...curves, ...limits], "xy"),
        note(`Labels: ${designs.factors.join(", ")}.${beyond > 0 ? ` Press All for the designs beyond the edge (${beyond}).` : ""}`)];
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
    const curves = names.map(name => ({
        name: name && `${designs.factors[curveFactor]} = ${name}`,
        points: shown.filter(i => curveFactor < 0 || designs.points[i][curveFactor] === name)
            .map(i => ({x: positions.get(designs.points[i][across]), estimate: kpi.estimates[i], name: designName(designs, i)})).sort((a, b) => a.x - b.x),
    }));
    /** @type {Axis} */
    const ticks = (low, high, count) => [...positions].filter(([, at]) => at >= low && at <= high)
        .filter((entry, i, all) => i % Math.ceil(all.length / Math.max(count, 3)) === 0).map(([label, at]) => [at, label]);
    const means = shown.flatMap(i => kpi.estimates[i][0] === null ? [] : [kpi.estimates[i][0]]);
    const [mean, half] = kpi.estimates[base];
    const usual = mean === null ? null : usefulRange(means, [mean - half, mean + half]);
    const isCut = usual !== null && Math.max(...means) - usual[0] > 5 * (usual[1] - usual[0]);
    const rows = shown.slice(0, 2000).map(i => {
        const [estimate, difference] = [kpi.estimates[i], kpi.differences[i]];
        const change = i === base ? ["", ""] : [(Number(difference[0]) > 0 ? "+" : "") + figure(difference[0], kpi.unit, estimate[0]), interval(difference, kpi.unit, estimate[0])];
        return [...designs.points[i], figure(estimate[0], kpi.unit), interval(estimate, kpi.unit), ...change];
    });
    return [fixed.length > 0 ? note(`With ${fixed.map(k => `${designs.factors[k]} = ${designs.points[base][k]}`).join(", ")}.`) : "",
        ...estimateChart("Response curves", curves, kpi, {ticks, title: designs.factors[across]}, true, isCut ? usual : undefined),
        isCut ? note("Press All for the highest values, which lie beyond the edge.") : "",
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
