// A project: a model or scenario with the files that it names, and the inputs that the user has set.

/** @param {string} name */
const isScenario = name => /\.toml$/i.test(name);
/** @param {string} name */
const isModel = name => /\.(toml|pdl|pdl\.txt)$/i.test(name);
/** @param {string} name */
const stemOf = name => name.replace(/(\.pdl)?\.\w+$/i, "");
/** @param {string} path */
const baseName = path => path.split(/[/\\]/).at(-1);

/** @param {ProjectFile[]} files The first is the model or scenario. @param {Partial<Project>} [more] @returns {Project} */
function projectOf(files, more) {
    return {files, fields: {}, settings: [], replications: "", seed: "",
        study: {kind: "sweep", vary: [["", ""]], designs: "", baseline: "", goal: "", maximizes: false, limits: [], tolerance: ""}, ...more};
}

/** @param {Project} project @param {string} name */
function fileNamed(project, name) { return project.files.find(file => file.name === name); }

/** The files as the engine reads them. @param {ProjectFile[]} files @param {string} [folder] @returns {Files} */
function engineFiles(files, folder = "") {
    return new Map(files.flatMap(({name, bytes, text, parts}) => /** @type {[string, string | Uint8Array][]} */ (
        [[folder + name, bytes ?? text], ...parts ? [[folder + name + ".parts", parts]] : []])));
}

/**
 * Changes each text in quotes that is not in a comment.
 * @param {ProjectFile} file @param {(quoted: string) => string} change
 */
function withQuoted(file, change) {
    return file.text.replace(/(?:#|\/\/).*|(")(.*?)(")|(')(.*?)(')|([“„])(.*?)([”“])/g, (whole, ...groups) => {
        const at = groups.findIndex(group => group !== undefined);
        return at < 9 ? groups[at] + change(groups[at + 1]) + groups[at + 2] : whole;
    });
}

/** The names, without folders, of the files that these may use. @param {ProjectFile[]} files */
function namesIn(files) {
    /** @type {Set<string>} */
    const names = new Set();
    for (const file of files.filter(one => isModel(one.name))) {
        withQuoted(file, quoted => {
            names.add(baseName(quoted));
            return quoted;
        });
    }
    return names;
}

/** The model, and those of `others` that it names at any depth. @param {ProjectFile} model @param {ProjectFile[]} others Of two with one name, the first counts. */
function withNamedFiles(model, others) {
    const files = [model];
    for (const file of files) {
        for (const name of namesIn([file])) {
            const found = others.find(other => other.name === name);
            if (found && !files.some(known => known.name === name)) files.push(found);
        }
    }
    return files;
}

/** Throws RangeError for a name that cannot be that of a file. @param {string} name */
function requireFileName(name) {
    if (!/^[^/\\"'\0]{1,200}$/.test(name.replace("'", "")) || [".", "..", "other"].includes(name)) throw new RangeError(`“${name}” cannot be the name of a file here; leave out / \\ and quotes.`);
}

/** Throws RangeError for a model that is no text. @param {string} name @param {Uint8Array} bytes @returns {Promise<ProjectFile>} */
async function fileOfBytes(name, bytes) {
    requireFileName(name);
    /** @type {ProjectFile} */
    const file = {name, bytes};
    if (!isModel(name) && bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3) file.parts = await parseWorkbook(bytes);
    const {failure, unreadable, text, table} = await checker.send({kind: "inspect", file: name, isTable: !isModel(name)}, engineFiles([file]));
    if (failure) throw new RangeError(failure);
    return isModel(name) ? {name, text} : {...file, text, table, unreadable};
}
