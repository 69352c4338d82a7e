// The report's replay: an animated plan view.

// In the order of hawser::Scene::Look.
const looks = ["water", "ground", "strip", "track", "label", "ship", "train", "vehicle", "machine"];
/** @type {Record<string, string>} */
const fills = {water: "#d3e8f4", ground: "#eceeea", strip: "#dcd8cc", track: "#c3cad0"};

/** @param {Pose[]} poses @param {number} time */
function poseAt(poses, time) {
    const i = lastAt(poses, time);
    if (i < 0 || i === poses.length - 1) return null;
    const [[from, x0, y0, activity], [until, x1, y1]] = [poses[i], poses[i + 1]];
    const share = (time - from) / (until - from);
    return {x: x0 + (x1 - x0) * share, y: y0 + (y1 - y0) * share, activity};
}

/** @param {CanvasRenderingContext2D} context @param {string} look @param {{x: number, y: number, activity: number}} pose @param {number} width @param {number} height */
function drawSprite(context, look, {x, y, activity}, width, height) {
    const [left, top] = [x - width / 2, y - height / 2];
    context.fillStyle = activities[activity][1];
    context.strokeStyle = "rgba(23, 36, 47, 0.65)";
    context.beginPath();
    if (look === "ship") {
        const bow = Math.min(width * 0.25, height * 1.2);
        context.moveTo(left, top);
        context.lineTo(left + width - bow, top);
        context.quadraticCurveTo(left + width - bow / 3, top, left + width, y);
        context.quadraticCurveTo(left + width - bow / 3, top + height, left + width - bow, top + height);
        context.lineTo(left, top + height);
        context.closePath();
    } else if (look === "train") {
        const wagons = Math.max(1, Math.min(8, Math.round(width / height / 1.6)));
        for (let i = 0; i < wagons; ++i) context.rect(left + i * width / wagons, top, width / wagons * 0.88, height);
    } else {
        context.roundRect(left, top, width, height, Math.min(width, height) * 0.2);
    }
    context.fill();
    context.stroke();
}

/** @param {Step[]} turns @param {number} time */
function levelAt(turns, time) {
    const i = Math.max(0, Math.min(turns.length - 2, lastAt(turns, time)));
    const [[from, first], [until, second]] = [turns[i], turns[i + 1]];
    return (first + second + (first - second) * Math.cos(Math.PI * (time - from) / (until - from))) / 2;
}

/**
 * Draws the wave from one turn before the present to one turn after.
 * @param {CanvasRenderingContext2D} context @param {Scene["waves"][0]} wave @param {number} time @param {number} scale
 */
function drawWave(context, [box, label, unit, turns], time, scale) {
    const [x, y, width, height] = box.map(value => value * scale);
    const [low, high] = range(turns.map(turn => turn[1]));
    const toY = (/** @type {number} */ level) => y + height - (height - 18) * (level - low) / (high - low);
    const span = 2 * (turns[turns.length - 1][0] - turns[0][0]) / (turns.length - 1);
    const curve = Array.from({length: 41}, (unused, k) => [x + width * k / 40, toY(levelAt(turns, time + span * (k / 40 - 0.5)))]);
    fillBox(context, "#fff", x, y, width, height);
    context.fillStyle = "#8fc3e0";
    polyline(context, [[x, y + height], ...curve, [x + width, y + height]]);
    context.fill();
    const level = levelAt(turns, time);
    context.fillStyle = "#17242f";
    context.beginPath();
    context.arc(x + width / 2, toY(level), 3, 0, 7);
    context.fill();
    context.textAlign = "left";
    context.fillText(`${label} ${level < 0 ? "−" : "+"}${Math.abs(level).toFixed(1)} ${unit}`, x + 4, y + 9);
}

/**
 * Returns the boxes of the tokens, each with its tooltip.
 * @param {CanvasRenderingContext2D} context @param {Scene["rows"][0]} row @param {number} time @param {number} scale
 * @returns {[...Box, string][]}
 */
function drawRow(context, [box, label, tokens], time, scale) {
    const [x, y, width, height] = box.map(value => value * scale);
    const present = tokens.slice(0, lastAt(tokens, time) + 1).filter(token => token[1] > time).sort((a, b) => a[2] - b[2]);
    const [start, room] = [x + width * 0.2, width * 0.74];
    fillBox(context, fills.ground, x, y, width, height);
    context.fillStyle = "#17242f";
    context.textAlign = "left";
    context.fillText(label, x + 6, y + height / 2, width * 0.2 - 10);
    context.textAlign = "right";
    context.fillText(String(present.length), x + width - 6, y + height / 2);
    context.textAlign = "center";
    const wanted = Math.max(0, ...present.slice(0, 100).map(token => context.measureText(token[4]).width)) + 14;
    const step = Math.max(room / 100, Math.min(wanted, room / present.length));
    return present.slice(0, 100).map(([, , , activity, name, remark], i) => {
        fillBox(context, activities[activity][1], start + i * step, y + 3, step - Math.min(3, step / 4), height - 6);
        const words = step >= wanted ? name : name.slice(name.lastIndexOf(".") + 1);
        context.fillStyle = ["working", "stopped"].includes(activities[activity][0]) ? "#fff" : "#17242f";
        if (context.measureText(words).width < step - 4) context.fillText(words, start + (i + 0.5) * step - 1, y + height / 2);
        return [start + i * step, y, step, height, `${name}: ${remark}`];
    });
}

/**
 * The time at which most sprites work. Ships and vehicles that are merely present break ties.
 * @param {Scene} scene @param {number} from @param {number} until
 */
function busiestTime(scene, from, until) {
    const samples = 400;
    const scores = Array(samples).fill(0);
    const step = (until - from) / samples;
    for (const [look, , , , poses] of scene.sprites) {
        if (poses.length === 0) continue;
        for (let k = Math.max(0, Math.ceil((poses[0][0] - from) / step)); k < samples && from + k * step < poses[poses.length - 1][0]; ++k) {
            const isWorking = activities[poseAt(poses, from + k * step)?.activity ?? 0][0] === "working";
            scores[k] += isWorking ? 1 : ["ship", "vehicle"].includes(looks[look]) ? 0.01 : 0;
        }
    }
    return from + step * scores.indexOf(Math.max(...scores));
}

/** @param {CanvasRenderingContext2D} context @param {Scene} scene @param {number} time @param {number} scale */
function drawScene(context, scene, time, scale) {
    /** @type {[...Box, string][]} */
    const shown = [];
    /** @type {(words: string, x: number, y: number, room: number, colour: string, align: CanvasTextAlign) => void} */
    const text = (words, x, y, room, colour, align) => {
        context.fillStyle = colour;
        context.textAlign = align;
        if (context.measureText(words).width <= room) context.fillText(words, x, y);
    };
    context.font = `${Math.max(10, Math.min(12, 12 * scale * scene.width / 800))}px system-ui, sans-serif`;
    context.lineWidth = 0.7;
    for (const [look, box, label] of scene.shapes) {
        const [x, y, width, height] = box.map(value => value * scale);
        fillBox(context, fills[looks[look]] ?? "transparent", x, y, width, height);
        text(label, x + 3, y + height / 2, width, "#4c5c69", "left");
    }
    for (const [box, label, shares] of scene.gauges) {
        const [x, y, width, height] = box.map(value => value * scale);
        const share = Math.min(1, shares[lastAt(shares, time)]?.[1] ?? 0);
        fillBox(context, "#cbc6b7", x, y, width, height);
        fillBox(context, "#3b4148", x, y, width * share, height);
        // The label gets a background at the far end, since the pile grows and shrinks under the label.
        let words = label;
        while (words.length > 2 && context.measureText(words).width > width - 12) words = words.slice(0, -2) + "…";
        if (words !== label && words.length < 8) words = `${Math.round(100 * share)}%`;  // Too little of the label is left.
        const [plateWidth, plateHeight] = [Math.min(width, context.measureText(words).width + 8), Math.min(14, height)];
        context.fillStyle = "#f3f1ea";
        if (height >= 9) context.fillRect(x + width - plateWidth, y + (height - plateHeight) / 2, plateWidth, plateHeight);
        if (height >= 9) text(words, x + width - 4, y + height / 2, width - 4, "#17242f", "right");
        shown.push([x, y, width, height, `${label}: ${Math.round(100 * share)}% full`]);
    }
    for (const row of scene.rows) shown.push(...drawRow(context, row, time, scale));
    for (const wave of scene.waves) drawWave(context, wave, time, scale);
    for (const [look, width, height, label, poses] of scene.sprites) {
        if (poses.length === 0 || poses[0][0] > time || poses.at(-1)[0] <= time) continue;
        const pose = poseAt(poses, time);
        const [x, y, w, h] = [pose.x, pose.y, width, height].map(value => value * scale);
        drawSprite(context, looks[look], {x, y, activity: pose.activity}, w, h);
        if (looks[look] === "ship" && h >= 11) text(label, x - w * 0.04, y, w * 0.86, "#fff", "center");
        shown.push([x - w / 2, y - h / 2, w, h, `${label}: ${activities[pose.activity][0]}`]);
    }
    return shown;
}

/** @param {Scene} scene @param {number} opensAt */
function replay(scene, opensAt) {
    const {from, until: end} = scene;
    const speeds = [0.25, 1, 4, 16, 64];
    let [time, speed, playing] = [opensAt, 1, false];
    /** @type {ReturnType<typeof drawScene>} */
    let shown = [];
    const view = canvas("Replay", width => width * scene.height / scene.width, (context, width) => { shown = drawScene(context, scene, time, width / scene.width); },
        (x, y) => shown.findLast(([left, top, width, height]) => x >= left && x <= left + width && y >= top && y <= top + height)?.[4]);
    const clock = el("span", {className: "clock", id: "clock"});
    const slider = el("input", {type: "range", id: "time", ariaLabel: "Time", min: from, max: end, step: "any", oninput: () => show(slider.valueAsNumber)});
    const button = el("button", {className: "primary", id: "play", onclick: () => play(!playing)}, "Play");
    view.id = "replay";

    /** @param {number} wanted */
    function show(wanted) {
        time = Math.max(from, Math.min(wanted, end * (1 - 1e-9)));
        slider.value = String(time);
        clock.textContent = clockText(time);
        view.redraw();
    }
    /** @type {number | null} */
    let lastFrame = null;
    let request = 0;
    /** @param {number} now */
    function step(now) {
        const wanted = time + Math.min(0.25, (now - (lastFrame ?? now)) / 1000) * speed * scene.pace;
        lastFrame = now;
        show(wanted);
        if (wanted >= end) play(false); else request = requestAnimationFrame(step);
    }
    /** @param {boolean} wanted */
    function play(wanted) {
        playing = wanted;
        button.textContent = playing ? "Pause" : "Play";
        cancelAnimationFrame(request);
        lastFrame = null;
        if (playing && time >= end * (1 - 1e-6)) show(from);
        if (playing) request = requestAnimationFrame(step);
    }

    show(time);
    return [el("div", {className: "controls"}, button, dropdown("Speed", speeds.map(factor => factor + "×"), 1, i => { speed = speeds[i]; }), clock, slider),
        el("div", {className: "wide"}, view), activityLegend([...scene.sprites.map(sprite => sprite[4]), ...scene.rows.map(row => row[2])].flatMap(items => items.map(item => item[3])))];
}
