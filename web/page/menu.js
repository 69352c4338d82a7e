// The menu of lessons, examples and the user's earlier work.

/** @type {{course: Example[], shared: ProjectFile[]}} */
const builtIn = JSON.parse(byId("examples-data").text);
/** The engine adds those of `hawser new`. */
const examples = builtIn.course;

/** @param {ProjectFile} model */
function groupOf({name, text}) {
    if (isScenario(name)) return {container: "Container terminals", rail: "Rail"}[valueOfKey(text, "terminal.kind")] ?? "Bulk terminals";
    if (name.startsWith("port_")) return "One port in each worldview";
    if (name.startsWith("unloader_")) return "One unloader in three ways";
    return name.includes("_from_parts") ? "Terminals from parts" : "Models";
}

/** @param {ProjectFile[][]} all */
function addExamples(all) {
    for (const files of all) examples.push({group: groupOf(files[0]), title: stemOf(files[0].name).replaceAll("_", " "), files});
}

/** @param {string | undefined} name Of its first file. */
function exampleNamed(name) { return examples.find(example => example.files[0].name === name); }

/** @param {Example} example */
function projectOfExample({files}) { return projectOf(structuredClone(files), {example: files[0].name}); }

/** @returns {Promise<MenuItem[]>} */
async function menuItems() {
    const group = "Your earlier work";
    const old = [...oldTexts("left"), ...oldTexts("right"), ...oldTexts("earlier")].filter(one => one.isEdited);
    return [
        ...(await storedRecords()).filter(record => record.isUsers)
            .map(record => ({group, key: record.id, title: `${record.name}, ${new Date(record.changed).toLocaleString()}`, open: () => storedProject(record)})),
        ...old.map((one, i) => ({group, key: "old " + i, title: [one.name, one.shelved].filter(Boolean).join(", "), open: async () => projectOfOldText(one)})),
        ...examples.map(example => ({...example, key: example.files[0].name, open: async () => projectOfExample(example)}))];
}

/** @param {HTMLSelectElement} menu @param {MenuItem[]} items @param {(item: MenuItem) => void} choose */
function fillMenu(menu, items, choose) {
    const chosen = menu.value;
    menu.replaceChildren(menu.options[0], ...[...new Set(items.map(item => item.group))].map(label =>
        el("optgroup", {label}, items.filter(item => item.group === label).map(({key, title}) => el("option", {value: key, selected: key === chosen}, title)))));
    menu.onchange = () => { if (menu.value) choose(items.find(item => item.key === menu.value)); };
}

/** Backticks mark code, and two stars bold text. @param {string} paragraph */
function prose(paragraph) {
    return el("p", {}, paragraph.split(/(`.*?`|\*\*.*?\*\*)/).map(part =>
        part.startsWith("`") ? el("code", {}, part.slice(1, -1)) : part.startsWith("**") ? el("b", {}, part.slice(2, -2)) : part));
}

/** An answer, such as 2_shortest_first.pdl, keeps its lesson in sight. @param {Project} project */
function showLesson({example}) {
    const lesson = exampleNamed(example?.replace(/^(\d)_.*/, "lesson_$1.pdl"));
    const expected = lesson?.files[0].name === example && lesson?.output;
    byId("lesson").hidden = !lesson?.prose;
    byId("lesson").replaceChildren(el("summary", {}, "Lesson " + lesson?.title), ...lesson?.prose?.map(prose) ?? []);
    byId("expected").hidden = !expected;
    byId("expected").lastElementChild.textContent = expected || "";
}
