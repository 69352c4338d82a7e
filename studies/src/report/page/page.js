// The report's sections, for whatever the data holds.

const {results, recording, sweep, variants} = data;
const main = el("main");

function section(title, ...content) { main.append(el("section", {}, el("h2", {}, title), content.flat())); }

function headlineKpis() {
    const named = (recording?.headline ?? []).map(name => results.kpis.find(kpi => kpi.name === name)).filter(Boolean);
    return named.length > 0 ? named : results.kpis.slice(0, 4);
}

function cards() {
    const card = kpi => {
        const mega = kpi.unit === "t" && Math.abs(kpi.estimate[0]) >= 1e6;
        const estimate = kpi.estimate.map(value => value === null || !mega ? value : value / 1e6);
        return el("div", {className: "card"}, el("span", {}, plainName(kpi)),
            el("b", {}, figure(estimate[0], kpi.unit), el("small", {}, mega ? "Mt" : unitOf(kpi))), el("span", {}, interval(estimate, kpi.unit)));
    };
    main.append(el("div", {className: "cards"}, headlineKpis().map(card)));
}

function utilisation() {
    const kpis = results.kpis.filter(kpi => kpi.unit === "fraction" && /utilisation|occupancy/i.test(kpi.name) && kpi.estimate[0] !== null);
    const rows = kpis.slice(0, 120).map(kpi => {
        const [mean, half] = kpi.estimate;
        const isPart = kpis.some(other => kpi.name.startsWith(other.name + "."));
        const bar = (from, share, colour) => el("div", {style: `left:${100 * from}%;width:${100 * share}%;background:${colour}`});
        return [el("span", {className: isPart ? "part" : ""}, plainName(kpi).replace(/^Utilisation: (.)/, (all, first) => first.toUpperCase()).replace(/^Occupancy: (.*)/, "Occupied: $1")),
            el("div", {className: "track"}, bar(0, mean, isPart ? "#7db4d3" : palette[0]), bar(mean - half, 2 * half, "rgba(23, 36, 47, 0.45)")),
            el("span", {className: "amount"}, `${figure(mean, "fraction")} ${interval(kpi.estimate, "fraction")}`)];
    });
    if (rows.length === 0) return;
    const half = rows.length > 8 ? rows.findIndex((row, i) => i >= rows.length / 2 - 1 && row[0].className === "") : -1;
    const columns = half > 0 ? [rows.slice(0, half), rows.slice(half)] : [rows];
    section("Utilisation", note("The share of time at work. The dark band is the 95% interval."),
        el("div", {className: "grid", style: "align-items:start"}, columns.map(column => el("div", {className: "bars"}, column.flat()))));
}

// A section whose content is redrawn for the KPI that the reader chooses.
function perKpi(title, explanation, kpis, draw) {
    const holder = el("div");
    const show = index => holder.replaceChildren(...draw(kpis[index]));
    const first = Math.max(0, kpis.findIndex(kpi => kpi.name === headlineKpis()[0]?.name));
    show(first);
    section(title, note(explanation), el("div", {className: "controls"}, chooser("KPI", kpis.map(kpi => kpi.name), first, show)), holder);
}

function responseCurves(kpi) {
    const labels = [...new Set(sweep.points.map(point => point[0]))];
    const numbers = labels.map(parseFloat);
    const units = new Set(labels.map(label => label.replace(/^[-+\d.e]+/, "")));
    const numeric = units.size === 1 && numbers.every(Number.isFinite);
    const position = label => numeric ? parseFloat(label) : labels.indexOf(label);
    const curves = new Map();
    sweep.points.forEach((point, i) => {
        const rest = point.slice(1).map((value, k) => `${sweep.factors[k + 1]} = ${value}`).join(", ");
        if (!curves.has(rest)) curves.set(rest, []);
        curves.get(rest).push([position(point[0]), ...kpi.estimates[i]]);
    });
    const xAxis = (low, high, count) => labels.filter((label, i) => i % Math.ceil(labels.length / Math.max(count, 3)) === 0).map(label => [position(label), label]);
    const rows = sweep.points.slice(0, 2000).map((point, i) => {
        const [estimate, difference] = [kpi.estimates[i], kpi.differences[i]];
        const change = i === 0 ? ["", ""] : [(difference[0] > 0 ? "+" : "") + figure(difference[0], kpi.unit, estimate[0]), interval(difference, kpi.unit, estimate[0])];
        return [...point, figure(estimate[0], kpi.unit), interval(estimate, kpi.unit), ...change];
    });
    return [el("h3", {}, `${plainName(kpi)}${unitOf(kpi) && ` (${kpi.unit})`} against ${sweep.factors[0]}`),
        estimateChart("Response curves", [...curves.values()].map(curve => curve.sort((a, b) => a[0] - b[0])), kpi.unit, xAxis, true),
        curves.size > 1 ? legend([...curves.keys()].map((name, i) => [name, palette[i % palette.length]])) : "",
        table([[...sweep.factors, "mean", "95% interval", "less the first", "95% interval"], ...rows])];
}

function allFigures() {
    const holder = el("div");
    const show = wanted => holder.replaceChildren(table([["KPI", results.replications > 1 ? "mean" : "value", "95% interval", "unit"],
        ...results.kpis.filter(kpi => kpi.name.toLowerCase().includes(wanted.toLowerCase()))
            .map(kpi => [kpi.name, figure(kpi.estimate[0], kpi.unit), interval(kpi.estimate, kpi.unit), unitOf(kpi)])]));
    show("");
    section("All figures", el("div", {className: "controls"}, el("input", {type: "search", placeholder: "Filter", ariaLabel: "Filter", oninput: event => show(event.target.value)})), holder);
}

function sideBySide() {
    const cell = (variant, kpi) => {
        const own = variant.results.kpis.find(other => other.name === kpi.name);
        return own ? `${figure(own.estimate[0], own.unit)} ${interval(own.estimate, own.unit)}` : "-";
    };
    section("Side by side", el("p", {}, data.verdict),
        table([["KPI", ...variants.map(variant => variant.name), "unit"], ...results.kpis.map(kpi => [kpi.name, ...variants.map(variant => cell(variant, kpi)), unitOf(kpi)])]));
}

function subtitle() {
    if (!results) return "";
    const runs = results.replications === 1 ? "One replication" : `Means of ${results.replications} replications with 95% confidence intervals`;
    const point = sweep?.factors.length > 0 ? ` Outside the response curves, all is for ${sweep.factors.map((key, k) => `${key} = ${sweep.points[0][k]}`).join(", ")}.` : "";
    return `${runs}, seed ${results.seed}.${point}`;
}

const oneRun = `Replication ${results?.first ?? 1}.`;
for (const warning of results?.warnings ?? []) main.append(el("p", {className: "banner"}, warning));
if (sweep?.failures > 0) main.append(el("p", {className: "banner"}, `${sweep.failures} runs failed and are left out.`));
if (results) cards();
if (sweep?.factors.length > 0 && sweep.kpis.length > 0) {
    perKpi("Response", "Bands are 95% intervals. Differences are paired, on common random numbers.", sweep.kpis, responseCurves);
}
if (variants.length > 0) sideBySide();
for (const {title, rows} of data.tables) section(title, table(rows));
if (recording?.scene.width > 0) section("Replay", note(`${oneRun} The layout is schematic.`), replay(recording.scene));
if (results) utilisation();
for (const diagram of recording?.diagrams ?? []) section(diagram.title, diagramChart(diagram));
if (recording?.series.length > 0) {
    section("Over time", note(oneRun + (recording.warmup > 0 ? " The warm-up is shaded." : "")), el("div", {className: "grid"}, recording.series.map(seriesChart)));
}
if (recording?.samples.length > 0) section("Distributions", note(oneRun), el("div", {className: "grid"}, recording.samples.map(histogramChart)));
if (recording?.lanes.length > 0) section("Timeline", note(`${oneRun} Drag to move in time. ${recording.remark}`), ganttChart(recording.lanes));
if (results?.replications > 1 && results.kpis.length > 0) {
    perKpi("Convergence", "The mean and its 95% interval as replications are added.", results.kpis, kpi =>
        [estimateChart("Convergence", [kpi.convergence.map(([mean, half, count]) => [count, mean, half])], kpi.unit, numberAxis(count => Number.isInteger(count) ? brief(count) : ""), false)]);
}
for (const {title, rows} of recording?.tables ?? []) section(title, note(oneRun), table(rows));
if (results && variants.length === 0) allFigures();
if (data.inputs) main.append(el("section", {}, el("details", {}, el("summary", {}, "Inputs"), el("pre", {}, data.inputs))));

document.title = data.title;
document.body.append(el("header", {}, el("h1", {}, data.title), el("p", {}, subtitle())), main, el("footer", {}, "Simulated with Hawser."), tip);
