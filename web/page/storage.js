// Loads and stores model texts: the menu of examples, the browser's storage, and links.

/** @type {Example[]} */
const examples = JSON.parse(byId("examples-data").text);

/**
 * A browser may refuse storage, or have other pages' values in it. All tabs share localStorage.
 * @param {string} key @param {StorageName} [store] @returns {unknown}
 */
function readStored(key, store = "localStorage") {
    try {
        return JSON.parse(window[store].getItem("hawser." + key));
    } catch {
        return null;
    }
}

/** @param {string} key @param {unknown} value @param {StorageName} [store] */
function writeStored(key, value, store = "localStorage") {
    try {
        window[store].setItem("hawser." + key, JSON.stringify(value));
    } catch {
        setStatus("This browser does not keep the text over a reload; use Save.");
    }
}

/** @param {any} value @returns {value is ModelText} */
function isModel(value) { return typeof value?.name === "string" && typeof value.text === "string"; }

/** This tab's model, or else the last model of any tab. @param {string} key */
function storedModel(key) { return [readStored(key, "sessionStorage"), readStored(key)].find(isModel) ?? null; }

/** Returns true if another tab's text had to be archived. @param {string} key @param {ModelText} model */
function storeModel(key, model) {
    const [own, last] = [storedModel(key), readStored(key)];
    writeStored(key, model, "sessionStorage");
    writeStored(key, model);
    return isModel(last) && last.text !== own.text && archive(last);
}

/** Texts that were edited, and then replaced without being saved. */
const earlierTexts = () => [readStored("earlier")].flat().filter(isModel);

/** Keeps an edited text among the earlier texts. Returns false if there was no need. @param {ModelText | null} model */
function archive(model) {
    const earlier = earlierTexts();
    if (!model?.isEdited || !model.text.trim() || earlier.some(known => known.text === model.text)) return false;
    writeStored("earlier", [{...model, shelved: new Date().toLocaleString()}, ...earlier].slice(0, 10));
    return true;
}

/** @param {HTMLSelectElement} menu @param {string} prompt @param {(model: ModelText) => void} choose */
function fillMenu(menu, prompt, choose) {
    /** @type {(ModelText & {group: string, title: string})[]} */
    const all = [...earlierTexts().map(model => ({...model, group: "Your earlier texts", title: `${model.name}, ${model.shelved}`})), ...examples];
    const groups = [...new Set(all.map(item => item.group))];
    menu.replaceChildren(el("option", {value: ""}, prompt), ...groups.map(label =>
        el("optgroup", {label}, all.map((item, i) => item.group === label && el("option", {value: String(i)}, item.title)))));
    menu.onchange = () => { if (menu.value) choose(all[Number(menu.value)]); };
}

/** @returns {ModelText | null} */
function linkedModel() {
    if (!location.hash.startsWith("#source=")) return null;
    try {
        const text = decodeURIComponent(location.hash.slice("#source=".length));
        return {name: /^\s*\[terminal\]/m.test(text) ? "scenario.toml" : "model.pdl", text};
    } catch {
        setStatus("The model in this link is damaged; ask for the link again, or for the file.");
        return null;
    }
}

/** @param {string} text */
function linkTo(text) {
    const escaped = encodeURIComponent(new TextDecoder().decode(new TextEncoder().encode(text)));
    // Mail programs take these characters for the end of a link.
    return location.href.split("#")[0] + "#source=" + escaped.replace(/[()'!*]/g, sign => "%" + sign.charCodeAt(0).toString(16));
}
