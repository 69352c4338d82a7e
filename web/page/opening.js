// Opens dropped and chosen files: a model begins a new project, and any other file joins the project that is open.

/** Throws RangeError. @param {File[]} given */
async function readFiles(given) {
    /** @type {ProjectFile[]} */
    const files = [];
    /** @type {Project | undefined} */
    let saved;
    for (const file of given) {
        if (file.size > largestFile) throw new RangeError(`${file.name} is larger than the limit of 64 MB.`);
        const bytes = new Uint8Array(await file.arrayBuffer().catch(() => { throw new RangeError(`${file.name} cannot be read; if it is a folder, drop its files.`); }));
        if (!/\.zip$/i.test(file.name)) {
            files.push(await fileOfBytes(file.name, bytes));
            continue;
        }
        const zip = await openZip(bytes).catch(error => { throw new RangeError(`${file.name} cannot be opened: ${error.message}.`); });
        if (zip.project) saved = zip.project; else files.push(...zip.files);
    }
    return {files, saved};
}

/** The files that are models of their own, and no part of another. @param {ProjectFile[]} files @param {Project} open */
function modelsAmong(files, open) {
    const scenarios = files.filter(file => isScenario(file.name));
    if (scenarios.length > 0) return scenarios;
    const isPart = (/** @type {ProjectFile} */ file) => namesIn([...files, ...open.files].filter(one => one.name !== file.name)).has(file.name) ||
        open.files.slice(1).some(one => one.name === file.name) || (isScenario(open.files[0].name) && looksLikeRules(file));
    return files.filter(file => isModel(file.name) && !isPart(file));
}

/** A file takes the place of one with its name. Returns a remark if that file may have had edits. @param {Pane} pane @param {ProjectFile[]} files */
function addFiles(pane, files) {
    const own = pane.project.files;
    const replacesEdit = files.some(file => own.some(old => old.name === file.name && !old.bytes && old.text !== file.text));
    if (replacesEdit) {
        pane.store.write(structuredClone(pane.project), true);
        pane.store.begin();
    }
    for (const file of files) {
        const at = own.findIndex(old => old.name === file.name);
        own[at < 0 ? own.length : at] = file;
    }
    // The page has no folders.
    changeNamesIn(pane, quoted => fileNamed(pane.project, baseName(quoted)) ? baseName(quoted) : quoted);
    pane.show(fileNamed(pane.project, pane.shown.name));
    return replacesEdit ? " The menu has the project as it was before, under your earlier work." : "";
}

/**
 * A second model goes to the right pane. Returns what has happened, in words.
 * @param {File[]} given @param {Pane} pane @param {(pane: Pane, project: Project) => void} load
 */
async function openFiles(given, pane, load) {
    const {files, saved} = await readFiles(given);
    if (saved) load(pane, saved);
    const models = modelsAmong(files, pane.project).slice(0, pane === left ? 2 : 1);
    const others = files.filter(file => !models.includes(file));
    const open = pane.project.files.slice(1);
    models.forEach((model, i) => {
        const own = i === 0 ? pane : right;
        load(own, projectOf(withNamedFiles(model, i === 0 ? [...others, ...open] : structuredClone([...others, ...open]))));
        addFiles(own, []);
        if (i > 0) own.onChange();
    });
    const rest = others.filter(file => models.length < 2 || fileNamed(pane.project, file.name) || !fileNamed(right.project, file.name));
    const remark = addFiles(pane, rest);
    const words = assignRoles(pane, rest, models.length > 0) + remark;
    pane.onChange();
    return models.length > 1 ? `${models[1].name} is in Compare. ${words}` : words;
}
