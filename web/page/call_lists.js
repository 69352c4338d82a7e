// Finds and edits the `schedule` lines of a scenario in an editor.

/** @type {Side[]} */
const sides = ["inbound", "outbound"];

/** The lines of the side's heading and schedule, counted from 0, or -1. @param {CodeMirror.Editor} editor @param {Side} side */
function linesOfSide(editor, side) {
    const lines = editor.getValue().split("\n");
    const heading = lines.findIndex(line => line.replace(/\s|#.*/g, "") === `[${side}]`);
    const found = heading < 0 ? -1 : lines.findIndex((line, i) => i > heading && /^\s*(\[[\w.[ ]+\]|schedule\s*=)/.test(line));
    return {heading, schedule: found >= 0 && !lines[found].trim().startsWith("[") ? found : -1};
}

/** @param {CodeMirror.Editor} editor @param {Side} side @returns {string | undefined} */
function listOfSide(editor, side) { return /=\s*(["'])(.*?)\1/.exec(editor.getLine(linesOfSide(editor, side).schedule) ?? "")?.[2]; }

/** False if the text has no such heading. @param {CodeMirror.Editor} editor @param {Side} side @param {string | undefined} name */
function setList(editor, side, name) {
    const {heading, schedule} = linesOfSide(editor, side);
    if (heading < 0) return false;
    const line = schedule < 0 ? heading + 1 : schedule;
    editor.replaceRange(name ? `schedule = ${JSON.stringify(name)}\n` : "", {line, ch: 0}, {line: schedule < 0 ? line : line + 1, ch: 0});
    return true;
}
