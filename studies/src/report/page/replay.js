// The animated plan view.

// In the order of hawser::Scene::Look.
const looks = ["water", "ground", "strip", "track", "label", "ship", "train", "vehicle", "machine"];
const fills = {water: "#d3e8f4", ground: "#eceeea", strip: "#dcd8cc", track: "#c3cad0"};

function poseAt(poses, time) {
    const i = lastAt(poses, time);
    if (i < 0 || i === poses.length - 1) return null;
    const [[from, x0, y0, activity], [until, x1, y1]] = [poses[i], poses[i + 1]];
    const share = (time - from) / (until - from);
    return {x: x0 + (x1 - x0) * share, y: y0 + (y1 - y0) * share, activity};
}

function drawSprite(pen, look, {x, y, activity}, width, height) {
    const [left, top] = [x - width / 2, y - height / 2];
    pen.fillStyle = activities[activity][1];
    pen.strokeStyle = "rgba(23, 36, 47, 0.65)";
    pen.beginPath();
    if (look === "ship") {
        const bow = Math.min(width * 0.25, height * 1.2);
        pen.moveTo(left, top);
        pen.lineTo(left + width - bow, top);
        pen.quadraticCurveTo(left + width - bow / 3, top, left + width, y);
        pen.quadraticCurveTo(left + width - bow / 3, top + height, left + width - bow, top + height);
        pen.lineTo(left, top + height);
        pen.closePath();
    } else if (look === "train") {
        const wagons = Math.max(1, Math.min(8, Math.round(width / height / 1.6)));
        for (let i = 0; i < wagons; ++i) pen.rect(left + i * width / wagons, top, width / wagons * 0.88, height);
    } else {
        pen.roundRect(left, top, width, height, Math.min(width, height) * 0.2);
    }
    pen.fill();
    pen.stroke();
}

function drawScene(pen, scene, time, scale) {
    const shown = [];
    const text = (words, x, y, room, colour, align) => {
        pen.fillStyle = colour;
        pen.textAlign = align;
        if (pen.measureText(words).width <= room) pen.fillText(words, x, y);
    };
    pen.font = `${Math.max(8, Math.min(12, 12 * scale * scene.width / 800))}px system-ui, sans-serif`;
    pen.lineWidth = 0.7;
    for (const [look, box, label] of scene.shapes) {
        const [x, y, width, height] = box.map(value => value * scale);
        pen.fillStyle = fills[looks[look]] ?? "transparent";
        pen.fillRect(x, y, width, height);
        text(label, x + 3, y + height / 2, width, "#4c5c69", "left");
    }
    for (const [box, label, shares] of scene.gauges) {
        const [x, y, width, height] = box.map(value => value * scale);
        const share = Math.min(1, shares[lastAt(shares, time)]?.[1] ?? 0);
        pen.fillStyle = "#cbc6b7";
        pen.fillRect(x, y, width, height);
        pen.fillStyle = "#3b4148";
        pen.fillRect(x, y, width * share, height);
        text(label, x + 4, y + height / 2, width - 6, width * share > pen.measureText(label).width + 4 ? "#fff" : "#17242f", "left");
        shown.push([x, y, width, height, `${label}: ${Math.round(100 * share)}% full`]);
    }
    for (const [look, width, height, label, poses] of scene.sprites) {
        if (poses.length === 0 || poses[0][0] > time || poses.at(-1)[0] <= time) continue;
        const pose = poseAt(poses, time);
        const [x, y, w, h] = [pose.x, pose.y, width, height].map(value => value * scale);
        drawSprite(pen, looks[look], {x, y, activity: pose.activity}, w, h);
        if (looks[look] === "ship" && h >= 11) text(label, x - w * 0.04, y, w * 0.86, "#fff", "center");
        shown.push([x - w / 2, y - h / 2, w, h, `${label}: ${activities[pose.activity][0]}`]);
    }
    return shown;
}

function replay(scene) {
    const {end, warmup} = data.recording;
    const speeds = [0.25, 1, 4, 16, 64];
    let [time, speed, playing, shown] = [warmup, 1, false, []];
    const view = canvas("Replay", width => width * scene.height / scene.width, (pen, width) => { shown = drawScene(pen, scene, time, width / scene.width); },
        (x, y) => shown.findLast(([left, top, width, height]) => x >= left && x <= left + width && y >= top && y <= top + height)?.[4]);
    const clock = el("span", {className: "clock", id: "clock"});
    const slider = el("input", {type: "range", id: "time", ariaLabel: "Time", min: 0, max: end, step: "any", oninput: () => show(slider.valueAsNumber)});
    const button = el("button", {className: "primary", id: "play", onclick: () => play(!playing)}, "Play");
    view.id = "replay";

    function show(wanted) {
        time = Math.min(wanted, end * (1 - 1e-9));
        slider.value = time;
        clock.textContent = clockText(time);
        view.redraw();
    }
    let [lastFrame, request] = [null, 0];
    function step(now) {
        const wanted = time + Math.min(0.25, (now - (lastFrame ?? now)) / 1000) * speed * scene.pace;
        lastFrame = now;
        show(wanted);
        if (wanted >= end) play(false); else request = requestAnimationFrame(step);
    }
    function play(wanted) {
        playing = wanted;
        button.textContent = playing ? "Pause" : "Play";
        cancelAnimationFrame(request);
        lastFrame = null;
        if (playing && time >= end * (1 - 1e-6)) show(0);
        if (playing) request = requestAnimationFrame(step);
    }

    show(time);
    return [el("div", {className: "controls"}, button, chooser("Speed", speeds.map(factor => factor + "×"), 1, i => { speed = speeds[i]; }), clock, slider),
        view, activityLegend(scene.sprites.flatMap(sprite => sprite[4].map(pose => pose[3])))];
}
