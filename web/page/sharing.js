// Puts a project in a zip file or a link, and takes it out again.

/** Its comment names the model, and for a link has the fields too. @param {Project} project @param {boolean} withInputs */
function zipOf({files, fields, settings, study, replications, seed}, withInputs) {
    const zip = new JSZip();
    for (const {name, bytes, text} of files) zip.file(name, bytes ?? text);
    return zip.generateAsync({type: "uint8array", compression: "DEFLATE", comment: JSON.stringify({hawser: 1, main: files[0].name, ...withInputs && {fields, settings, study, replications, seed}})});
}

/** @param {Project} project */
async function saveProject(project) {
    const [{name, text}, ...others] = project.files;
    if (others.length === 0) download(name, text); else download(stemOf(name) + ".zip", await zipOf(project, false));
    const set = [...Object.keys(project.fields), ...project.settings.filter(pair => pair.every(Boolean)).map(pair => pair[0]), project.replications && "Replications", project.seed && "Seed"].filter(Boolean);
    if (set.length > 0) byId("notice").textContent = `The saved files lack what you have set in fields: ${set.join(", ")}. Write those values into the text, or press Share, which keeps them.`;
}

/** The files without their folders, and their project if the page has made the zip. Throws RangeError. @param {Uint8Array} bytes */
async function openZip(bytes) {
    const {entries, comment} = await unzip(bytes, /^(?!__MACOSX\/)(.*\/)?[^./~][^/]*\.(toml|pdl|csv|tsv|txt|dat|xlsx|xlsm)$|^[^./][^/]*$/i);
    if (entries.length > 200) throw new RangeError("it has more than the limit of 200 files");
    /** @type {ProjectFile[]} */
    const files = [];
    for (const [path, content] of entries) {
        if (files.some(file => file.name === baseName(path))) throw new RangeError(`it has two files called ${baseName(path)}, and the page has no folders`);
        files.push(await fileOfBytes(baseName(path), content));
    }
    const about = comment?.startsWith('{"hawser":1') ? JSON.parse(comment) : {};
    const main = files.find(file => file.name === about.main && isModel(file.name));
    if (!main) return {files};
    const project = projectOf([main, ...files.filter(file => file !== main)]);
    // Anybody can write a link, so each value gets its type again.
    const pairs = (/** @type {unknown[][]} */ given) => given.map(([key, value]) => /** @type {Pair} */ ([String(key), String(value)]));
    if (about.study) {
        const {kind, vary, designs, baseline, goal, maximizes, limits, tolerance} = about.study;
        Object.assign(project, {replications: String(about.replications), seed: String(about.seed), fields: Object.fromEntries(pairs(Object.entries(about.fields))), settings: pairs(about.settings), study: {
            kind: ["search", "sensitivity"].includes(kind) ? kind : "sweep", vary: pairs(vary), limits: pairs(limits), maximizes: Boolean(maximizes),
            designs: String(designs), baseline: String(baseline), goal: String(goal), tolerance: String(tolerance)}});
    }
    return {files, project};
}

/** The length comes first, so that a link that was cut short shows it. Throws RangeError. @param {Project} project */
async function linkTo(project) {
    const bytes = await zipOf(project, true);
    if (bytes.length > 700_000) throw new RangeError("These files are too large for a link; press Save, and send the zip file.");
    const code = btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
    // Mail programs leave a last sign out of a link, so it ends in a letter.
    return `${location.href.split("#")[0]}#files=${code.length}.${code}z`;
}

/** Null if the address has no project. Throws RangeError for a damaged one. @returns {Promise<Project | null>} */
async function linkedProject() {
    const [, kind, content] = /^#(source|files)=(.*)/.exec(location.hash) ?? [];
    try {
        if (kind === "source") {
            const text = decodeURIComponent(content);
            return projectOf([{name: valueOfKey(text, "terminal.kind") || /^\s*\[terminal\]/m.test(text) ? "scenario.toml" : "model.pdl", text}]);
        }
        if (!kind) return null;
        const [length, code = ""] = content.split(".");
        const {project} = code.length < Number(length) ? {project: null} : await openZip(bytesOfBase64(code.slice(0, Number(length)).replaceAll("-", "+").replaceAll("_", "/")));
        if (project) return project;
    } catch {
        // As for a link that is too short.
    }
    throw new RangeError("This link is cut short or damaged, so its model was not opened. Ask for the link again, or for the files.");
}
