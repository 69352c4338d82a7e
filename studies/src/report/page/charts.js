// The charts that Chart.js draws: values over time, histograms, estimates and diagrams.

/** Writes each point's `text` beside it. @type {import("chart.js").Plugin} */
const pointLabels = {
    id: "pointLabels",
    afterDatasetsDraw({ctx, chartArea: {left, right, top, bottom}, scales, data: {datasets}}) {
        for (const own of /** @type {Curve[]} */ (datasets)) {
            for (const point of own.data.filter(one => one.text)) {
                const [x, y] = [scales.x.getPixelForValue(point.x), scales.y.getPixelForValue(point.y)];
                if (x < left || x > right || y < top || y > bottom) continue;
                Object.assign(ctx, {fillStyle: "#17242f", font: "12px system-ui, sans-serif", textAlign: x > (left + right) / 2 ? "right" : "left"});
                ctx.fillText(point.text, x + (ctx.textAlign === "left" ? 8 : -8), y < top + 20 ? y + 16 : y - 9);
            }
        }
    },
};

// A value over time holds from its point on, so its tooltip is that of the last point before the pointer.
if (globalThis.Chart) {
    const {Interaction, Tooltip} = /** @type {typeof import("chart.js")} */ (/** @type {unknown} */ (Chart));
    Object.assign(Interaction.modes, {
        /** @type {import("chart.js").InteractionModeFunction} */
        before(drawn, event) {
            const time = drawn.scales.x.getValueForPixel(event.x);
            const index = /** @type {ChartPoint[]} */ (drawn.data.datasets[0].data).findLastIndex(point => point.x <= time);
            return index < 0 ? [] : [{element: drawn.getDatasetMeta(0).data[index], datasetIndex: 0, index}];
        },
    });
    Object.assign(Tooltip.positioners, {pointer: (/** @type {unknown} */ items, /** @type {{x: number, y: number}} */ at) => at});
    Chart.defaults.font.family = "system-ui, sans-serif";
}

/** A curve with a `label` is in the legend. @param {ChartPoint[]} points @param {string} colour @param {Partial<Curve>} [more] */
function curve(points, colour, more) {
    return /** @type {Curve} */ ({data: points, borderColor: colour, backgroundColor: colour, borderWidth: 1.5, pointRadius: 0, borderJoinStyle: "round", ...more});
}

/** Several lines as the points of one curve. @param {ChartPoint[][]} lines */
function apart(lines) { return lines.flatMap(line => [...line, {x: null, y: null}]); }

/** A tinted rectangle. @param {number[]} x @param {number[]} y @param {string} colour */
function shade(x, y, colour) { return curve([Math.min(...x), Math.max(...x)].map(at => ({x: at, y: y[0]})), colour, {borderWidth: 0, pointHoverRadius: 0, fill: {value: y[1]}}); }

/** @param {ChartAxis} axis @param {number} pixelsPerTick */
function scaleOf({whole, view = whole, ticks: ticksOf = numberAxis(), title}, pixelsPerTick) {
    let texts = new Map();
    return {
        type: /** @type {const} */ ("linear"), min: view[0], max: view[1], offset: false, title: {display: Boolean(title), text: title}, grid: {color: "#e6ebf0", offset: false},
        ticks: {maxRotation: 0, callback: (/** @type {number | string} */ value) => texts.get(value)},
        afterBuildTicks(/** @type {import("chart.js").Scale} */ scale) {
            texts = new Map(ticksOf(scale.min, scale.max, (scale.isHorizontal() ? scale.chart.width - 60 : scale.chart.height) / pixelsPerTick));
            scale.ticks = [...texts.keys()].map(value => ({value}));
        },
    };
}

/**
 * Returns the zoom's buttons and the chart.
 * @param {string} label @param {number} height @param {ChartAxis} x @param {ChartAxis} y
 * @param {(view: number[]) => Curve[]} curvesIn May leave out what lies outside that part of the x axis.
 * @param {"x" | "xy"} zoomed The axes that the zoom changes, and along which a tooltip finds the nearest point.
 */
function chart(label, height, x, y, curvesIn, zoomed) {
    if (!globalThis.Chart) return [el("span"), note("This chart is missing, since Hawser was built without Chart.js.")];
    const surface = el("canvas", {role: "img", ariaLabel: label});
    const holder = el("div", {className: "chart", style: `height:${height}px`}, surface);
    /** @type {ZoomAxis[]} */
    const axes = [...zoomed].map((name, i) => ({whole: [x, y][i].whole, view: [...[x, y][i].view ?? [x, y][i].whole],
        valueAt: event => drawn.scales[name].getValueForPixel(name === "x" ? event.offsetX : event.offsetY)}));
    const describe = (/** @type {import("chart.js").TooltipItem<"line" | "bar">} */ item) => /** @type {Curve} */ (item.dataset).describe?.(/** @type {ChartPoint} */ (item.raw));
    const curves = curvesIn(axes[0].view);
    const drawn = new Chart(surface, {
        type: /** @type {"line" | "bar"} */ ("line"), data: {datasets: curves}, plugins: [pointLabels],
        options: {
            animation: false, maintainAspectRatio: false, scales: {x: scaleOf(x, 75), y: scaleOf(y, 50)},
            interaction: {mode: /** @type {"nearest"} */ (curves.some(one => "stepped" in one) ? "before" : "nearest"), axis: zoomed, intersect: false},
            plugins: {
                legend: {display: curves.some(one => one.label), position: "bottom", onClick: () => {}, labels: {boxWidth: 10, boxHeight: 10, filter: item => Boolean(item.text)}},
                tooltip: {position: /** @type {"nearest"} */ ("pointer"), displayColors: false, filter: (item, i, all) => item === all.find(describe), callbacks: {title: () => "", label: item => describe(item).split("\n")}},
            },
        },
    });
    return [zoomControls(surface, axes, () => {
        axes.forEach(({view: [min, max]}, i) => Object.assign(drawn.config.options.scales[zoomed[i]], {min, max}));
        drawn.data.datasets = curvesIn(axes[0].view);
        drawn.update();
    }), holder];
}

/** @param {string} title @param {string} subtitle @param {HTMLElement[]} controlsAndChart */
function titled(title, subtitle, [controls, drawn]) { return el("div", {}, el("div", {className: "chart-head"}, el("div", {}, el("h3", {}, title), note(subtitle)), controls), drawn); }

/** @param {Series} series */
function seriesChart({name, unit, steps, isRamp, averaged}) {
    const {end, warmup} = data.recording;
    const y = range(steps.map(step => step[1]), true);
    const points = [...steps, ...steps.slice(-1).map(([time, value]) => [Math.max(time, end), value])].map(([time, value]) => ({x: time, y: value}));
    const curves = [curve(points, palette[0], {borderWidth: 1, stepped: !isRamp, fill: "origin", backgroundColor: palette[0] + "22", describe: point => `${isRamp ? "At" : "From"} ${clockText(point.x)}\n${figure(point.y, "")} ${unit}`}),
        ...warmup > 0 ? [shade([0, warmup], y, "#5b6b781f")] : []];
    return titled(name, [unit, averaged && "averaged over short intervals"].filter(Boolean).join(", "), chart(name, 200, {whole: [0, end || 1], ticks: timeAxis}, {whole: y}, () => curves, "x"));
}

/** @param {Sample} sample */
function histogramChart(sample) {
    const {name, unit, low, width, bins, above, count, measured} = sample;
    const sharesOf = (/** @type {Counts} */ own) => own.bins.map((amount, item) => ({x: low + (item + 0.5) * width, y: amount / Math.max(1, own.count), item}));
    const summary = (/** @type {Counts} */ own) => `mean ${figure(own.mean, "")} ${unit}, 95% within ${figure(own.p95, "")} ${unit}`;
    const describe = (/** @type {ChartPoint} */ {item}) =>
        `${shortNumber(low + item * width)} to ${shortNumber(low + (item + 1) * width)} ${unit}: ${bins[item]}${measured ? `, measured ${measured.bins[item]}` : ""}`;
    const outlineOf = (/** @type {Counts} */ own) => sharesOf(own).flatMap(point => [-0.499, 0.499].map(half => ({...point, x: point.x + half * width})));
    const curves = [...measured ? [curve(outlineOf(measured), palette[1], {label: "measured: " + summary(measured), borderWidth: 2, describe})] : [],
        curve(sharesOf(sample), palette[0], {type: "bar", label: measured && "simulated", borderWidth: 0, barPercentage: 0.92, categoryPercentage: 1, barThickness: "flex", describe})];
    const y = {whole: range(curves.flatMap(one => one.data.map(point => point.y)), true), ticks: axisFor("fraction")};
    return titled(name, `${count.toLocaleString("en")} values, ${summary(sample)}${above > 0 ? `; ${above} lie beyond the chart` : ""}`,
        chart(name, measured ? 230 : 200, {whole: [low, low + width * bins.length]}, y, () => curves, "x"));
}

/**
 * Means with their 95% intervals.
 * @param {string} label @param {EstimateCurve[]} all @param {Named} kpi @param {{ticks: Axis, title: string}} x @param {boolean} withDots @param {number[]} [yView]
 */
function estimateChart(label, all, kpi, x, withDots, yView) {
    const known = all.map(({points}) => points.filter(point => point.estimate[0] !== null));
    const ends = known.flat().map(({estimate: [mean, half]}) => [mean - half, mean + half]);
    // The first intervals of a convergence curve are so wide that they would flatten the rest.
    const usual = withDots || ends.length < 6 ? undefined : range([...ends.slice(3).flat(), ...known.flat().map(point => point.estimate[0])]);
    const curves = known.flatMap((points, i) => {
        const colour = palette[i % palette.length];
        const describe = (/** @type {ChartPoint} */ {item}) => `${points[item].name}\n${withInterval(points[item].estimate, kpi.unit)} ${unitOf(kpi)}`;
        const edge = (/** @type {number} */ sign) => points.flatMap(({x: at, estimate: [mean, half]}, item) => half === null && sign !== 0 ? [] : [{x: at, y: mean + sign * half, item}]);
        const [upper, lower] = [edge(1), edge(-1)];
        // Bands of several curves would run into each other.
        const intervals = all.length === 1 ? [curve(upper, colour + "29", {borderWidth: 0, fill: "+1", describe}), curve(lower, colour + "29", {borderWidth: 0, describe})]
            : [curve(apart(upper.map((end, k) => [end, lower[k]])), colour + "99", {borderWidth: 1, describe})];
        return [curve(edge(0), colour, {label: all[i].name, borderWidth: 2, pointRadius: withDots && points.length <= 60 ? 3.5 : 0, describe}), ...intervals];
    });
    const y = {whole: range(ends.flat()), view: yView ?? usual, ticks: axisFor(kpi.unit), title: withUnit(kpi)};
    return chart(label, 320, {...x, whole: range(known.flat().map(point => point.x))}, y, () => curves, "xy");
}

/** @param {Diagram} diagram */
function diagramChart({title, x, y, window: shown, lines}) {
    const points = lines.flatMap(line => line.points);
    const end = points.reduce((last, point) => Math.max(last, point[0]), 0) || 1;
    const describe = (/** @type {ChartPoint} */ point) => [lines[point.item].label, x === "time" ? clockText(point.x) : `${x}: ${shortNumber(point.x)}`, `${y}: ${shortNumber(point.y)}`].filter(Boolean).join("\n");
    const curvesIn = (/** @type {number[]} */ [from, until]) => [...new Set(lines.map(line => line.activity))].reverse().map(activity => {
        const visible = lines.flatMap((line, item) => line.activity === activity && line.points[0]?.[0] <= until && line.points.at(-1)[0] >= from ? [line.points.map(point => ({x: point[0], y: point[1], item}))] : []);
        const [kind, colour] = activities[activity];
        return curve(apart(visible), kind === "moving" ? "#12344db3" : colour, {borderWidth: kind === "moving" ? 1.2 : kind === "working" ? 2 : 5, describe});
    });
    return chart(title, 420, {whole: [0, end], view: [0, Math.min(end, shown || end)], ticks: x === "time" ? timeAxis : undefined, title: x},
        {whole: range(points.map(point => point[1]), true), title: y}, curvesIn, "xy");
}
