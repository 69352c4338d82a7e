// The study view: the form of a sweep, sensitivity analysis or search, and the sharing of its runs among the cores.

function showStudyForm() {
    const {study, files} = left.project;
    const changed = () => {
        left.store.write(left.project, true);
        left.onShow();
        markOutdated();
    };
    /** @type {(key: "baseline" | "goal" | "tolerance", placeholder: string, size: number) => HTMLInputElement} */
    const field = (key, placeholder, size) => {
        const input = el("input", {id: "study-" + key, value: study[key], placeholder, size, spellcheck: false, oninput: () => {
            study[key] = input.value.trim();
            changed();
        }});
        return input;
    };
    /** @type {(id: string, label: string, options: Pair[], chosen: string, take: (value: string) => void) => HTMLSelectElement} */
    const menu = (id, ariaLabel, options, chosen, take) => {
        const select = el("select", {id, ariaLabel, onchange: () => {
            take(select.value);
            changed();
            showStudyForm();
            document.getElementById(id).focus();
        }}, options.map(([value, words]) => el("option", {value, selected: value === chosen}, words)));
        return select;
    };
    /** @type {(id: string, label: string, ...content: Child[]) => Node[]} */
    const row = (id, label, ...content) => [el("span", {}, label), el("div", {id, role: "group", ariaLabel: label}, content)];
    const tables = files.filter(file => !isModel(file.name) && !(isScenario(left.name) && roleOf(files[0].text, file))).map(({name}) => /** @type {Pair} */ ([name, name]));
    if (!tables.some(([name]) => name === study.designs)) study.designs = "";
    const goal = Object.assign(field("goal", study.kind === "sweep" ? "a figure, if you wish" : "a figure", 30), {ariaLabel: "The figure of the goal"});
    goal.setAttribute("list", "kpis");
    byId("study-form").replaceChildren(
        ...row("", "Kind", menu("study-kind", "The kind of study", [["sweep", "Sweep: run every design and combination"], ["sensitivity", "Sensitivity: try one more of each thing"],
            ["search", "Search: find the best combination in few runs"]], study.kind, value => { study.kind = /** @type {StudyForm["kind"]} */ (value); })),
        ...study.kind === "sensitivity" ? [] : row("study-vary", "Vary",
            ...pairRows(study.vary, {name: "Vary", add: "+ a key", list: "keys", between: "over", hints: [isScenario(left.name) ? "a key" : "a Parameter", "1,2,4 or 1..3:0.5"]}, changed)),
        ...study.kind !== "sweep" ? [] : row("", "Designs", menu("study-designs", "The table of designs", [["", "none"], ...tables], study.designs, value => { study.designs = value; }),
            study.designs ? el("label", {}, "against ", field("baseline", "the first", 14)) : el("small", {}, "A table: the column name, and a column for each key. Drop or add one.")),
        ...row("", "Goal", menu("study-direction", "Lowest or highest", [["", "the lowest"], ["highest", "the highest"]], study.maximizes ? "highest" : "", value => { study.maximizes = value !== ""; }), goal,
            study.kind === "search" && el("label", {}, "Tolerance ", field("tolerance", "0%", 3))),
        ...row("study-limits", "Subject to", ...pairRows(study.limits, {name: "Subject to", add: "+ a limit", list: "kpis", between: "", hints: ["a figure", "<= 30"]}, changed)));
    showUsualReplications();
}

/** @type {Engine | undefined} */
let trialEngine;

/** Only a run tells which figures a model has. */
async function suggestKpis() {
    const engine = trialEngine ??= new Engine();
    engine.stop();
    const timer = setTimeout(() => engine.stop(), 5000);
    const {kpis} = await engine.send({kind: "make runs", model: modelIn(left), job: {settings: [], replications: [0]}}, engineFiles(left.project.files));
    clearTimeout(timer);
    if (kpis) suggest("kpis", kpis);
}

/** As the flags of the command. Throws RangeError if something is missing. @param {StudyForm} study @returns {StudyRequest} */
function requestOf({kind, vary, designs, baseline, goal, maximizes, limits, tolerance}) {
    /** @type {(pairs: Pair[], name: string, sign: string) => string[]} */
    const joined = (pairs, name, sign) => pairs.filter(pair => pair.some(Boolean)).map(pair => {
        if (!pair.every(Boolean)) throw new RangeError(`A row of ${name} is half empty; fill it in, or remove it.`);
        return pair.join(sign);
    });
    if (kind !== "sensitivity" && vary.some(([, values]) => /^[\d ]+,\d+ *(;|\.\.)/.test(values))) throw new RangeError("In Vary, write decimals with a point, and commas between the values, as in 0.6,0.7.");
    const request = {kind, goal, maximizes, vary: kind === "sensitivity" ? [] : joined(vary, "Vary", "="), designs: kind === "sweep" ? designs : "",
        baseline: kind === "sweep" && designs ? baseline : "", tolerance: kind === "search" ? tolerance : "",
        limits: joined(limits, "Subject to", "").map(limit => limit.replace("≤", "<=").replace("≥", ">="))};
    if (kind !== "sweep" && !goal) throw new RangeError("This study needs a goal; choose a figure.");
    if (kind !== "sensitivity" && request.vary.length === 0 && !request.designs) throw new RangeError(`Give something to vary${kind === "sweep" ? ", or choose a table of designs" : ""}.`);
    return request;
}

/**
 * Has the runs made, and passes them to the study. Returns the response that has ended it early, if any.
 * @param {Job[]} jobs @param {{model: ModelFile, seed: number}} plan @param {Files} files @param {(runs: number) => void} onDone
 */
async function makeRuns(jobs, plan, files, onDone) {
    let unassigned = jobs.reduce((sum, job) => sum + job.replications.length, 0);
    const team = helpersFor(unassigned);
    /** @type {EngineResponse | undefined} */
    let end;
    let next = 0;
    await Promise.all(team.map(async helper => {
        // Short runs go in batches, since each request opens the model.
        for (let size = 1; next < jobs.length && !end;) {
            const job = {settings: jobs[next].settings, replications: jobs[next].replications.splice(0, Math.min(size, Math.ceil(unassigned / team.length / 2)))};
            unassigned -= job.replications.length;
            if (jobs[next].replications.length === 0) ++next;
            const began = performance.now();
            const made = await helper.send({kind: "make runs", ...plan, job}, files);
            size = Math.max(1, Math.min(4 * size, 2000, Math.floor(job.replications.length * 500 / (performance.now() - began))));
            const response = made.outcomes && !end ? await runner.send({kind: "add runs", job, outcomes: made.outcomes}) : made;
            if (response.failure || response.isStopped) {
                end ??= response;
                for (const other of team) other.stop();
            }
            onDone(job.replications.length);
        }
    }));
    return end;
}

/** Returns as RunWatcher.finish does. */
async function runStudy() {
    const [model, files, study] = [structuredClone(modelIn(left)), engineFiles(left.project.files), requestOf(left.project.study)];
    const request = /** @type {EngineRequest} */ ({kind: "begin study", model, study, seed: seed(), replications: replications()});
    const watcher = new RunWatcher();
    let [done, total] = [0, 0];
    let response = await runner.send(request, files, watcher.take);
    while (response.jobs) {
        total += response.jobs.reduce((sum, job) => sum + job.replications.length, 0);
        response = await makeRuns(response.jobs, {model, seed: response.seed}, files, runs => {
            done += runs;
            // A search decides round by round how many runs it needs.
            if (study.kind === "search") watcher.showProgress(`${done} runs so far`); else watcher.showProgress(`${done} of ${total} runs`, done / total);
        }) ?? await runner.send({kind: "continue study"}, undefined, watcher.take);
    }
    if (watcher.results) byId("study").open = false;
    const unknown = /^there is no KPI (.*?);/.exec(response.failure ?? "")?.[1];
    const like = [...byId("kpis").options].filter(({value, label}) => `${value} ${label}`.toLowerCase().includes(unknown?.toLowerCase())).slice(0, 8);
    if (unknown && like.length > 0) response.messages = [plainMessage("error", `There is no figure ${unknown}; did you mean ${like.map(option => option.value).join(", ")}?`)];
    const status = watcher.finish(response);
    return watcher.results && status ? `${status} ${done} runs on ${Math.min(done, helpers.length)} of the cores.` : status;
}
