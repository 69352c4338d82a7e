// Helpers that make and find elements. Text is never inserted as markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} [properties] @param {...(Child | Child[])} children
 */
function el(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(.../** @type {(Node | string)[]} */ (children.flat().filter(Boolean)));
    return element;
}

/** @template {keyof Elements} Id @param {Id} id */
function byId(id) { return /** @type {Elements[Id]} */ (document.getElementById(id)); }

/** @param {string} words */
function setStatus(words) { byId("status").textContent = words; }

/** Null is forever. @param {number | null} value */
function numberText(value) { return value === null ? "Forever" : String(Number(value.toPrecision(7))); }

/** @param {string} name @param {BlobPart} content */
function download(name, content) {
    const url = URL.createObjectURL(new Blob([content], {type: "application/octet-stream"}));
    el("a", {href: url, download: name}).click();
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** @param {string} text */
function bytesOfBase64(text) {
    const letters = atob(text);
    const bytes = new Uint8Array(letters.length);
    for (let i = 0; i < letters.length; ++i) bytes[i] = letters.charCodeAt(i);
    return bytes;
}

/** Replaces a list's options. @param {string} id @param {{name: string, label?: string}[]} items */
function suggest(id, items) {
    document.getElementById(id).replaceChildren(...items.slice(0, 2000).map(({name, label = ""}) => el("option", {value: name, label})));
}

/**
 * Rows of two fields each, with a button that adds a row. They edit `pairs` in place.
 * @param {Pair[]} pairs @param {{name: string, add: string, list: string, between: string, hints: Pair}} words @param {() => void} onChange
 */
function pairRows(pairs, {name, add, list, between, hints}, onChange) {
    const adder = el("button", {type: "button", className: "add", onclick: () => {
        pairs.push(["", ""]);
        adder.before(rowOf(pairs.at(-1)));
        adder.previousElementSibling.querySelector("input").focus();
        onChange();
    }}, add);
    /** @param {Pair} pair */
    function rowOf(pair) {
        const fields = pair.map((value, i) => el("input", {value, size: i === 0 ? 26 : 14, placeholder: hints[i], ariaLabel: `${name}: ${i === 0 ? "which" : "to what"}`, spellcheck: false, oninput: () => {
            pair[i] = fields[i].value.trim();
            mark();
            onChange();
        }}));
        const mark = () => { for (const field of fields) field.className = pair.every(Boolean) ? "changed" : ""; };
        mark();
        fields[0].setAttribute("list", list);
        const row = el("span", {className: "pair"}, fields[0], between, fields[1], el("button", {type: "button", ariaLabel: `Remove this row of ${name}`, onclick: () => {
            pairs.splice(pairs.indexOf(pair), 1);
            row.remove();
            adder.focus();
            onChange();
        }}, "×"));
        return row;
    }
    return [...pairs.map(rowOf), adder];
}
