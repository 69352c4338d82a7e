// A run's inputs beside the text: the fields of the Parameters, the data files, the seed and the replications.

const left = new Pane(byId("left"), "The model");
const rightMenu = el("select", {id: "other", ariaLabel: "The model to compare with"});
const right = new Pane(byId("right"), "The other model", rightMenu);

/** @type {Files} */
const dataFiles = new Map();
/** The Parameter values that differ from the text's. @type {Map<string, string>} */
const overrides = new Map();
/** @type {Map<Pane, Parameter[]>} */
const parameters = new Map([[left, []], [right, []]]);
let listReading = "";

/** @param {Pane} pane */
function fileOf(pane) { return pane === right && right.name === left.name ? "other_" + right.name : pane.name; }

/** @param {Pane} pane @returns {ModelFile} */
function modelIn(pane) {
    const own = new Set(parameters.get(pane).map(({name}) => name));
    return {file: fileOf(pane), settings: Object.fromEntries([...overrides].filter(([name]) => own.has(name)))};
}

/** The examples that other examples use. */
const usedExamples = examples.filter(example => ["small_port.pdl", "unloader_terminal.pdl"].includes(example.name));

/** @returns {Files} */
function allFiles() { return new Map([...usedExamples.map(one => /** @type {const} */ ([one.name, one.text])), ...dataFiles, [fileOf(right), right.text], [fileOf(left), left.text]]); }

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

/** @param {() => void} onChange */
function showFields(onChange) {
    const fields = parameters.get(left).map(({name, value}) => {
        const input = el("input", {name, value: overrides.get(name) ?? value, placeholder: value, spellcheck: false, size: Math.min(28, Math.max(3, value.length))});
        const note = () => {
            const given = input.value.trim();
            if (given === "" || given === value) overrides.delete(name); else overrides.set(name, given);
            input.className = overrides.has(name) ? "changed" : "";
        };
        input.oninput = () => {
            note();
            onChange();
        };
        note();
        return el("label", {}, name + " ", input);
    });
    const chips = [...dataFiles.keys()].map(name => {
        const used = isScenario(left.name) ? sides.find(one => listOfSide(left.editor, one) === name) : undefined;
        const side = used && el("select", {id: "side", ariaLabel: "What the list is for"}, sides.map(value => el("option", {value, selected: value === used}, `as the ${value} calls`)));
        const move = (/** @type {Side | undefined} */ to) => {
            const swapped = to && listOfSide(left.editor, to);
            if (to) setList(left.editor, to, name); else dataFiles.delete(name);
            if (used) setList(left.editor, used, swapped);
            showFields(onChange);
            onChange();
        };
        if (side) side.onchange = () => move(sides[side.selectedIndex]);
        return el("span", {className: "chip"}, name + " ", side, " ", el("button", {ariaLabel: "Remove " + name, onclick: () => move(undefined)}, "×"));
    });
    const reading = listReading && el("details", {id: "reading"}, el("summary", {}, "How the list is read"), el("pre", {}, listReading));
    byId("fields").replaceChildren(...fields, ...chips, ...(reading ? [reading] : []));
}

/** @param {string} text @param {string} name */
function namesFile(text, name) { return text.split("\n").some(line => !/^\s*(#|\/\/)/.test(line) && line.includes(name)); }

/** @param {string} text @param {string} name */
function usesFile(text, name) { return [...text.matchAll(/^\s*use\s*["'“„](?:\.\/)?(.*?)["'”“]/gim)].some(match => match[1] === name); }

/** Drops the files that neither the new text nor a file that it uses names. @param {string} text */
function keepDataFilesOf(text) {
    const texts = new Set([text]);
    const unnamed = new Map(dataFiles);
    for (const own of texts) {
        for (const [name, content] of unnamed) {
            if (namesFile(own, name) && unnamed.delete(name) && typeof content === "string") texts.add(content);
        }
    }
    for (const name of unnamed.keys()) dataFiles.delete(name);
    listReading = "";
}

/** Writes a new list's name into the scenario, so that the text alone defines the run. @param {Files} files */
function addDataFiles(files) {
    // Lists are mostly of ships.
    const free = (/^\s*kind\s*=\s*["']export/m.test(left.text) ? [...sides].reverse() : sides).filter(side => !files.has(listOfSide(left.editor, side)));
    const notices = [...files].map(([name, bytes]) => {
        dataFiles.set(name, bytes);
        if (typeof bytes === "string" || namesFile(left.text, name)) return `${name} is loaded.`;
        if (!isScenario(left.name)) return `${name} is loaded. Use it with Read("${name}", "column"), or open a bulk terminal and drop it again.`;
        const side = free.shift();
        const old = side && listOfSide(left.editor, side);
        if (!side || !setList(left.editor, side, name)) return `${name} is loaded, but not used; name it in the text.`;
        if (old && !namesFile(left.text, old)) dataFiles.delete(old);
        return `${name} is now ${side}.schedule.`;
    });
    setStatus(notices.join(" "));
}

/** @type {Map<Pane, Message[]>} */
const checkMessages = new Map();

/** Shows the errors and warnings, and returns whether the model can run. @param {Pane} pane @param {() => void} onChange Called when a field changes. */
async function check(pane, onChange) {
    const [file, text] = [fileOf(pane), pane.text];
    const response = await checker.send({kind: "check", model: modelIn(pane)}, allFiles());
    if (text !== pane.text || response.isStopped) return false;
    const found = response.hasParameters || isScenario(file) ? response.parameters ?? [] : parameters.get(pane);
    const reading = pane === left ? response.reading ?? "" : listReading;
    const hadOverrides = overrides.size > 0;
    const areOthers = JSON.stringify(found) !== JSON.stringify(parameters.get(pane));
    if (areOthers || reading !== listReading) {
        // Editing a Parameter in the text overrides an earlier edit of its field.
        for (const old of parameters.get(pane)) {
            if (found.some(({name, value}) => name === old.name && value !== old.value)) overrides.delete(old.name);
        }
        parameters.set(pane, found);
        listReading = reading;
        if (pane === left) showFields(onChange);
    }
    if (areOthers && hadOverrides) return check(pane, onChange);
    const messages = messagesOf(response);
    for (const message of messages) message.words = message.words.replace(/(there is no (?:data )?file .*?|which does not exist); .*/g, "$1; drop that file on this page");
    const hasErrors = messages.some(({kind}) => kind === "error");
    checkMessages.set(pane, messages);
    pane.showMessages(messages);
    if (pane === left && !hasErrors) {
        byId("replications").placeholder = String(response.replications);
        byId("seed").placeholder = String(response.seed);
    }
    return !hasErrors;
}
