// The report's comparisons: named designs against their baseline, runs side by side, and simulated times against measured ones.

/**
 * A bar for each design's paired difference from the baseline, with its 95% interval.
 * @param {Sweep} designs @param {DesignGroup} group @param {SweptKpi} kpi
 */
function differenceBars(designs, group, kpi) {
    const points = group.order.filter(point => point !== group.baseline && kpi.differences[point][0] !== null);
    const ends = points.flatMap(point => [-1, 1].map(sign => kpi.differences[point][0] + sign * (kpi.differences[point][1] ?? 0)));
    const [low, high] = [Math.min(0, ...ends), Math.max(0, ...ends)];
    const at = (/** @type {number} */ value) => high > low ? 100 * (value - low) / (high - low) : 50;
    /** @type {(from: number, to: number, style: string) => HTMLElement} */
    const bar = (from, to, style) => el("div", {style: `left:${at(Math.min(from, to))}%;width:${Math.abs(at(to) - at(from))}%;${style}`});
    const scale = kpi.estimates[group.baseline][0];
    return el("div", {className: "bars causes differences"}, points.flatMap(point => {
        const [mean, half] = kpi.differences[point];
        return [el("span", {}, designs.points[point][0]),
            el("div", {className: "track"}, bar(0, mean, `background:${palette[mean < 0 ? 0 : 1]}`),
                bar(mean - half, mean + half, "top:40%;height:20%;background:#17242f"), bar(0, 0, "border-left:1px solid #17242f")),
            el("span", {className: "amount"}, `${differenceText([mean, half], kpi.unit, scale)} ${unitOf(kpi)}`)];
    }));
}

/** @param {Sweep} designs @param {DesignGroup} group @param {string} goal */
function againstBaseline(designs, group, goal) {
    const {view, menus} = viewWithMenus([["Figure", designs.kpis.map(withUnit), designs.kpis.findIndex(kpi => kpi.name === goal)]],
        kpi => [differenceBars(designs, group, designs.kpis[kpi])]);
    return [el("div", {className: "controls printed"}, menus), view, el("div", {className: "designs"}, table(group.rows))];
}

/**
 * Each vehicle's simulated time against its measured time. On the diagonal, the two agree.
 * @param {Scatter} scatter
 */
function measuredScatter({name, unit, points}) {
    const whole = range(points.flatMap(point => [point[0], point[1]]), true);
    const describe = (/** @type {ChartPoint} */ {x, y, item}) => `${points[item][2]}\nMeasured: ${figure(x, "")} ${unit}\nSimulated: ${figure(y, "")} ${unit}`;
    const curves = [curve(points.map(([x, y], item) => ({x, y, item})), palette[0] + "90", {showLine: false, borderWidth: 0, pointRadius: points.length > 500 ? 2 : 3.5, describe}),
        curve(whole.map(value => ({x: value, y: value})), "#5b6b78", {borderWidth: 1})];
    return titled(name, "On the line, the two agree.", chart(name, 340, {whole, title: `Measured (${unit})`}, {whole, title: `Simulated (${unit})`}, () => curves, "xy"));
}

/** Each figure of each variant, and of two variants the paired difference. The figures that matter most come first. @param {Variant[]} all @param {Kpi[]} first */
function variantsTable(all, first) {
    const known = new Map([...first, ...all.flatMap(variant => variant.results.kpis)].map(kpi => [kpi.name, kpi]));
    const estimates = all.map(variant => new Map(variant.results.kpis.map(kpi => [kpi.name, kpi.estimate])));
    const isPair = all.length === 2;
    const rows = [...known.values()].map(({name, label, unit}) => [withUnit({name, label, unit}), ...estimates.map(own => own.has(name) ? withInterval(own.get(name), unit) : "-"),
        ...isPair ? [differenceText(all[1].differences[name] ?? [null, null], unit, estimates[0].get(name)?.[0])] : []]);
    const view = table([["Figure", ...all.map(variant => variant.name), ...isPair ? ["Difference"] : []], ...rows]);
    [...known.keys()].forEach((name, i) => {
        const [mean, half] = isPair && all[1].differences[name] || [null, null];
        if (half !== null && Math.abs(mean) > half + 1e-9 * Math.abs(estimates[0].get(name)[0])) view.querySelector("tbody").rows[i].className = "differs";
    });
    return [view, isPair && note("A difference in bold is larger than its 95% interval.")];
}
