// What a file is to a scenario: its calls, its tide or its rules. The scenario's text alone says so, as it does for the command.

/** The keys that can name this file, each in words. A list is mostly of ships, so their side comes first. @param {string} scenario @param {ProjectFile} file @returns {Pair[]} */
function rolesFor(scenario, file) {
    const kind = valueOfKey(scenario, "terminal.kind")?.toLowerCase();
    if (kind === "rail" || isScenario(file.name)) return [];
    if (isModel(file.name)) return [["terminal.rules", "the rules"]];
    const sides = kind === "container" ? ["ships"] : kind === "export" ? ["outbound", "inbound"] : ["inbound", "outbound"];
    return [...sides.map(side => /** @type {Pair} */ ([side + ".schedule", side === "ships" ? "the calls" : `the ${side} calls`])), ["tide.table", "the tide"]];
}

/** @param {string} scenario @param {ProjectFile} file */
function roleOf(scenario, file) { return rolesFor(scenario, file).find(([key]) => valueOfKey(scenario, key) === file.name)?.[0]; }

/** @param {ProjectFile} file */
function looksLikeRules({text}) { return /^\s*use\s+port\b/im.test(text) && !/^[^/#\n]*\b(Dispatcher|Quay)\.Create\b/im.test(text); }

/**
 * The scenario with that key naming the file, and with the other keys that go with it.
 * @param {string} scenario @param {string} role @param {string | undefined} name
 */
function withRole(scenario, role, name) {
    /** @type {Record<string, string | number | undefined>} */
    let keys = {};
    if (name && role === "tide.table") keys = {"tide.period": undefined, "tide.range": undefined, "tide.high_at": undefined};
    if (name && role.endsWith(".schedule")) {
        const hasWarmup = valueOfKey(scenario, "run.warmup") !== undefined;
        keys = {"run.start": undefined, "run.warmup": hasWarmup ? 0 : undefined, ...role !== "ships.schedule" && {"run.length": "list"}};
    }
    return Object.entries({...keys, [role]: name}).reduce((text, [key, value]) => withKey(text, key, value), scenario);
}

/** Returns what has changed, in words. @param {Pane} pane @param {ProjectFile} file @param {string | undefined} role */
function setRole(pane, file, role) {
    const [scenario] = pane.project.files;
    const before = roleOf(scenario.text, file);
    let text = scenario.text;
    // Two lists change sides.
    if (before) text = withRole(text, before, role?.endsWith(".schedule") && before.endsWith(".schedule") ? valueOfKey(text, role) : undefined);
    if (role) text = withRole(text, role, file.name);
    pane.setText(scenario, text);
    if (!role) return `${file.name} is not used any more.`;
    const words = rolesFor(text, file).find(([key]) => key === role)[1];
    return `${file.name} is now ${words}${role.endsWith(".schedule") ? ", and the run lasts as long as the list, without a warm-up" : ""}.`;
}

/**
 * Gives each new file the role that its headers suggest. Returns what has happened, in words.
 * @param {Pane} pane @param {ProjectFile[]} files They are in the project.
 * @param {boolean} cameWithModel Then they may just lie in the same folder, and so take no other file's place.
 */
function assignRoles(pane, files, cameWithModel) {
    const {project} = pane;
    const [model] = project.files;
    const named = new Set(files.map(file => isScenario(model.name) && roleOf(model.text, file)));
    const taken = new Set(named);
    return files.map(file => {
        if (file.unreadable) return file.unreadable + ".";
        if (withNamedFiles(model, project.files).includes(file)) return `${file.name} is loaded.`;
        if (file.table === "designs") {
            project.study.designs = file.name;
            return `${file.name} has the designs for Study.`;
        }
        if (!isScenario(model.name)) return `${file.name} is loaded, but not used; write ${isModel(file.name) ? `Use "${file.name}"` : `Read("${file.name}", "column")`}.`;
        const ending = isModel(file.name) ? looksLikeRules(file) && !cameWithModel && ".rules" : {calls: ".schedule", tide: ".table", unknown: ""}[file.table];
        const roles = rolesFor(model.text, file).map(([key]) => key).filter(key => ending && key.endsWith(ending));
        const isMissing = (/** @type {string} */ key) => valueOfKey(model.text, key) && !fileNamed(project, valueOfKey(model.text, key));
        const role = cameWithModel && roles.some(key => named.has(key)) ? undefined : roles.find(key => isMissing(key)) ?? roles.find(key => !taken.has(key));
        if (!role) {
            if (!cameWithModel) pane.show(file);
            return `${file.name} is loaded, but not used; choose in its tab what it is.`;
        }
        taken.add(role);
        return setRole(pane, file, role);
    }).join(" ");
}
