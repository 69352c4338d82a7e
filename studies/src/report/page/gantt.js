// The Gantt chart, and the chart of place against time.

/**
 * Draws the axes, with time across, and gives the maps between values and pixels. The canvas keeps those as `plot`, for the pointer.
 * @param {CanvasRenderingContext2D} context @param {number} width @param {number} height
 * @param {{x: number[], y: number[], yAxis?: Axis, left?: number}} axes
 * @returns {Plot}
 */
function drawAxes(context, width, height, {x, y, yAxis, left = 52}) {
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
    for (const [value, text] of timeAxis(x[0], x[1], (right - left) / 75)) {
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

/** @param {Drawing} drawing @param {number[]} view @param {number} end */
function zoomInTime(drawing, view, end) { return zoomControls(drawing, [{view, whole: [0, end], valueAt: event => drawing.plot.fromX(event.offsetX)}], drawing.redraw); }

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
        const plot = drawAxes(context, width, height, {x: view, y: [0, 1], left});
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
    return [zoomInTime(chart, view, end), chart, activityLegend(lanes.flatMap(lane => lane.spans.map(each => each[2])))];
}

/** @param {PlaceChart} chart */
function placeChart({name, pieces}) {
    const end = pieces.reduce((last, piece) => Math.max(last, piece[1]), 0) || 1;
    const span = end * Math.min(1, 40 / pieces.length);
    const from = Math.min(data.recording.warmup, end - span);
    const view = [from, from + span];
    const yRange = range(pieces.map(piece => piece[3]), true);
    const chart = canvas(name, width => Math.min(360, width * 0.8), (context, width, height) => {
        const plot = drawAxes(context, width, height, {x: view, y: yRange, yAxis: numberAxis()});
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
    return [note("Up: the place. Across: the time. Drag to move in time."), zoomInTime(chart, view, end), chart];
}
