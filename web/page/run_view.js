// The results of a run or a study: the output, problems, report and downloads, and the run that is kept.

const mostShown = 1_000_000;
/** @type {KeptRun | undefined} */
let keptRun;

function clearResults() {
    for (const id of /** @type {const} */ (["output", "problems", "downloads"])) byId(id).replaceChildren();
    byId("report").hidden = true;
    byId("invitation").hidden = false;
    byId("outdated").hidden = true;
}

function markOutdated() {
    if (!byId("invitation").hidden) return;
    byId("outdated").hidden = false;
    if (byId("status").textContent.startsWith("Mend")) setStatus("");
}

/** @param {Message[]} messages */
function showProblems(messages) {
    byId("problems").append(...messages.map(({kind, words, file, line, column}) =>
        el("div", {className: kind}, (column > 0 ? `Line ${line}${file === left.name ? "" : " of " + file}: ` : "") + words)));
}

/** @param {string} page */
function showReport(page) {
    const frame = /** @type {HTMLIFrameElement} */ (byId("report").cloneNode());
    frame.srcdoc = page;
    frame.hidden = false;
    // A new frame leaves no entry in the browser's history.
    byId("report").replaceWith(frame);
}

/** @param {string} label @param {() => void} onclick */
function addResultButton(label, onclick) { byId("downloads").append(el("button", {onclick}, label)); }

/** @param {string} label @param {string} name @param {BlobPart} content */
function addDownload(label, name, content) { addResultButton(label, () => download(name, content)); }

/** @param {KeptRun | undefined} run @param {string} [name] */
function keepRun(run, name) {
    keptRun = run;
    const forget = () => {
        keepRun(undefined);
        byId("run").focus();
    };
    byId("kept").replaceChildren(...run ? [`Kept: ${name} `, el("button", {ariaLabel: "Forget the kept run", onclick: forget}, "×")] : []);
}

/** Adds lines in blocks, which the browser lays out only when they come into sight. @param {string} lines */
function showOutput(lines) {
    for (const [block] of lines.matchAll(/(?:.{0,2000}\n){1,200}|[^]{1,20000}/g)) {
        const isFar = byId("output").childElementCount >= 250 || byId("output").textContent.length > 30_000;
        byId("output").append(el("span", {className: isFar ? "far" : ""}, block));
    }
}

/** Follows a run or a study to its end. */
class RunWatcher {
    written = "";
    /** @type {RunResults | undefined} */
    results;
    #began = performance.now();
    #shown = 0;
    #progress = "";
    #took = "";
    #ticker = setInterval(() => this.#tick(), 500);

    constructor() { setStatus("Running…"); }

    get #seconds() { return (performance.now() - this.#began) / 1000; }

    /** @param {string} words @param {number} [share] */
    showProgress(words, share) {
        this.#progress = ": " + words;
        if (share !== undefined) byId("progress").value = share;
    }

    /** @param {Progress} update */
    take = ({output = "", done, total, results}) => {
        this.written += output;
        if (total > 1) this.showProgress(`${done} of ${total} replications`, done / total);
        if (!results) return;
        this.results = results;
        document.body.dataset.seconds = this.#took = this.#seconds.toFixed(2);
        this.#showOutput();
    };

    #showOutput() {
        if (this.#shown < 0) return;
        const end = this.written.length > mostShown ? this.written.lastIndexOf("\n", mostShown) + 1 : this.written.length;
        showOutput(this.written.slice(this.#shown, end));
        this.#shown = this.written.length > mostShown ? -1 : end;
    }

    #tick() {
        this.#showOutput();
        setStatus(this.results ? `Done in ${this.#took} s. Drawing the charts…` : `Running for ${Math.round(this.#seconds)} s${this.#progress}`);
        if (this.results?.hasFigures && byId("report").hidden) showReport(this.results.report);
    }

    /** Returns the final status, or null if another action has replaced the run. @param {EngineResponse} response */
    finish(response) {
        clearInterval(this.#ticker);
        if (response.isReplaced) return null;
        this.#showOutput();
        const {results, written} = this;
        const stem = stemOf(left.name);
        const messages = [...messagesOf(response), ...messagesOf(results ?? {})];
        left.showMessages([...left.checked.messages, ...messages.filter(message => message.line > 0)]);
        // The report has the warnings of a run.
        showProblems(messages.filter(message => message.kind === "error" || view === "study"));
        if (written.length > mostShown) {
            showProblems([plainMessage("warning", `Only the first million characters are shown. Save the output for ${results?.isCut === false ? "all" : "up to 20 million"}.`)]);
        }
        if (results) {
            const report = response.report ?? results.report;
            showReport(report);
            addDownload("Save the report", stem + ".html", report);
            if (results.hasFigures) addDownload("CSV", stem + "_results.csv", results.csv);
            if (results.hasFigures) addDownload("JSON", stem + "_results.json", results.json);
        }
        if (written) addDownload("Save the output", stem + "_output.txt", written);
        for (const [name, content] of response.written ?? []) addDownload(name, name, content);
        if (response.isStopped) return results ? `Done in ${this.#took} s, without charts.` : "Stopped.";
        return response.failure ? "The run has failed." : `Done in ${this.#took} s.`;
    }
}

/** As `hawser run --calls`, which runs the replications again. @param {Plan} plan @param {Files} files */
function saveCalls(plan, files) {
    const file = stemOf(plan.model.file) + "_simulated_calls.csv";
    enqueue(async () => {
        setStatus("Listing the calls of each replication…");
        const response = await runner.send({kind: "calls", ...plan, file}, files);
        if (response.written?.has(file)) download(file, response.written.get(file));
        setStatus(response.failure ?? (response.isStopped ? "Stopped." : ""));
    });
}

/** Returns as RunWatcher.finish does. */
async function runModel() {
    const [plan, files] = [{model: structuredClone(modelIn(left)), seed: seed(), replications: replications()}, engineFiles(left.project.files)];
    const watcher = new RunWatcher();
    const status = watcher.finish(await runner.send({kind: "run", ...plan, kept: keptRun}, files, watcher.take));
    if (!status || !watcher.results?.hasFigures) return status;
    const {json, inputs, hasCalls} = watcher.results;
    if (hasCalls) addResultButton("Save the calls", () => saveCalls(plan, files));
    addResultButton("Keep this run", () => {
        keepRun({json, inputs}, `${plan.model.file}, ${new Date().toLocaleTimeString()}`);
        setStatus("Change something, and press Run: the next run is shown beside this one.");
    });
    return status;
}
