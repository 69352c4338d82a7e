// Where texts come from and stay: the menu, the browser's storage, and links.

/** @type {Example[]} */
const examples = JSON.parse(byId("examples-data").text);

/**
 * A browser may refuse storage, or have other pages' values in it. All tabs share the local one.
 * @param {string} key @param {Store} [store] @returns {unknown}
 */
function recall(key, store = "localStorage") {
    try {
        return JSON.parse(window[store].getItem("hawser." + key));
    } catch {
        return null;
    }
}

/** @param {string} key @param {unknown} value @param {Store} [store] */
function remember(key, value, store = "localStorage") {
    try {
        window[store].setItem("hawser." + key, JSON.stringify(value));
    } catch {
        say("This browser does not keep the text over a reload; use Save.");
    }
}

/** @param {any} value @returns {value is Sheet} */
function isSheet(value) { return typeof value?.name === "string" && typeof value.text === "string"; }

/** This tab's own, or else the last of any. @param {string} key */
function recallSheet(key) { return [recall(key, "sessionStorage"), recall(key)].find(isSheet) ?? null; }

/** True if another tab's text had to be shelved for it. @param {string} key @param {Sheet} sheet */
function rememberSheet(key, sheet) {
    const [own, last] = [recallSheet(key), recall(key)];
    remember(key, sheet, "sessionStorage");
    remember(key, sheet);
    return isSheet(last) && last.text !== own.text && shelve(last);
}

/** Texts that were edited, and then replaced without being saved. */
const earlierTexts = () => [recall("earlier")].flat().filter(isSheet);

/** False if there was no need. @param {Sheet | null} sheet */
function shelve(sheet) {
    const earlier = earlierTexts();
    if (!sheet?.isEdited || !sheet.text.trim() || earlier.some(known => known.text === sheet.text)) return false;
    remember("earlier", [{...sheet, shelved: new Date().toLocaleString()}, ...earlier].slice(0, 10));
    return true;
}

/** @param {HTMLSelectElement} menu @param {string} prompt @param {(sheet: Sheet) => void} choose */
function fillMenu(menu, prompt, choose) {
    /** @type {(Sheet & {group: string, title: string})[]} */
    const all = [...earlierTexts().map(sheet => ({...sheet, group: "Your earlier texts", title: `${sheet.name}, ${sheet.shelved}`})), ...examples];
    const groups = [...new Set(all.map(item => item.group))];
    menu.replaceChildren(el("option", {value: ""}, prompt), ...groups.map(label =>
        el("optgroup", {label}, all.map((item, i) => item.group === label && el("option", {value: String(i)}, item.title)))));
    menu.onchange = () => { if (menu.value) choose(all[Number(menu.value)]); };
}

/** @returns {Sheet | null} */
function linkedSheet() {
    if (!location.hash.startsWith("#source=")) return null;
    try {
        const text = decodeURIComponent(location.hash.slice("#source=".length));
        return {name: /^\s*\[terminal\]/m.test(text) ? "scenario.toml" : "model.pdl", text};
    } catch {
        say("The model in this link is damaged; ask for the link again, or for the file.");
        return null;
    }
}

/** @param {string} text */
function linkTo(text) {
    const escaped = encodeURIComponent(new TextDecoder().decode(new TextEncoder().encode(text)));
    // Mail programs take these for the end of a link.
    return location.href.split("#")[0] + "#source=" + escaped.replace(/[()'!*]/g, sign => "%" + sign.charCodeAt(0).toString(16));
}
