// Draws the replay's plan view at one moment.

// In the order of hawser::Scene::Look.
const looks = ["water", "ground", "strip", "track", "label", "ship", "train", "vehicle", "machine", "box", "circle", "line"];
/** @type {Record<string, string>} */
const fills = {water: "#d3e8f4", ground: "#eceeea", strip: "#dcd8cc", track: "#c3cad0", line: "#c3cad0", box: "#dcd8cc", circle: "#dcd8cc"};

/** @param {Pose[]} poses @param {number} time */
function poseAt(poses, time) {
    const i = lastAt(poses, time);
    if (i < 0 || i === poses.length - 1) return null;
    const [[from, x0, y0, activity], [until, x1, y1]] = [poses[i], poses[i + 1]];
    const share = (time - from) / (until - from);
    return {x: x0 + (x1 - x0) * share, y: y0 + (y1 - y0) * share, activity};
}

/** The direction of the last move up to that time. @param {Pose[]} poses @param {number} time @param {number} first */
function headingAt(poses, time, first) {
    for (let i = Math.min(poses.length - 2, lastAt(poses, time)); i >= 0; --i) {
        const [[from, x0, y0], [until, x1, y1]] = [poses[i], poses[i + 1]];
        if (until > from && (x0 !== x1 || y0 !== y1)) return Math.atan2(y1 - y0, x1 - x0);
    }
    return first;
}

/** White or dark, to stand out against the present fill. @param {CanvasRenderingContext2D} context */
function textColour(context) {
    const [red, green, blue] = /^#(..)(..)(..)$/.exec(String(context.fillStyle))?.slice(1).map(part => parseInt(part, 16)) ?? [255, 255, 255];
    return 0.3 * red + 0.59 * green + 0.11 * blue < 150 ? "#fff" : "#17242f";
}

/** Begins a path around the origin. @param {CanvasRenderingContext2D} context @param {string} look @param {number} width @param {number} height */
function outline(context, look, width, height) {
    const [left, top] = [-width / 2, -height / 2];
    context.beginPath();
    if (look === "ship") {
        const bow = Math.min(width * 0.25, height * 1.2);
        context.moveTo(left, top);
        context.lineTo(left + width - bow, top);
        context.quadraticCurveTo(left + width - bow / 3, top, left + width, 0);
        context.quadraticCurveTo(left + width - bow / 3, top + height, left + width - bow, top + height);
        context.lineTo(left, top + height);
        context.closePath();
    } else if (look === "train") {
        const wagons = Math.max(1, Math.min(8, Math.round(width / height / 1.6)));
        for (let i = 0; i < wagons; ++i) context.rect(left + i * width / wagons, top, width / wagons * 0.88, height);
    } else if (look === "circle") {
        context.ellipse(0, 0, Math.abs(width) / 2, Math.abs(height) / 2, 0, 0, 7);
    } else {
        context.roundRect(left, top, width, height, look === "box" ? 0 : Math.abs(Math.min(width, height)) * 0.2);
    }
}

/** @param {CanvasRenderingContext2D} context @param {Sprite} sprite @param {number} time @param {number} scale @returns {Shown} */
function drawSprite(context, [kind, length, breadth, name, poses, {colour, text, remark, heading}], time, scale) {
    const [look, pose] = [looks[kind], poseAt(poses, time)];
    const [x, y, width, height] = [pose.x, pose.y, length, breadth].map(value => value * scale);
    const angle = heading === undefined ? 0 : headingAt(poses, time, heading);
    context.save();
    context.translate(x, y);
    context.rotate(angle);
    outline(context, look, width, height);
    context.restore();
    context.fillStyle = colour ?? activities[pose.activity][1];
    context.strokeStyle = "rgba(23, 36, 47, 0.65)";
    context.fill();
    context.stroke();
    const [cos, sin] = [Math.abs(Math.cos(angle)), Math.abs(Math.sin(angle))];
    const [across, down] = [cos * width + sin * height, sin * width + cos * height];
    const words = text ?? (look === "ship" ? name : "");
    const fits = down >= 9 && context.measureText(words).width <= across * 0.9;
    context.fillStyle = fits ? textColour(context) : "#17242f";
    context.textAlign = "center";
    if (fits || text) context.fillText(words, x, fits ? y : y - down / 2 - 7);
    const heads = `${name}: ${activities[pose.activity][0]}`;
    return {box: [x - across / 2, y - down / 2, across, down], name, words: remark === undefined ? heads : heads + "\n" + data.recording.scene.remarks[remark]};
}

/** @param {CanvasRenderingContext2D} context @param {Scene["shapes"][0]} shape @param {number} scale */
function drawShape(context, [kind, box, label, colour], scale) {
    const look = looks[kind];
    const [x, y, width, height] = box.map(value => value * scale);
    const isFigure = ["box", "circle", "line"].includes(look);
    context.fillStyle = context.strokeStyle = colour || fills[look] || "#4c5c69";
    context.save();
    if (look === "line") {
        context.lineWidth = 2;
        polyline(context, [[x, y], [x + width, y + height]]);
        context.stroke();
    } else if (look in fills) {
        context.translate(x + width / 2, y + height / 2);
        outline(context, look === "circle" ? look : "box", width, height);
        context.fill();
    }
    context.restore();
    if (look !== "label") context.fillStyle = isFigure && look !== "line" ? textColour(context) : "#4c5c69";
    context.textAlign = isFigure ? "center" : "left";
    const length = context.measureText(label).width;
    const left = Math.min(x + 3, data.recording.scene.width * scale - length);
    if (isFigure || width === 0 || length <= width) context.fillText(label, isFigure ? x + width / 2 : left, y + height / 2 - (look === "line" ? 9 : 0));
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
    context.fillText(`${label} ${level < 0 ? "−" : "+"}${Math.abs(level).toFixed(1)} ${unit}`, x + 4, y + 9, width - 6);
}

/**
 * @param {CanvasRenderingContext2D} context @param {Scene["rows"][0]} row @param {number} time @param {number} scale
 * @returns {Shown[]}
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
        return {box: [start + i * step, y, step, height], name, words: `${name}: ${remark}`};
    });
}

/** @param {CanvasRenderingContext2D} context @param {Scene} scene @param {number} time @param {number} scale */
function drawScene(context, scene, time, scale) {
    /** @type {Shown[]} */
    const shown = [];
    context.font = `${Math.max(10, Math.min(12, 12 * scale * scene.width / 800))}px system-ui, sans-serif`;
    context.lineWidth = 0.7;
    for (const shape of scene.shapes) drawShape(context, shape, scale);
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
        context.fillStyle = "#17242f";
        context.textAlign = "right";
        if (height >= 9 && context.measureText(words).width <= width - 4) context.fillText(words, x + width - 4, y + height / 2);
        shown.push({box: [x, y, width, height], words: `${label}: ${Math.round(100 * share)}% full`});
    }
    for (const row of scene.rows) shown.push(...drawRow(context, row, time, scale));
    for (const wave of scene.waves) drawWave(context, wave, time, scale);
    for (const sprite of scene.sprites) {
        const poses = sprite[4];
        if (poses.length > 0 && poses[0][0] <= time && time < poses.at(-1)[0]) shown.push(drawSprite(context, sprite, time, scale));
    }
    return shown;
}
