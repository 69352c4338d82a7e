// The run view: a run's output, problems, report and downloads.

const mostShown = 1_000_000;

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

function noteStop() {
    if (runner.isBusy) showProblems([plainMessage("warning", "This run was stopped, for the other view.")]);
}

/** @param {Message[]} messages */
function showProblems(messages) {
    byId("problems").append(...messages.map(({kind, words, line, column}) => el("div", {className: kind}, (column > 0 ? `Line ${line}: ` : "") + words)));
}

/** @param {string} page */
function showReport(page) {
    const frame = /** @type {HTMLIFrameElement} */ (byId("report").cloneNode());
    frame.srcdoc = page;
    frame.hidden = false;
    // A new frame leaves no entry in the browser's history.
    byId("report").replaceWith(frame);
}

/** @param {string} label @param {string} name @param {BlobPart} content */
function addDownload(label, name, content) { byId("downloads").append(el("button", {onclick: () => download(name, content)}, label)); }

/** Returns the final status, or null if another action replaced the run. @returns {Promise<string | null>} */
async function runModel() {
    const [file, began] = [fileOf(left), performance.now()];
    const stem = file.replace(/\.\w+$/, "");
    const request = /** @type {EngineRequest} */ ({kind: "run", model: modelIn(left), seed: seed(), replications: numberIn(byId("replications"), 1, 1_000_000)});
    const seconds = () => ((performance.now() - began) / 1000).toFixed(2);
    let [written, progress, took] = ["", "", ""];
    /** @type {RunResults | undefined} */
    let results;
    const showOutput = () => {
        const shown = written.length > mostShown ? written.slice(0, written.lastIndexOf("\n", mostShown) + 1) : written;
        if (shown.length !== byId("output").textContent.length) byId("output").textContent = shown;
    };
    const hasFigures = () => Object.keys(JSON.parse(results.json).kpis).length > 0;
    const ticker = setInterval(() => {
        showOutput();
        setStatus(results ? `Done in ${took} s. Drawing the charts…` : `Running for ${Math.round(Number(seconds()))} s${progress}`);
        if (results && hasFigures() && byId("report").hidden) showReport(results.report);
    }, 500);
    setStatus("Running…");
    const response = await sendToRunner(request, allFiles(), update => {
        written += update.output ?? "";
        if (update.total > 1) {
            progress = `: ${update.done} of ${update.total} replications`;
            byId("progress").value = update.done / update.total;
        }
        if (!update.results) return;
        [results, took] = [update.results, seconds()];
        document.body.dataset.seconds = took;
        showOutput();
    });
    clearInterval(ticker);
    if (response.isReplaced) return null;
    showOutput();

    const messages = [...messagesOf(response), ...results?.warnings ?? []];
    left.showMessages([...checkMessages.get(left), ...messages.filter(message => message.line > 0)]);
    showProblems(messages.filter(message => message.kind === "error"));
    if (written.length > mostShown) {
        showProblems([plainMessage("warning", `Only the first million characters are shown. Save the output for ${results?.isCut === false ? "all" : "up to 20 million"}.`)]);
    }
    if (results) {
        const report = response.report ?? results.report;
        showReport(report);
        addDownload("Save the report", stem + ".html", report);
        if (hasFigures()) addDownload("CSV", stem + "_results.csv", results.csv);
        if (hasFigures()) addDownload("JSON", stem + "_results.json", results.json);
    }
    if (written) addDownload("Save the output", stem + "_output.txt", written);
    for (const [name, content] of response.written ?? []) addDownload(name, name, content);
    if (response.isStopped) return results ? `Done in ${took} s, without charts.` : "Stopped.";
    return response.failure ? "The run has failed." : `Done in ${took} s.`;
}
