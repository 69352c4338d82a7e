// Builds the report's sections from the data.

const {results, recording, sweep, ranking, variants} = data;
const main = el("main");
/** The report is about its last variant, and the first is there to compare with. */
const isBesideEarlier = variants.length > 1 && variants.at(-1).isShown;

/** @param {string} title @param {...(Child | Child[])} content */
function section(title, ...content) { main.append(el("section", {}, el("h2", {}, title), content.flat())); }

function headlineKpis() {
    const named = (recording?.headline ?? []).map(name => results.kpis.find(kpi => kpi.name === name)).filter(Boolean);
    return named.length > 0 ? named : results.kpis.slice(0, 4);
}

function cards() {
    const card = (/** @type {Kpi} */ kpi) => {
        const mega = (kpi.unit === "t" || kpi.unit === "") && Math.abs(kpi.estimate[0]) >= 1e6;
        const scaled = (/** @type {Estimate | undefined} */ own) => /** @type {Estimate | undefined} */ (own?.map(value => value === null || !mega ? value : value / 1e6));
        const [estimate, change] = [scaled(kpi.estimate), scaled(isBesideEarlier ? variants.at(-1).differences[kpi.name] : undefined)];
        return el("div", {className: "card"}, el("span", {}, kpi.label),
            el("b", {}, figure(estimate[0], kpi.unit), el("small", {}, mega ? (kpi.unit ? "Mt" : "million") : unitOf(kpi))), el("span", {}, estimate[1] ? interval(estimate, kpi.unit) : ""),
            change && change[0] !== null ? el("span", {className: "change"}, `${change[0] === 0 && !change[1] ? "As in" : differenceText(change, kpi.unit, estimate[0]) + " from"} the ${variants[0].name.toLowerCase()}`) : null);
    };
    main.append(el("div", {className: "cards"}, headlineKpis().map(card)));
}

/**
 * A label, a bar with its 95% interval, and an amount.
 * @param {Kpi} kpi @param {string} label @param {number} full @param {boolean} isMinor
 */
function barRow(kpi, label, full, isMinor) {
    const [mean, half] = kpi.estimate.map(value => Number(value) / full);
    /** @type {(from: number, share: number, colour: string) => HTMLElement} */
    const bar = (from, share, colour) => el("div", {style: `left:${100 * from}%;width:${100 * share}%;background:${colour}`});
    return [el("span", {className: isMinor ? "part" : ""}, label),
        el("div", {className: "track"}, bar(0, mean, isMinor ? "#7db4d3" : palette[0]), bar(mean - half, 2 * half, "rgba(23, 36, 47, 0.45)")),
        el("span", {className: "amount"}, `${figure(kpi.estimate[0], kpi.unit, full)} ${interval(kpi.estimate, kpi.unit, full)} ${unitOf(kpi)}`)];
}

function breakdowns() {
    for (const {whole, parts, heading} of data.breakdowns) {
        const total = results.kpis.find(kpi => kpi.name === whole);
        if (!total?.estimate[0]) continue;
        const causes = results.kpis.filter(kpi => parts.includes(kpi.name) && kpi.estimate[0] > 0).sort((a, b) => b.estimate[0] - a.estimate[0]);
        const full = total.estimate[0] + total.estimate[1];
        section(heading || "Waits by cause", note(`${heading ? "" : "Each hour goes to the first thing that was lacking. "}The dark band is the 95% interval.`),
            el("div", {className: "bars causes"}, [total, ...causes].flatMap(kpi => barRow(kpi, kpi.label, full, kpi !== total))));
    }
}

function utilisation() {
    const kpis = results.kpis.filter(kpi => kpi.unit === "fraction" && /utilisation|occupancy/i.test(kpi.name) && kpi.estimate[0] !== null);
    const rows = kpis.slice(0, 120).map(kpi => barRow(kpi, kpi.label.replace(/ at work$/, "").replace(/^Utilisation: (.)/, (all, first) => first.toUpperCase()), 1,
        kpis.some(other => kpi.name.startsWith(other.name + "."))));
    if (rows.length === 0) return;
    const half = rows.length > 8 ? rows.findIndex((row, i) => i >= rows.length / 2 - 1 && row[0].className === "") : -1;
    const columns = half > 0 ? [rows.slice(0, half), rows.slice(half)] : [rows];
    section("Utilisation", note("The share of time at work, or of room that is taken. The dark band is the 95% interval."),
        el("div", {className: "grid", style: "align-items:start"}, columns.map(column => el("div", {className: "bars"}, column.flat()))));
}

function convergence() {
    const first = results.kpis.indexOf(headlineKpis().find(kpi => kpi.estimate[1] > 0));
    const {view, menus} = viewWithMenus([["Figure", results.kpis.map(withUnit), first]], index => {
        const kpi = results.kpis[index];
        const points = kpi.convergence.map(([mean, half, x]) => ({x, estimate: /** @type {Estimate} */ ([mean, half]), name: `After ${x} of the replications`}));
        return estimateChart("Convergence", [{name: "", points}], kpi, {ticks: numberAxis(count => Number.isInteger(count) ? shortNumber(count) : ""), title: "Replications"}, false);
    });
    section("Convergence", note("The mean and its 95% interval as replications are added."), el("div", {className: "controls printed"}, menus), view);
}

function againstMeasured() {
    const named = (/** @type {string} */ name) => results.kpis.find(kpi => kpi.name === name);
    const rows = data.measured.map(pair => pair.map(named)).map(([kpi, real]) => [kpi.label, withInterval(kpi.estimate, kpi.unit), figure(real.estimate[0], kpi.unit, kpi.estimate[0]), unitOf(kpi)]);
    const charts = [...(recording?.samples ?? []).filter(sample => sample.measured).map(histogramChart), ...(recording?.scatters ?? []).map(measuredScatter)];
    section("Simulated beside measured", table([["Figure", "Simulated", "Measured", "Unit"], ...rows]), charts.length > 0 && note(oneRun), el("div", {className: "grid"}, charts));
}

function designSections() {
    const groups = data.alternatives?.groups ?? [];
    const answers = groups.slice(0, 4).map(group => (group.title && `With ${group.title}: `) + group.answer);
    main.append(el("p", {className: "answer"}, answers.join(" ") || ranking.answer, el("small", {}, data.alternatives?.remarks ?? ranking.certainty)));
    if (sweep.failures > 0) main.append(el("p", {className: "banner"}, `${sweep.failures} runs failed and are left out.`));
    for (const warning of sweep.warnings[ranking.order[0]]) main.append(el("p", {className: "banner"}, warning));
    for (const group of groups) section(`Differences from “${sweep.points[group.baseline][0]}”${group.title && ", with " + group.title}`, againstBaseline(sweep, group, ranking.kpi));
    if (ranking.columns.length > 1 && groups.length < 2) {
        section(ranking.columns.includes("cost_per_year") ? "Cost against service" : "One figure against another",
            note("Each point is a design. Crosses are 95% intervals."), costAgainstService(sweep, ranking));
    }
    const warned = new Set(sweep.warnings.flat().map(warning => warning.replace(/ \(in \d+ of \d+ replications\)/, "")));
    if (groups.length === 0) {
        section("Ranking", note("Means with their 95% intervals. A heading sorts by its column."), rankingTable(sweep, ranking),
            warned.size > 0 && el("details", {}, el("summary", {className: "small"}, "* It has warnings"), [...warned].slice(0, 50).map(note)));
        section("Response", note("With 95% intervals. Differences are paired, on common random numbers."), response(sweep, ranking));
    } else if (warned.size > 0) {
        section("Warnings of some designs", [...warned].slice(0, 50).map(note));
    }
    main.append(el("h2", {className: "chapter"}, "In detail: " + designName(sweep, sweep.shown)));
}

function allFigures() {
    if (results.kpis.length === 0) return;
    const holder = el("div");
    const show = (/** @type {string} */ wanted) => holder.replaceChildren(table([["Figure", results.replications > 1 ? "Mean" : "Value", "95% interval", "Unit", "Its name in files"],
        ...results.kpis.filter(kpi => (kpi.label + " " + kpi.name).toLowerCase().includes(wanted.toLowerCase()))
            .map(kpi => [kpi.label, figure(kpi.estimate[0], kpi.unit), interval(kpi.estimate, kpi.unit), unitOf(kpi), kpi.name])]));
    show("");
    section("All figures", el("div", {className: "controls"}, el("input", {type: "search", placeholder: "Filter", ariaLabel: "Filter", oninput: (/** @type {{target: HTMLInputElement}} */ event) => show(event.target.value)})), holder);
}

/** Returns what lets the replay follow a vehicle. */
function replaySection() {
    const {scene, endOfRun} = recording;
    const isPart = scene.from > 0 || scene.until < endOfRun;
    const cover = isPart ? ` The replay covers only ${clockText(scene.from)} to ${clockText(scene.until)}, of a run that ends at ${clockText(endOfRun)}.` : "";
    const layout = recording.calls.rows.length > 0 ? " The layout is schematic." : scene.rows.length > 0 ? " Sets are in the order of entry." : "";
    const {nodes, follow} = replay(scene, opensAt);
    section("Replay", note(`${oneRun}${cover}${layout} Point at something to see what it does, and click to follow it.`), nodes);
    const own = main.lastElementChild;
    return (/** @type {string} */ name, /** @type {number} */ time) => {
        follow(name, time);
        own.scrollIntoView();
        document.getElementById("play").focus({preventScroll: true});
    };
}

function subtitle() {
    if (!results) return "";
    const runs = results.replications === 1 ? "One replication" : `Means of ${results.replications} replications with 95% confidence intervals`;
    if (ranking) return `${sweep.points.length} designs in ${sweep.replications.reduce((a, b) => a + b).toLocaleString("en")} runs, seed ${results.seed}.`;
    return `${runs}, seed ${results.seed}.`;
}

const opensAt = recording ? busiestTime(recording.scene, recording.warmup, Math.max(recording.warmup, Math.min(recording.end, recording.scene.until))) : 0;
const oneRun = `Replication ${results?.first ?? 1}.`;
if (ranking) designSections();
if (data.finding) main.append(el("p", {className: "answer"}, data.finding));
if (!ranking || sweep.shown !== ranking.order[0]) for (const warning of results?.warnings ?? []) main.append(el("p", {className: "banner"}, warning));
for (const notice of [...data.notices, ...recording?.leftOut ? [withClockTimes(recording.leftOut)] : []]) main.append(el("p", {className: "banner"}, notice));
if (!ranking && sweep?.failures > 0) main.append(el("p", {className: "banner"}, `${sweep.failures} runs failed and are left out.`));
if (results) cards();
if (variants.length > 0) section("Side by side", el("p", {}, data.verdict), variantsTable(variants, [...headlineKpis(), ...results.kpis.filter(kpi => data.summary.includes(kpi.name))]));
for (const {title, rows} of data.tables) section(title, table(rows));
if (results) breakdowns();
if (data.measured.length > 0) againstMeasured();
const followInReplay = recording?.scene.width > 0 ? replaySection() : null;
if (recording?.calls.rows.length > 0) section("Calls", note(`${oneRun} A heading sorts by its column, and a name leads to the replay.`), callsTable(recording.calls, followInReplay));
if (results) utilisation();
for (const chart of recording?.placeCharts ?? []) section(`Places on ${chart.name}`, placeChart(chart));
for (const diagram of recording?.diagrams ?? []) section(diagram.title, diagramChart(diagram));
if (recording?.series.length > 0) {
    section("Over time", note(oneRun + (recording.warmup > 0 ? " The warm-up is shaded." : "")), el("div", {className: "grid"}, recording.series.map(seriesChart)));
}
const samples = recording?.samples.filter(sample => !sample.measured || data.measured.length === 0) ?? [];
if (samples.length > 0) section("Distributions", note(oneRun), el("div", {className: "grid"}, samples.map(histogramChart)));
if (recording?.lanes.length > 0) section("Timeline", note(`${oneRun} Drag to move in time. ${withClockTimes(recording.remark)}`), ganttChart(recording.lanes, opensAt));
if (results?.replications > 1 && results.kpis.length > 0) convergence();
for (const {title, rows} of recording?.tables ?? []) section(title, note(oneRun), table(rows));
if (results && variants.length === 0) allFigures();
if (data.inputs) main.append(el("section", {}, el("details", {}, el("summary", {}, "Inputs"), el("pre", {}, data.inputs))));

document.title = data.title;
document.body.append(el("header", {}, el("h1", {}, data.title), el("p", {}, subtitle())), main, el("footer", {}, "Simulated with Hawser."), tip);
