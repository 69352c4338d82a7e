// Line charts, histograms, the Gantt chart and the chart of place against time.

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
    const values = ticks(low + sinceMidnight, high + sinceMidnight, count * (startDate === null ? 0.85 : 0.7), steps.map(seconds => seconds / secondsPerUnit)).map(time => time - sinceMidnight);
    const fine = (values[1] - values[0]) * secondsPerUnit < 59;
    return values.map(time => [time, clockText(time, fine).replace(/,? 00:00$/, "").replace(/^(day \d+,|\d+-\d+-\d+) /, "")]);
}

/**
 * Draws the axes, and gives the maps between values and pixels. The canvas keeps those as `plot`, for the pointer.
 * @param {CanvasRenderingContext2D} context @param {number} width @param {number} height
 * @param {{x: number[], y: number[], xAxis: Axis, yAxis?: Axis, left?: number}} axes
 * @returns {Plot}
 */
function drawAxes(context, width, height, {x, y, xAxis, yAxis, left = 52}) {
    const [right, top, bottom] = [width - 16, 8, height - 22];
    const toX = (/** @type {number} */ value) => left + (value - x[0]) / (x[1] - x[0]) * (right - left);
    const toY = (/** @type {number} */ value) => bottom - (value - y[0]) / (y[1] - y[0]) * (bottom - top);
    context.fillStyle = "#5b6b78";
    context.strokeStyle = "#e6ebf0";
    context.beginPath();
    context.textAlign = "right";
    for (const [value, text] of yAxis?.(y[0], y[1], height / 50) ?? []) {
        context.fillText(text, left - 6, toY(value));
        context.moveTo(left, toY(value));
        context.lineTo(right, toY(value));
    }
    context.textAlign = "center";
    for (const [value, text] of xAxis(x[0], x[1], (right - left) / 75)) {
        context.fillText(text, Math.min(toX(value), width - context.measureText(text).width / 2), bottom + 13);
        context.moveTo(toX(value), top);
        context.lineTo(toX(value), bottom);
    }
    context.stroke();
    const clip = () => {
        context.beginPath();
        context.rect(left - 1, top - 4, right - left + 2, bottom - top + 8);
        context.clip();
    };
    const chart = /** @type {Drawing} */ (context.canvas);
    return chart.plot = {toX, toY, clip, left, right, top, bottom, fromX: pixel => x[0] + (pixel - left) / (right - left) * (x[1] - x[0])};
}

/** @param {(number | null)[]} values @param {boolean} [fromZero] @returns {[number, number]} */
function range(values, fromZero) {
    let [low, high] = fromZero ? [0, 0] : [Infinity, -Infinity];
    for (const value of values) if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
    if (low > high) return [0, 1];
    const margin = (high - low) * 0.06 || Math.abs(high) * 0.05 || 1;
    return [fromZero && low === 0 ? 0 : low - margin, high + margin];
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

/** @param {string} title @param {string} subtitle @param {Drawing} chart */
function titled(title, subtitle, chart) { return el("div", {}, el("h3", {}, title), note(subtitle), chart); }

/** @param {Series} series */
function seriesChart({name, unit, steps, isRamp, averaged}) {
    const {end, warmup} = data.recording;
    const chart = canvas(name, () => 190, (context, width, height) => {
        const plot = drawAxes(context, width, height, {x: [0, end || 1], y: range(steps.map(step => step[1]), true), xAxis: timeAxis, yAxis: numberAxis()});
        plot.clip();
        fillBox(context, "rgba(91, 107, 120, 0.12)", plot.left, plot.top, plot.toX(warmup) - plot.left, plot.bottom - plot.top);
        const points = steps.flatMap(([time, value], i) => [time, isRamp && i + 1 < steps.length ? time : steps[i + 1]?.[0] ?? end].map(at => [plot.toX(at), plot.toY(value)]));
        if (points.length === 0) return;
        polyline(context, [[points[0][0], plot.toY(0)], ...points, [plot.right, plot.toY(0)]]);
        context.fillStyle = "rgba(22, 115, 166, 0.13)";
        context.fill();
        polyline(context, points);
        context.strokeStyle = palette[0];
        context.lineJoin = "round";
        context.stroke();
    }, (x, y, plot) => {
        const time = plot?.fromX(x);
        const i = plot ? lastAt(steps, time) : -1;
        if (i < 0) return null;
        const [step, next] = [steps[i], steps[i + 1]];
        const rise = isRamp && next ? (next[1] - step[1]) * (time - step[0]) / (next[0] - step[0]) : 0;
        return `${clockText(time)}\n${figure(step[1] + rise, "")} ${unit}`;
    });
    return titled(name, [unit, averaged && "averaged over short intervals"].filter(Boolean).join(", "), chart);
}

/** @param {Sample} sample */
function histogramChart({name, unit, low, width: binWidth, bins, above, count, mean, p95, measured}) {
    const shares = bins.map(amount => amount / Math.max(1, count));
    const measuredShares = measured?.bins.map(amount => amount / measured.count) ?? [];
    const chart = canvas(name, () => 190, (context, width, height) => {
        const plot = drawAxes(context, width, height, {x: [low, low + binWidth * bins.length], y: range([...shares, ...measuredShares], true), xAxis: numberAxis(), yAxis: axisFor("fraction")});
        context.fillStyle = palette[0];
        shares.forEach((share, i) => context.fillRect(plot.toX(low + i * binWidth) + 1, plot.toY(share), plot.toX(low + binWidth) - plot.left - 2, plot.bottom - plot.toY(share)));
        context.strokeStyle = palette[1];
        context.lineWidth = 2;
        polyline(context, measuredShares.flatMap((share, i) => [i, i + 1].map(edge => [plot.toX(low + edge * binWidth), plot.toY(share)])));
        context.stroke();
    }, (x, y, plot) => {
        const i = plot ? Math.floor((plot.fromX(x) - low) / binWidth) : -1;
        return i in bins ? `${shortNumber(low + i * binWidth)} to ${shortNumber(low + (i + 1) * binWidth)} ${unit}: ${bins[i]}${measured ? `, measured ${measured.bins[i]}` : ""}` : null;
    });
    const beyond = above > 0 ? `; ${above} lie beyond the chart` : "";
    const view = titled(name, `${count.toLocaleString("en")} values, mean ${figure(mean, "")} ${unit}, 95% within ${figure(p95, "")} ${unit}${beyond}`, chart);
    if (measured) view.append(legend([["simulated", palette[0]], [`measured: mean ${figure(measured.mean, "")} ${unit}, 95% within ${figure(measured.p95, "")} ${unit}`, palette[1]]]));
    return view;
}

/** @param {string} label @param {CurvePoint[][]} curves @param {string} unit @param {Axis} xAxis @param {boolean} withDots @param {number[]} [y] */
function estimateChart(label, curves, unit, xAxis, withDots, y) {
    const all = curves.flat().filter(point => point[1] !== null);
    // The first intervals of a convergence curve are so wide that they would flatten the rest.
    const scaled = withDots || all.length < 6 ? all : all.map(([x, mean, half], i) => [x, mean, i < 3 ? 0 : half]);
    return canvas(label, () => 280, (context, width, height) => {
        const plot = drawAxes(context, width, height, {
            x: range(all.map(point => point[0])), y: y ?? range(scaled.flatMap(([, mean, half]) => [mean - half, mean + half])),
            xAxis, yAxis: axisFor(unit), left: 62,
        });
        plot.clip();
        curves.forEach((curve, i) => {
            const known = curve.filter(point => point[1] !== null);
            const edge = (/** @type {number} */ sign) => known.filter(point => point[2] !== null).map(([x, mean, half]) => [plot.toX(x), plot.toY(mean + sign * half)]);
            context.fillStyle = context.strokeStyle = palette[i % palette.length];
            // Bands of several curves would run into each other.
            const asBand = curves.length === 1;
            context.lineWidth = 1;
            context.globalAlpha = asBand ? 0.16 : 0.6;
            const [upper, lower] = [edge(1), edge(-1)];
            for (const outline of asBand ? [[...upper, ...lower.reverse()]] : upper.map((end, k) => [end, lower[k]])) {
                polyline(context, outline);
                if (asBand) context.fill(); else context.stroke();
            }
            context.globalAlpha = 1;
            context.lineWidth = 2;
            polyline(context, known.map(([x, mean]) => [plot.toX(x), plot.toY(mean)]));
            context.stroke();
            for (const [x, mean] of withDots && known.length <= 60 ? known : []) {
                context.beginPath();
                context.arc(plot.toX(x), plot.toY(mean), 3.5, 0, 7);
                context.fill();
            }
        });
    });
}

/**
 * Buttons, dragging and the wheel (with Ctrl, as a pinch gives it) move `view` over the x axis from 0 to `end`.
 * @param {Drawing} chart @param {number[]} view @param {number} end
 */
function zoomControls(chart, view, end) {
    /** @type {(from: number, span: number) => void} */
    const show = (from, span) => {
        span = Math.min(end, Math.max(end * 1e-6, span));
        view[0] = Math.min(Math.max(0, from), end - span);
        view[1] = view[0] + span;
        chart.redraw();
    };
    const span = () => view[1] - view[0];
    const zoom = (/** @type {number} */ factor, around = view[0] + span() / 2) => show(around - (around - view[0]) * factor, span() * factor);
    /** @type {number | null} */
    let grabbed = null;
    chart.classList.add("movable");
    chart.onpointerdown = event => {
        grabbed = chart.plot.fromX(event.offsetX);
        chart.setPointerCapture(event.pointerId);
    };
    chart.onpointerup = chart.onpointercancel = () => { grabbed = null; };
    chart.onpointermove = event => { if (grabbed !== null) show(view[0] + grabbed - chart.plot.fromX(event.offsetX), span()); };
    chart.addEventListener("wheel", event => {
        if (!event.ctrlKey) return;
        event.preventDefault();
        zoom(event.deltaY > 0 ? 1.25 : 0.8, chart.plot.fromX(event.offsetX));
    }, {passive: false});
    /** @type {(text: string, onclick: () => void) => HTMLElement} */
    const button = (text, onclick) => el("button", {onclick}, text);
    return el("div", {className: "controls"}, button("Zoom in", () => zoom(0.5)), button("Zoom out", () => zoom(2)), button("All", () => show(0, end)),
        button("Earlier", () => show(view[0] - span() * 0.8, span())), button("Later", () => show(view[0] + span() * 0.8, span())));
}

/** @param {Lane[]} lanes @param {number} around */
function ganttChart(lanes, around) {
    const end = lanes.reduce((last, lane) => Math.max(last, lane.spans.at(-1)?.[1] ?? 0), 0) || 1;
    const busiest = Math.max(1, ...lanes.map(lane => lane.spans.length));
    const span = end * Math.min(1, Math.max(40, innerWidth / 12) / busiest);
    const from = Math.min(Math.max(data.recording.warmup, around - span / 2), end - span);
    const view = [from, from + span];
    const rowHeight = lanes.length > 24 ? 17 : 24;
    const chart = canvas("Gantt chart", () => lanes.length * rowHeight + 30, (context, width, height) => {
        const left = Math.min(width * 0.33, 12 + Math.max(...lanes.map(lane => context.measureText(lane.name).width)));
        const plot = drawAxes(context, width, height, {x: view, y: [0, 1], xAxis: timeAxis, left});
        context.textAlign = "left";
        context.fillStyle = "#17242f";
        lanes.forEach((lane, row) => context.fillText(lane.name, 0, plot.top + (row + 0.5) * rowHeight, left - 6));
        plot.clip();
        lanes.forEach((lane, row) => {
            for (let i = Math.max(0, lastAt(lane.spans, view[0])); i < lane.spans.length && lane.spans[i][0] <= view[1]; ++i) {
                const [begin, until, activity, label] = lane.spans[i];
                const x = Math.max(plot.left, plot.toX(begin));
                const length = Math.min(plot.right, plot.toX(until)) - x;
                if (length <= 0) continue;
                fillBox(context, activities[activity][1], x, plot.top + row * rowHeight + 2, length > 3 ? length - 0.6 : length, rowHeight - 4);
                context.fillStyle = "#fff";
                if (length > 30 && length > context.measureText(label).width + 8) context.fillText(label, x + 4, plot.top + (row + 0.5) * rowHeight);
            }
        });
    }, (x, y, plot) => {
        const lane = plot && x >= plot.left && lanes[Math.floor((y - plot.top) / rowHeight)];
        const found = lane && lane.spans[lastAt(lane.spans, plot.fromX(x))];
        if (!found || found[1] < plot.fromX(x)) return null;
        return `${lane.name}: ${activities[found[2]][0]}\n${found[3]}\n${clockText(found[0])} to ${clockText(found[1])}`;
    });
    return [zoomControls(chart, view, end), chart, activityLegend(lanes.flatMap(lane => lane.spans.map(each => each[2])))];
}

/** @param {PlaceChart} chart */
function placeChart({name, pieces}) {
    const end = pieces.reduce((last, piece) => Math.max(last, piece[1]), 0) || 1;
    const span = end * Math.min(1, 40 / pieces.length);
    const from = Math.min(data.recording.warmup, end - span);
    const view = [from, from + span];
    const yRange = range(pieces.map(piece => piece[3]), true);
    const chart = canvas(name, width => Math.min(360, width * 0.8), (context, width, height) => {
        const plot = drawAxes(context, width, height, {x: view, y: yRange, xAxis: timeAxis, yAxis: numberAxis()});
        plot.clip();
        context.textAlign = "left";
        for (const [begin, until, low, high, label] of pieces) {
            if (until < view[0] || begin > view[1]) continue;
            const [x, y] = [Math.max(plot.left, plot.toX(begin)), plot.toY(high)];
            const [across, up] = [Math.min(plot.right, plot.toX(until)) - x, plot.toY(low) - y];
            fillBox(context, palette[0], x, y + 0.5, across > 3 ? across - 1 : across, Math.max(1, up - 1));
            context.fillStyle = "#fff";
            if (up > 14 && across > context.measureText(label).width + 8) context.fillText(label, x + 4, y + up / 2);
        }
    }, (x, y, plot) => {
        const found = plot && pieces.find(([begin, until, low, high]) => begin <= plot.fromX(x) && plot.fromX(x) <= until && plot.toY(high) <= y && y <= plot.toY(low));
        return found && `${found[4]}\n${shortNumber(found[2])} to ${shortNumber(found[3])}\n${clockText(found[0])} to ${clockText(found[1])}`;
    });
    return [note("Up: the place. Across: the time. Drag to move in time."), zoomControls(chart, view, end), chart];
}

/** @param {Diagram} diagram */
function diagramChart({title, x, y, window: shown, lines}) {
    const points = lines.flatMap(line => line.points);
    const end = points.reduce((last, point) => Math.max(last, point[0]), 0) || 1;
    const view = [0, Math.min(end, shown || end)];
    const yRange = range(points.map(point => point[1]), true);
    const chart = canvas(title, width => Math.min(420, width * 0.8), (context, width, height) => {
        const plot = drawAxes(context, width, height, {x: view, y: yRange, xAxis: x === "time" ? timeAxis : numberAxis(), yAxis: numberAxis()});
        plot.clip();
        for (const line of lines) {
            if (line.points.length === 0 || line.points[0][0] > view[1] || line.points.at(-1)[0] < view[0]) continue;
            const isVehicle = activities[line.activity][0] === "moving";
            context.strokeStyle = isVehicle ? "rgba(18, 52, 77, 0.7)" : activities[line.activity][1];
            context.lineWidth = isVehicle ? 1.2 : activities[line.activity][0] === "working" ? 2 : 5;
            polyline(context, line.points.map(point => [plot.toX(point[0]), plot.toY(point[1])]));
            context.stroke();
        }
    });
    return [note(`Up: ${y}. Across: ${x}.`), zoomControls(chart, view, end), chart];
}
