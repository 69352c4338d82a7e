// The view of a run: its lines, its problems, its report and its files.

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
    if (byId("status").textContent.startsWith("Mend")) say("");
}

function noteStop() {
    if (runner.isBusy) showProblems(messagesIn("This run was stopped, for the other view.", "", "warning"));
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
function offer(label, name, content) { byId("downloads").append(el("button", {onclick: () => download(name, content)}, label)); }

/** Gives what to say in the end, or null if it was stopped. @returns {Promise<string | null>} */
async function runModel() {
    const [file, began] = [fileOf(left), performance.now()];
    const stem = file.replace(/\.\w+$/, "");
    const question = /** @type {Question} */ ({ask: "run", model: modelIn(left), seed: seed(), replications: numberIn(byId("replications"), 1, 1_000_000)});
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
        say(results ? `Done in ${took} s. Drawing the charts…` : `Running for ${Math.round(Number(seconds()))} s${progress}`);
        if (results && hasFigures() && byId("report").hidden) showReport(results.report);
    }, 500);
    say("Running…");
    const answer = await work(question, allFiles(), news => {
        written += news.output ?? "";
        if (news.total > 1) {
            progress = `: ${news.done} of ${news.total} replications`;
            byId("progress").value = news.done / news.total;
        }
        if (!news.results) return;
        [results, took] = [news.results, seconds()];
        document.body.dataset.seconds = took;
        showOutput();
    });
    clearInterval(ticker);
    if (answer.isReplaced) return null;
    showOutput();

    const messages = [...messagesIn(answer.failure ?? "", file, "error"), ...(results?.warnings ?? []).flatMap(warning => messagesIn(warning, file, "warning"))];
    left.showMessages([...findings.get(left), ...messages.filter(message => message.line > 0)]);
    showProblems(messages.filter(message => message.kind === "error"));
    if (written.length > mostShown) {
        showProblems(messagesIn(`Only the first million characters are shown. Save the output for ${results?.isCut === false ? "all" : "up to 20 million"}.`, file, "warning"));
    }
    if (results) {
        const report = answer.report ?? results.report;
        showReport(report);
        offer("Save the report", stem + ".html", report);
        if (hasFigures()) offer("CSV", stem + "_results.csv", results.csv);
        if (hasFigures()) offer("JSON", stem + "_results.json", results.json);
    }
    if (written) offer("Save the output", stem + "_output.txt", written);
    for (const [name, content] of answer.written ?? []) offer(name, name, content);
    if (answer.isStopped) return results ? `Done in ${took} s, without charts.` : "Stopped.";
    return answer.failure ? "The run has failed." : `Done in ${took} s.`;
}
