// The replay's controls: play, go to a time, and find and follow a ship.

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

/**
 * By name, the times at which a sprite or token of that name comes into the scene. A ship may call several times.
 * @param {Scene} scene
 */
function entrancesOf(scene) {
    const spells = [...scene.sprites.flatMap(([, , , name, poses]) => poses.length > 0 ? [{name, from: poses[0][0], until: poses.at(-1)[0]}] : []),
        ...scene.rows.flatMap(row => row[2].map(([from, until, , , name]) => ({name, from, until})))];
    /** @type {Map<string, {times: number[], until: number}>} */
    const entrances = new Map();
    for (const {name, from, until} of spells.filter(spell => spell.until > scene.from && spell.from < scene.until).sort((a, b) => a.from - b.from)) {
        const own = entrances.get(name) ?? {times: [], until: -Infinity};
        if (from > own.until) own.times.push(Math.max(from, scene.from));
        own.until = Math.max(own.until, until);
        entrances.set(name, own);
    }
    return entrances;
}

/** @param {Scene} scene @returns {[name: string, size: number][]} */
function stepSizes({from, until}) {
    const power = Math.floor(Math.log10(until - from || 1));
    if (!secondsPerUnit) return [-6, -5, -4, -3, -2, -1].map(k => Number(`1e${power + k}`)).map(size => [String(size), size]);
    return Object.entries({"1 s": 1, "10 s": 10, "1 min": 60, "10 min": 600, "1 h": 3600, "6 h": 21600, "1 day": 86400}).map(([name, seconds]) => [name, seconds / secondsPerUnit]);
}

/** @param {CanvasRenderingContext2D} context @param {Box} box */
function drawRing(context, [x, y, width, height]) {
    context.strokeStyle = "#c2187a";
    context.lineWidth = 2.5;
    context.beginPath();
    context.roundRect(x - 4, y - 4, width + 8, height + 8, 6);
    context.stroke();
}

/** @param {Scene} scene @param {number} opensAt */
function replay(scene, opensAt) {
    const {from, until: end} = scene;
    const [speeds, steps, entrances] = [[1 / 16, 1 / 4, 1, 4, 16, 64], stepSizes(scene), entrancesOf(scene)];
    const covered = `${clockText(from)} to ${clockText(end)}`;
    let [time, speed, playing, followed] = [opensAt, 1, false, ""];
    /** @type {Shown[]} */
    let shown = [];
    const about = el("p", {id: "followed", role: "status"});
    const view = canvas("Replay", width => width * scene.height / scene.width, (context, width) => {
        shown = drawScene(context, scene, time, width / scene.width);
        const own = shown.filter(one => one.name === followed);
        for (const {box} of own) drawRing(context, box);
        const words = own.at(-1)?.words.replaceAll("\n", ". ") ?? `${followed} is not here at this time.`;
        if (followed && about.textContent !== words) about.textContent = words;
    }, (x, y) => shownAt(x, y)?.words);
    const clock = el("span", {className: "clock", id: "clock"});
    const slider = el("input", {type: "range", id: "time", ariaLabel: "Time", min: from, max: end, step: "any", oninput: () => show(slider.valueAsNumber)});
    const button = el("button", {className: "primary", id: "play", onclick: () => play(!playing)}, "Play");
    const stepMenu = dropdown("The size of a step", steps.map(step => step[0]), steps.findLastIndex(step => step[1] <= scene.pace / 2), () => {});
    const timeField = el("input", {id: "go-to", size: 15, placeholder: clockText(opensAt), title: "Press Enter", onchange: goToTyped});
    const nameField = el("input", {id: "find", type: "search", size: 12, placeholder: "A name", title: "Press Enter. Again for its next call"});
    view.id = "replay";
    view.style.maxWidth = `max(680px, ${80 * scene.width / scene.height}vh)`;

    /** @param {number} x @param {number} y */
    function shownAt(x, y) { return shown.findLast(({box: [left, top, width, height]}) => x >= left && x <= left + width && y >= top && y <= top + height); }
    /** @param {number} wanted */
    function show(wanted) {
        time = Math.max(from, Math.min(wanted, end * (1 - 1e-9)));
        slider.value = String(time);
        slider.ariaValueText = clock.textContent = clockText(time, secondsPerUnit === 1 || steps[stepMenu.selectedIndex][0].endsWith(" s"));
        if (!followed) about.textContent = "";
        view.redraw();
    }
    /** @param {number} direction */
    function step(direction) { show(time + direction * steps[stepMenu.selectedIndex][1]); }
    /** @param {string} words */
    function refuse(words) {
        followed = "";
        view.redraw();
        about.textContent = words;
    }
    function goToTyped() {
        const wanted = parseTime(timeField.value, time);
        if (wanted !== null && wanted >= from && wanted <= end) show(wanted);
        else if (timeField.value.trim()) refuse(wanted === null ? `Write a time such as ${clockText(time)}.` : `The replay covers only ${covered}.`);
    }
    /** @param {string} name @param {number} at */
    function follow(name, at) {
        nameField.value = name;
        if (at > end || (at < from && !(entrances.get(name)?.times[0] === from))) return refuse(`${name} comes at ${clockText(at)}, but the replay covers only ${covered}.`);
        followed = name;
        show(at);
    }
    /** @param {boolean} wantsNext */
    function findTyped(wantsNext) {
        const plain = (/** @type {string} */ text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
        const typed = plain(nameField.value.trim());
        if (typed === "") return refuse("");
        const names = [...entrances.keys()];
        const name = names.find(one => plain(one) === typed) ?? names.find(one => plain(one).includes(typed));
        if (name === undefined) return refuse(`Nothing is called “${nameField.value.trim()}” from ${covered}.`);
        const {times} = entrances.get(name);
        const stays = shown.some(one => one.name === name) && !(wantsNext && name === followed);
        follow(name, stays ? time : times.find(one => one > time) ?? times[0]);
    }
    /** @type {number | null} */
    let lastFrame = null;
    let request = 0;
    /** @param {number} now */
    function showFrame(now) {
        const wanted = time + Math.min(0.25, (now - (lastFrame ?? now)) / 1000) * speed * scene.pace;
        lastFrame = now;
        show(wanted);
        if (wanted >= end) play(false); else request = requestAnimationFrame(showFrame);
    }
    /** @param {boolean} wanted */
    function play(wanted) {
        playing = wanted;
        button.textContent = playing ? "Pause" : "Play";
        cancelAnimationFrame(request);
        lastFrame = null;
        if (playing && time >= end * (1 - 1e-6)) show(from);
        if (playing) request = requestAnimationFrame(showFrame);
    }

    const names = el("datalist", {id: "names"}, [...entrances.keys()].slice(0, 2000).map(value => el("option", {value})));
    nameField.setAttribute("list", names.id);
    nameField.onkeydown = event => { if (event.key === "Enter") findTyped(true); };
    nameField.oninput = event => { if (nameField.value === "" || (!(event instanceof InputEvent && event.data?.length === 1) && entrances.has(nameField.value))) findTyped(false); };
    timeField.onkeydown = event => { if (event.key === "Enter") goToTyped(); };
    view.onclick = event => {
        const name = shownAt(event.offsetX, event.offsetY)?.name;
        if (name) follow(name, time);
    };
    slider.onkeydown = event => {
        const direction = {ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1}[event.key];
        if (!direction) return;
        event.preventDefault();
        step(direction);
    };
    show(time);
    const coloured = scene.sprites.filter(sprite => !sprite[5].colour).map(sprite => sprite[4]);
    return {follow, nodes: [
        el("div", {className: "controls"}, button, dropdown("Speed", speeds.map(factor => (factor < 1 ? "1/" + 1 / factor : factor) + "×"), 2, i => { speed = speeds[i]; }), clock, slider),
        el("div", {className: "controls"},
            el("span", {className: "joined"}, el("button", {id: "earlier", ariaLabel: "A step back", onclick: () => step(-1)}, "◀"), stepMenu, el("button", {id: "later", ariaLabel: "A step on", onclick: () => step(1)}, "▶")),
            el("label", {}, "Go to ", timeField), el("label", {}, "Follow ", nameField), names),
        about, el("div", {className: "wide"}, view), activityLegend([...coloured, ...scene.rows.map(row => row[2])].flatMap(items => items.map(item => item[3])))]};
}
