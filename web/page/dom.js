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
