// The report's comparisons: named designs against their baseline, and simulated times against measured ones.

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
            el("span", {className: "amount"}, `${mean > 0 ? "+" : ""}${figure(mean, kpi.unit, scale)} ${half ? interval([mean, half], kpi.unit, scale) : ""} ${unitOf(kpi)}`)];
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
    const axis = range(points.flatMap(point => [point[0], point[1]]), true);
    const chart = canvas(name, width => Math.min(380, width * 0.85), (context, width, height) => {
        const plot = drawAxes(context, width, height, {x: axis, y: axis, xAxis: numberAxis(), yAxis: numberAxis()});
        plot.clip();
        context.strokeStyle = "#5b6b78";
        polyline(context, axis.map(value => [plot.toX(value), plot.toY(value)]));
        context.stroke();
        context.fillStyle = "rgba(22, 115, 166, 0.55)";
        for (const [measured, simulated] of points) {
            context.beginPath();
            context.arc(plot.toX(measured), plot.toY(simulated), points.length > 500 ? 2 : 3.5, 0, 7);
            context.fill();
        }
    }, (x, y, plot) => {
        if (!plot) return null;
        const distance = (/** @type {ScatterPoint} */ point) => Math.hypot(plot.toX(point[0]) - x, plot.toY(point[1]) - y);
        const near = points.reduce((a, b) => distance(b) < distance(a) ? b : a);
        return distance(near) > 15 ? null : `${near[2]}\nMeasured: ${figure(near[0], "")} ${unit}\nSimulated: ${figure(near[1], "")} ${unit}`;
    });
    return titled(name, `Across: measured. Up: simulated. In ${unit}; on the line, the two agree.`, chart);
}
