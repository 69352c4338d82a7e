// A pane's tabs, one for each file, and the commands on the shown file: what it is for, rename, save and remove.

/**
 * Asks for the name of a file. `take` may throw a RangeError, which the dialog then shows.
 * @param {string} title @param {string} proposal @param {(name: string) => void} take
 */
function askName(title, proposal, take) {
    const [dialog, field] = [byId("name-box"), byId("name")];
    dialog.querySelector("h2").textContent = title;
    byId("name-problem").textContent = "";
    field.value = proposal;
    dialog.querySelector("form").onsubmit = event => {
        try {
            requireFileName(field.value.trim());
            take(field.value.trim());
        } catch (error) {
            event.preventDefault();
            byId("name-problem").textContent = error.message;
        }
    };
    dialog.showModal();
    field.setSelectionRange(0, stemOf(proposal).length);
}

/** @param {Project} project @param {string} name */
function requireFreeName(project, name) {
    if (project.files.some(file => file.name.toLowerCase() === name.toLowerCase())) throw new RangeError(`There is a file ${name} already; choose another name.`);
}

/** Rewrites the names of files in all models. @param {Pane} pane @param {(quoted: string) => string} change */
function changeNamesIn(pane, change) {
    for (const file of pane.project.files.filter(one => isModel(one.name))) pane.setText(file, withQuoted(file, change));
}

/** @param {Pane} pane */
function renameFile(pane) {
    const {project, shown} = pane;
    const old = shown.name;
    askName(`Rename ${old}`, old, typed => {
        const name = /\.\w+$/.test(typed) ? typed : typed + old.slice(stemOf(old).length);
        if (name.toLowerCase() !== old.toLowerCase()) requireFreeName(project, name);
        if (shown === project.files[0] ? !isModel(name) : isModel(name) !== isModel(old)) throw new RangeError("Only the name of a model ends in .pdl, and that of a scenario in .toml.");
        changeNamesIn(pane, quoted => quoted === old ? name : quoted);
        if (project.study.designs === old) project.study.designs = name;
        shown.name = name;
        pane.show(shown);
        pane.onChange();
    });
}

/** @param {Pane} pane */
function addFile(pane) {
    askName("Add a file, such as rules.pdl or designs.csv", isScenario(pane.name) ? "rules.pdl" : "part.pdl", name => {
        requireFreeName(pane.project, name);
        if (!/\.(pdl|csv|txt)$/i.test(name)) throw new RangeError("Let the name end in .pdl, .csv or .txt.");
        const isRules = isScenario(pane.name) && isModel(name) && !valueOfKey(pane.project.files[0].text, "terminal.rules");
        const file = {name, text: isRules ? "Use Port\n\n" : ""};
        pane.project.files.push(file);
        if (isRules && rolesFor(pane.project.files[0].text, file).length > 0) byId("notice").textContent = setRole(pane, file, "terminal.rules");
        pane.show(file);
        pane.onChange();
    });
}

/** @param {Pane} pane */
function removeFile(pane) {
    const {project, shown} = pane;
    // The file may have edits that exist nowhere else.
    pane.store.write(structuredClone(project), true);
    pane.store.begin();
    if (isScenario(pane.name)) setRole(pane, shown, undefined);
    project.files.splice(project.files.indexOf(shown), 1);
    pane.show(project.files[0]);
    pane.onChange();
    byId("notice").textContent = `${shown.name} is removed. The menu still has it, under your earlier work.`;
}

/** @param {Pane} pane @param {ProjectFile} file */
function roleMenu(pane, file) {
    const {files: [{text}], study} = pane.project;
    if (!isScenario(pane.name)) return null;
    const roles = [...rolesFor(text, file), ...isModel(file.name) ? [] : [["designs", "the designs of Study"]]];
    const role = roleOf(text, file) ?? (study.designs === file.name ? "designs" : "");
    const menu = el("select", {name: "role", onchange: () => {
        const isDesigns = menu.value === "designs";
        if (isDesigns || study.designs === file.name) study.designs = isDesigns ? file.name : "";
        const words = setRole(pane, file, isDesigns ? undefined : menu.value || undefined);
        byId("notice").textContent = isDesigns ? "" : words;
        pane.onChange();
    }}, [["", "none of these"], ...roles].map(([value, words]) => el("option", {value, selected: value === role}, words)));
    return el("label", {}, "This file is ", menu);
}

/** @param {Pane} pane @param {(project: Project) => void} open */
function showTabs(pane, open) {
    const {project, shown} = pane;
    const [model] = project.files;
    const used = withNamedFiles(model, project.files);
    /** @type {(name: string, text: string, onclick: () => void) => HTMLElement} */
    const button = (name, text, onclick) => el("button", {name, onclick}, text);
    const tabs = project.files.map((file, i) => {
        const remark = file.name === project.study.designs ? "designs" : used.includes(file) ? "" : "not used";
        return el("button", {name: "file " + i, className: "file", ariaPressed: String(file === shown), onclick: () => pane.show(file)},
            project.files.length > 1 && file.name === pane.runningFile && "▶ ", file.name, remark && el("small", {}, ` (${remark})`));
    });
    const example = exampleNamed(project.example);
    const isChanged = example && JSON.stringify(example.files) !== JSON.stringify(project.files.map(({name, text}) => ({name, text})));
    const holder = pane.holder.querySelector(".files");
    const focused = holder.contains(document.activeElement) && document.activeElement.getAttribute("name");
    holder.replaceChildren(
        el("div", {role: "group", ariaLabel: "Files"}, tabs, el("span", {className: "gap"}),
            isChanged && button("original", "Back to the original", () => open(projectOfExample(example))),
            button("add", "Add…", () => addFile(pane)), button("rename", "Rename…", () => renameFile(pane))),
        shown === model ? "" : el("div", {}, roleMenu(pane, shown), el("span", {className: "gap"}),
            button("save", "Save this file", () => download(shown.name, shown.bytes ?? shown.text)), button("remove", "Remove", () => removeFile(pane))));
    if (focused) (/** @type {HTMLElement} */ (holder.querySelector(`[name="${focused}"]`)) ?? tabs[0]).focus();
}
