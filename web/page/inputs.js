// A run's inputs beside the text: the fields of the Parameters, the keys that are set, the seed and the replications.

/** @param {Pane} pane @param {string} [folder] @returns {ModelFile} */
function modelIn({name, project: {fields, settings}, checked}, folder = "") {
    const set = Object.entries(fields).filter(([key]) => checked.parameters.some(parameter => parameter.name === key));
    return {file: folder + name, settings: [...set, ...isScenario(name) ? settings.filter(pair => pair.every(Boolean)) : []]};
}

/**
 * Returns undefined for an empty field. Throws for a number that does not fit.
 * @param {HTMLInputElement} field @param {number} least @param {number} most @param {boolean} [mayBeFraction]
 */
function numberIn(field, least, most, mayBeFraction = false) {
    const text = field.value.trim();
    const number = Number(text);
    const fits = text === "" || (number >= least && number <= most && (mayBeFraction || Number.isInteger(number)));
    field.ariaInvalid = String(!fits);
    if (!fits) throw new RangeError(`${field.labels[0].textContent.trim()} needs ${mayBeFraction ? "a number such as 2.5" : `a whole number from ${least} to ${most}`}.`);
    return text === "" ? undefined : number;
}

function seed() { return numberIn(byId("seed"), 0, Number.MAX_SAFE_INTEGER); }
function replications() { return numberIn(byId("replications"), 1, 1_000_000); }

/** Each pane has its own, which set its own model only. @param {Pane} pane */
function showFields(pane) {
    const {project, checked} = pane;
    const fields = checked.parameters.map(({name, value}) => {
        const input = el("input", {name, value: project.fields[name] ?? value, placeholder: value, spellcheck: false, size: Math.min(28, Math.max(3, value.length))});
        const note = () => {
            const given = input.value.trim();
            if (given === "" || given === value) delete project.fields[name]; else project.fields[name] = given;
            input.className = Object.hasOwn(project.fields, name) ? "changed" : "";
        };
        input.oninput = () => {
            note();
            pane.onChange();
        };
        note();
        return el("label", {}, name + " ", input);
    });
    const settings = isScenario(pane.name) ? pairRows(project.settings, {name: "Set", add: "Set a key…", list: "keys", between: "=", hints: ["a key", "its value"]}, pane.onChange) : [];
    const all = [...fields, ...settings];
    byId(pane === left ? "left-fields" : "right-fields").replaceChildren(...all.length > 0 ? [el("b", {className: "in-compare"}, pane.name + ":"), ...all] : []);
}

/** Shows the errors and warnings, and returns whether the model can run. @param {Pane} pane @returns {Promise<boolean>} */
async function check(pane) {
    const {project} = pane;
    const stateOf = () => [pane.project, JSON.stringify(modelIn(pane)), ...pane.project.files.flatMap(file => [file, file.name, file.text])];
    const before = stateOf();
    const response = await checker.send({kind: "check", model: modelIn(pane)}, engineFiles(project.files));
    const after = stateOf();
    if (response.isStopped) return false;
    if (before.length !== after.length || before.some((part, i) => part !== after[i])) return check(pane);
    const {parameters = pane.checked.parameters, reading = "", resolved, dates} = response;
    if (JSON.stringify(parameters) !== JSON.stringify(pane.checked.parameters)) {
        // Editing a Parameter in the text overrides an earlier edit of its field.
        for (const old of pane.checked.parameters) {
            if (parameters.some(({name, value}) => name === old.name && value !== old.value)) delete project.fields[old.name];
        }
        pane.checked.parameters = parameters;
        showFields(pane);
        if (JSON.stringify(modelIn(pane)) !== before[1]) return check(pane);
    }
    const messages = messagesOf(response);
    const hasErrors = messages.some(({kind}) => kind === "error");
    pane.checked = {parameters, messages, dates};
    pane.showMessages(messages);
    if (pane !== left) return !hasErrors;
    byId("reading").hidden = !reading;
    byId("reading").lastElementChild.textContent = reading;
    if (hasErrors) return false;
    pane.checked.replications = response.replications;
    showUsualReplications();
    byId("seed").placeholder = String(response.seed);
    const keys = isScenario(pane.name) ? [...resolved.matchAll(/^([a-z_]+\.[\w.]+) = (.*)/gm)].map(([, name, label]) => ({name, label})) : [];
    suggest("keys", [...parameters.map(({name, value}) => ({name, label: value})), ...keys]);
    return true;
}

function showUsualReplications() {
    byId("replications").placeholder = view === "study" && left.project.study.kind === "search" ? "≤ 500" : String(left.checked.replications ?? "");
}
