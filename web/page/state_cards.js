// Shows the state of a run after a step, as cards.

/**
 * Returns null if there are no rows.
 * @template Item
 * @param {string} title @param {Some<Item>} items @param {(item: Item, position: number) => string[]} cells
 * @param {{header?: string[], mark?: (item: Item, position: number) => string}} [more]
 */
function card(title, {first, count}, cells, {header, mark} = {}) {
    if (first.length === 0) return null;
    const rows = first.map((item, i) => el("tr", {className: mark?.(item, i) ?? ""}, cells(item, i).map(cell => el("td", {}, cell))));
    return el("section", {className: "card"}, el("h3", {}, title),
        el("div", {}, el("table", {}, header && el("tr", {}, header.map(cell => el("th", {}, cell))), rows), count > first.length && `and ${count - first.length} more`));
}

/** @template Item @param {Item[]} first @returns {Some<Item>} */
const allOf = first => ({first, count: first.length});

/** @param {Some<string>} names */
function nameList({first, count}) { return first.slice(0, 10).join(", ") + (count > 10 ? ` and ${count - 10} more` : ""); }

/**
 * @param {HTMLElement} holder @param {Step} step @param {Step | null} before What is new since then is marked.
 * @param {{file: string, dates?: Dates, clock?: number, differs?: Said}} view `differs` is a line of output to mark.
 */
function showState(holder, step, before, {file, dates, clock, differs}) {
    /** @type {<Item>(part: (step: Step) => Some<Item>) => (item: Item) => string} */
    const markChanged = part => {
        const known = new Set(before && part(before).first.map(item => JSON.stringify(item)));
        return item => before && !known.has(JSON.stringify(item)) ? "changed" : "";
    };
    const lineText = (/** @type {{file: string, line: number}} */ at) => at.line === 0 || !isModel(at.file) ? "" : at.file === file ? "line " + at.line : `${at.file}:${at.line}`;
    const plain = (/** @type {string} */ words) => withoutSource(words).replace(/\b([a-z_]+)\(\)/g, "$1").replaceAll(`(${file}:`, "(line ").replace(/= inf\b/g, "= Forever")
        .replace(/\bt=([\d.]+(e[+-]\d+)?)/g, (all, time) => timeText(Number(time), dates)).replace(/\d+\.\d{7,}/g, number => numberText(Number(number)));
    const story = step.story.first.filter(entry => entry.action !== "line");
    const sentBy = (/** @type {string} */ path) => story.filter(entry => entry.who === path && entry.action === "output").map(entry => entry.words);
    const conditions = [...step.conditions.first.map(one => [one.name, lineText(one), one.holds ? "can begin" : "cannot begin"]),
        ...step.processes.first.filter(process => !process.isTimed).map(one => [one.name, lineText(one), "waits for " + plain(one.waitsFor)])];
    const firstSaid = step.saidCount - step.said.length;
    const marked = differs && (step.said.findLast(({time, words}) => time === differs.time && words === differs.words) ?? differs);
    // Only the last lines are known, and the one that differs may lie before them.
    const earlier = marked && !step.said.includes(marked) ? [marked, {time: NaN, words: "…"}] : [];
    const written = card("Written so far", allOf([...earlier, ...step.said]), ({time, words}) => [Number.isNaN(time) ? "" : timeText(time, dates), words],
        {mark: (said, i) => said === marked ? "differs" : before && i >= earlier.length && firstSaid + i - earlier.length >= before.saidCount ? "changed" : ""});
    const insideOf = (/** @type {Inside} */ {variables, inbox, output}) =>
        [plain(nameList(variables)), inbox.count > 0 && "inbox: " + nameList(inbox), output.count > 0 && "pending output: " + nameList(output)];
    const atomics = card("Atomics", step.atomics, ({path, state, last, ta, input, justRan, inside}) => [path, justRan,
        [plain(state).replaceAll(`at ${file}:`, "at line "), ...inside ? insideOf(inside) : sentBy(path), ...input.map(message => "has " + message)].filter(Boolean).join("; "),
        numberText(ta), ta === null ? "" : numberText(Math.max(0, ta - ((clock ?? step.now) - last)))],
    {header: ["", "Just ran", "State and messages", "ta", "Time left"], mark: markChanged(one => one.atomics)});
    const happened = card(step.error ? "The event that fails" : "What happened", {first: story, count: story.length + step.story.count - step.story.first.length},
        one => [lineText(one), `${one.who} ${plain(one.words)}`]);
    const place = `event ${step.number}${step.isLast && !step.error ? ", the last" : ""}`;
    holder.replaceChildren(el("div", {},
        el("h2", {}, `t = ${numberText(clock ?? step.now)} `, dates && `(${timeText(clock ?? step.now, dates)}) `, el("small", {}, step.number === 0 ? "before the first event" : "after " + place)),
        step.number > 0 && step.story.count === 0 && step.conditions.count > 0 && el("p", {}, "The scan has found no activity that can begin."),
        step.error && el("p", {className: "error"}, "The next event fails: " + forPage(step.error)),
        clock === undefined ? [happened, atomics] : [written, atomics],
        el("div", {className: "cards"},
            card("Events to come", step.events, ({time, priority, name}) => [timeText(time, dates), plain(name) + ([0, 32767, -32768].includes(priority) ? "" : `, priority ${priority}`)], {mark: markChanged(one => one.events)}),
            card("Processes", step.processes, one => [one.name, lineText(one), one.isTimed ? "waits for " + plain(one.waitsFor) : "waits"], {mark: markChanged(one => one.processes)}),
            card("Conditions", allOf(conditions), cells => cells),
            card("Sets", step.sets, ({name, elements}) => [name, nameList(elements) || "empty"], {mark: markChanged(one => one.sets)}),
            card("Resources", step.resources, ({name, inUse, capacity, holders, waiters}) => [name, `${numberText(inUse)} of ${numberText(capacity)}`, nameList(holders), nameList(waiters)],
                {header: ["", "In use", "By", "Waiting"], mark: markChanged(one => one.resources)}),
            card("Variables", step.variables, ({owner, name, value}) => [owner ? `${owner}.${name}` : name, plain(value)], {mark: markChanged(one => one.variables)}),
            clock === undefined ? written : happened)));
    const lines = written?.lastElementChild;
    if (lines) lines.scrollTop = lines.scrollHeight;
}
