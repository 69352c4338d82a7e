// The table of calls: a row for each ship or train, which can be filtered and sorted.

/** "wait_tide_h" reads "Wait: tide (h)". @param {string} key */
function callHeading(key) {
    const words = key.replace(/^wait_(?!h$|to_|counts)/, "wait: ").replace(/_([hm])$/, " ($1)").replaceAll("_", " ");
    return words[0].toUpperCase() + words.slice(1);
}

/** @param {Calls} calls @param {((name: string, time: number) => void) | null} follow */
function callsTable({header, rows, arrivals}, follow) {
    const cell = (/** @type {number} */ row, /** @type {string} */ key) => rows[row][header.indexOf(key)];
    const times = ["arrival", "end_of_wait", "start", "finish", "departure"];
    const first = ["name", "state", "why_turned_away", "arrival", "tonnes", "moves", "customer", "wait_h", "turnaround_h"];
    const keys = [...new Set([...first, ...header])].filter(key => rows.some((own, row) => cell(row, key)));
    const isRefused = (/** @type {number} */ row) => cell(row, "state") === "turned away";
    /** @param {number} row @param {string} key */
    const text = (row, key) => {
        const value = cell(row, key);
        if (key === "name" && follow && !isRefused(row)) return el("button", {onclick: () => follow(String(value), arrivals[row])}, String(value));
        if (typeof value !== "number") return value?.replace(/^(\d{4}-\d\d-\d\d \d\d:\d\d):\d\d$/, "$1") ?? "";
        // Without dates, the cells have the port's hours.
        if (times.includes(key)) return clockText(arrivals[row] + (value - Number(cell(row, "arrival"))) * 3600 / secondsPerUnit, false);
        return key.endsWith("_h") ? value.toFixed(1) : value.toLocaleString("en", {maximumFractionDigits: key === "tonnes" ? 0 : 1});
    };
    const {show, nodes} = sortableTable(keys.map(key => ({title: callHeading(key), text: row => text(row, key), key: row => cell(row, key)})),
        {className: "calls", pageSize: 100, classOf: row => isRefused(row) ? "refused" : ""});
    const filter = el("input", {id: "filter-calls", type: "search", placeholder: "A name, customer or state", ariaLabel: "Filter the calls", size: 26});
    const showMatches = () => show([...rows.keys()].filter(row => rows[row].some(value => typeof value === "string" && value.toLowerCase().includes(filter.value.trim().toLowerCase()))));
    filter.oninput = showMatches;
    showMatches();
    const refused = [...rows.keys()].filter(isRefused).length;
    const showRefused = () => {
        filter.value = "turned away";
        showMatches();
    };
    return [el("div", {className: "controls"}, filter, refused > 0 && el("button", {onclick: showRefused}, `Show those turned away (${refused})`)), ...nodes];
}
