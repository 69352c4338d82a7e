// What a file is to a scenario: its calls, its tide or its rules. The scenario's text alone says so, as it does for the command.

/** The keys that can name this file, each in words. A list is mostly of ships, so their side comes first. @param {string} scenario @param {ProjectFile} file @returns {Pair[]} */
function rolesFor(scenario, file) {
    const kind = valueOfKey(scenario, "terminal.kind")?.toLowerCase();
    if (kind === "rail" || isScenario(file.name)) return [];
    if (isModel(file.name)) return [["terminal.rules", "the rules"]];
    const sides = kind === "container" ? ["ships"] : kind === "export" ? ["outbound", "inbound"] : ["inbound", "outbound"];
    const vehicles = ["ships", kind === "transshipment" ? "barges" : "trains"];
    return [...sides.map((side, i) => /** @type {Pair} */ ([side + ".schedule", side === "ships" ? "the calls of ships" : `the ${side} calls, of ${vehicles[i]}`])), ["tide.table", "the tide"]];
}

/** @param {string} scenario @param {ProjectFile} file */
function roleOf(scenario, file) { return rolesFor(scenario, file).find(([key]) => valueOfKey(scenario, key) === file.name)?.[0]; }

/** @param {ProjectFile} file */
function looksLikeRules({text}) { return /^\s*use\s+port\b/im.test(text) && !/^[^/#\n]*\b(Dispatcher|Quay)\.Create\b/im.test(text); }

/** The other keys that go with a role. @param {string} scenario @param {string} role @returns {Record<string, string | number | undefined>} */
function keysFor(scenario, role) {
    if (role === "tide.table") return {"tide.period": undefined, "tide.range": undefined, "tide.high_at": undefined};
    if (!role.endsWith(".schedule")) return {};
    return {"run.start": undefined, "run.warmup": valueOfKey(scenario, "run.warmup") === undefined ? undefined : 0, ...role !== "ships.schedule" && {"run.length": "list"}};
}

/** @param {string} scenario @param {string} role @param {string} name */
function withRole(scenario, role, name) { return Object.entries({...keysFor(scenario, role), [role]: name}).reduce((text, [key, value]) => withKey(text, key, value), scenario); }

/** @param {string} scenario @param {string} role */
function withoutRole(scenario, role) {
    const text = withKeyAsItWas(scenario, role, true);
    const hasList = role.endsWith(".schedule") && ["inbound", "outbound"].some(side => valueOfKey(text, side + ".schedule"));
    return hasList ? text : Object.keys(keysFor(text, role)).reduce((own, key) => withKeyAsItWas(own, key, false), text);
}

/** Returns what has changed, in words. @param {Pane} pane @param {ProjectFile} file @param {string | undefined} role */
function setRole(pane, file, role) {
    const {files: [scenario], settings} = pane.project;
    const before = roleOf(scenario.text, file);
    // Two lists change sides.
    const other = before?.endsWith(".schedule") && role?.endsWith(".schedule") && valueOfKey(scenario.text, role);
    let text = !before ? scenario.text : other ? withRole(scenario.text, before, other) : withoutRole(scenario.text, before);
    if (role) text = withRole(text, role, file.name);
    pane.setText(scenario, text);
    if (!role) return `${file.name} is not used any more.`;
    const depth = role === "tide.table" && valueOfKey(text, "channel.depth");
    const overrides = settings.filter(([key, value]) => value && (key === role || key in keysFor(text, role))).map(([key]) => key);
    return [`${file.name} is now ${rolesFor(text, file).find(([key]) => key === role)[1]}.`,
        overrides.length > 0 ? `But you have set ${overrides.join(" and ")} above the editor, which goes first.` : role.endsWith(".schedule") && "The run lasts as long as the list, without a warm-up.",
        depth && `Check channel.depth, which is ${depth}: it must be the depth where the table's height is 0. In most tables that is chart datum, not mean water.`].filter(Boolean).join(" ");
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
    // A list that names its vehicles as trains takes their side before any other list can.
    return [...files].sort((a, b) => Number(b.table === "inland calls") - Number(a.table === "inland calls")).map(file => {
        if (file.unreadable) return file.unreadable + ".";
        if (withNamedFiles(model, project.files).includes(file)) return `${file.name} is loaded.`;
        if (file.table === "designs") {
            project.study.designs = file.name;
            return `${file.name} has the designs for Study.`;
        }
        if (!isScenario(model.name)) return `${file.name} is loaded, but not used; write ${isModel(file.name) ? `Use "${file.name}"` : `Read("${file.name}", "column")`}.`;
        const ending = isModel(file.name) ? looksLikeRules(file) && !cameWithModel && ".rules" : {"calls": ".schedule", "inland calls": ".schedule", tide: ".table", unknown: ""}[file.table];
        const roles = rolesFor(model.text, file).map(([key]) => key).filter(key => ending && key.endsWith(ending)).slice(file.table === "inland calls" ? 1 : 0);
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
