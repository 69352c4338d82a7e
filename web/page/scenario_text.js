// Reads and sets keys in the text of a scenario, and leaves its layout and comments as they are.

/** Strings, comments, brackets and the signs that part keys and values. */
const tomlTokens = /"""[^]*?"""|'''[^]*?'''|"(?:\\.|[^"\\\n])*"|'.*?'|“.*?”|#.*|[[\]{}=,\n]/g;

/**
 * Each `key = value` with its whole key, and each heading. `end` lies before any comment.
 * @param {string} text
 */
function statementsOf(text) {
    /** @type {{key: string, table: string, start: number, value: number, end: number}[]} */
    const statements = [];
    const keyIn = (/** @type {string} */ words) => words.replace(/[\s"'[\]]/g, "");
    let [table, start, value, depth] = ["", 0, -1, 0];
    for (const {0: token, index} of (text + "\n").matchAll(tomlTokens)) {
        depth += Number(token === "[" || token === "{") - Number(token === "]" || token === "}");
        if (depth > 0) continue;
        if (token === "=" && value < 0) value = index + 1;
        if (token !== "\n" && token[0] !== "#") continue;
        const words = text.slice(start, index).trimEnd();
        if (value < 0 && words) table = keyIn(words);
        if (words) statements.push({key: value < 0 ? table : (table && table + ".") + keyIn(text.slice(start, value - 1)), table, start, value, end: start + words.length});
        [start, value, depth] = [index + token.length, -1, 0];
    }
    return statements;
}

/** Writes `run = { a = 1, b = 2 }` as a line for each key. @param {string} text @param {string} table */
function withoutInlineTable(text, table) {
    const found = statementsOf(text).find(({key, value}) => key === table && value >= 0);
    const inside = found && /^\s*\{([^]*)\}$/.exec(text.slice(found.value, found.end))?.[1];
    if (typeof inside !== "string") return text;
    let depth = 0;
    const entries = inside.replace(tomlTokens, token => {
        depth += Number(token === "[" || token === "{") - Number(token === "]" || token === "}");
        return token === "," && depth === 0 ? "\0" : token;
    }).split("\0").filter(entry => entry.trim());
    return text.slice(0, found.start) + entries.map(entry => `${table}.${entry.trim()}`).join("\n") + text.slice(found.end);
}

/** As it is written, or without its quotes. @param {string} text @param {string} key Such as "run.length". */
function valueOfKey(text, key) {
    const whole = withoutInlineTable(text, key.split(".")[0]);
    const found = statementsOf(whole).find(one => one.key === key && one.value >= 0);
    return found && whole.slice(found.value, found.end).trim().replace(/^["'“](.*)["'”]$/, "$1");
}

/**
 * The first value stays as a comment.
 * @param {string} given @param {string} key Such as "run.length". @param {string | number | undefined} wanted Undefined takes the key out.
 */
function withKey(given, key, wanted) {
    const old = valueOfKey(given, key);
    if (old === (wanted === undefined ? wanted : String(wanted))) return given;
    const [table, name] = key.split(".");
    const text = withoutInlineTable(given, table);
    const statements = statementsOf(text);
    const value = JSON.stringify(wanted);
    const own = statements.find(one => one.key === key && one.value >= 0);
    if (own) {
        const written = text.slice(own.start, own.end);
        const isOneLine = !written.includes("\n");
        const line = wanted === undefined ? "" : `${text.slice(own.start, own.value)} ${value}`;
        const was = text.startsWith("  # was ", own.end) ? "" : `  # was ${text.slice(own.value, own.end).trim()}`;
        return text.slice(0, own.start) + line + (line && isOneLine ? was : (line && "\n") + written.replace(/^/gm, isOneLine ? "# was " : "# ")) + text.slice(own.end);
    }
    const heading = statements.find(one => one.key === table && one.value < 0);
    const after = heading ?? statements.find(one => one.table === "" && one.key.startsWith(table + "."));
    if (!after) return `${text.trimEnd()}\n\n[${table}]\n${name} = ${value}\n`;
    const at = (text + "\n").indexOf("\n", after.end);
    return `${text.slice(0, at)}\n${heading ? name : key} = ${value}${text.slice(at)}`;
}

/** Undoes `withKey`. A key that it has added goes, and so does a heading with nothing under it. @param {string} text @param {string} key @param {boolean} isAdded */
function withKeyAsItWas(text, key, isAdded) {
    const [table, name] = key.split(".");
    const whole = isAdded ? withoutInlineTable(text, table) : text;
    const own = statementsOf(whole).find(one => one.key === key && one.value >= 0);
    if (!own) return isAdded ? text : text.replace(new RegExp(`^# was ( *(?:${table}\\.)?${name} *=)`, "m"), "$1");
    const rest = whole.slice(own.end);
    if (!isAdded) return rest.startsWith("  # was ") ? `${whole.slice(0, own.value)} ${rest.slice("  # was ".length)}` : text;
    return (whole.slice(0, own.start) + rest.replace(/.*\n?/, "")).replace(new RegExp(`\\n\\[${table}\\]\\n$`), "");
}
