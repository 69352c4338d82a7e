// Keeps projects in the browser. Each tab writes only records of its own, so that no tab can wipe out another's work.

/**
 * A browser may refuse storage, or have other pages' values in it.
 * @param {string} key @param {StorageName} [store] @returns {unknown}
 */
function readStored(key, store = "localStorage") {
    try {
        return JSON.parse(window[store].getItem("hawser." + key));
    } catch {
        return null;
    }
}

function warnOfNoStorage() { setStatus("This browser does not keep your work over a reload; use Save."); }

/** @param {string} key @param {unknown} value @param {StorageName} [store] */
function writeStored(key, value, store = "localStorage") {
    try {
        window[store].setItem("hawser." + key, JSON.stringify(value));
    } catch {
        warnOfNoStorage();
    }
}

/** @template Result @param {IDBRequest<Result>} request @returns {Promise<Result>} */
function resultOf(request) {
    return new Promise((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
    });
}

/** The projects lie apart from their records, so that the menu need not load them. @type {Promise<IDBDatabase | null>} */
const database = (async () => {
    const request = indexedDB.open("hawser", 1);
    request.onupgradeneeded = () => {
        request.result.createObjectStore("records", {keyPath: "id"});
        request.result.createObjectStore("projects");
    };
    return await resultOf(request);
})().catch(/** @returns {null} */ () => null);

/** The newest first. @returns {Promise<StoredRecord[]>} */
async function storedRecords() {
    const store = (await database)?.transaction("records").objectStore("records");
    return store ? (await resultOf(store.getAll())).sort((a, b) => b.changed - a.changed) : [];
}

/** @param {StoredRecord} record @returns {Promise<Project | undefined>} */
async function storedProject({id}) { return resultOf((await database).transaction("projects").objectStore("projects").get(id)); }

/** The single texts that release 0.1 kept. @param {string} key @param {StorageName} [store] @returns {OldText[]} */
function oldTexts(key, store) {
    return /** @type {OldText[]} */ ([readStored(key, store)].flat()).filter(value => typeof value?.name === "string" && typeof value.text === "string");
}

/** @param {OldText} old */
const projectOfOldText = ({name, text}) => projectOf([{name, text}]);

/** Stores the project of one pane. */
class ProjectStore {
    /** @type {StoredRecord} */
    #record;
    /** @type {Project | null} */
    #unwritten = null;
    #writing = Promise.resolve();

    /** @param {PaneName} pane */
    constructor(pane) {
        this.pane = pane;
        this.begin();
    }

    /** Later writes go to a new record. */
    begin() {
        this.#record = {id: crypto.getRandomValues(new Uint32Array(2)).join("-"), pane: this.pane, name: "", changed: 0, isUsers: false};
        this.#unwritten = null;
    }

    /** This tab's project, or else the last of any tab. */
    async restore() {
        const records = (await storedRecords()).filter(record => record.pane === this.pane);
        const own = records.find(record => record.id === readStored(this.pane + ".id", "sessionStorage"));
        if (own) this.#record = own;
        if (records.length > 0) return storedProject(own ?? records[0]);
        return [...oldTexts(this.pane, "sessionStorage"), ...oldTexts(this.pane)].map(projectOfOldText)[0];
    }

    /** @param {Project} project @param {boolean} isUsers It has the user's own work, and so goes into the menu. */
    write(project, isUsers) {
        const record = this.#record;
        record.isUsers ||= isUsers;
        // Typing is faster than the writing of a large list.
        if (this.#unwritten === project) return this.#writing;
        this.#unwritten = project;
        return this.#writing = this.#writing.then(() => {
            if (this.#unwritten === project) this.#unwritten = null;
            return this.#put(record, project);
        }).catch(warnOfNoStorage);
    }

    /** @param {StoredRecord} record @param {Project} project */
    async #put(record, project) {
        const transaction = (await database).transaction(["records", "projects"], "readwrite");
        const [records, projects] = ["records", "projects"].map(name => transaction.objectStore(name));
        /** @type {StoredRecord[]} */
        const all = await resultOf(records.getAll());
        // A duplicated tab begins with the record of the first.
        if (all.some(one => one.id === record.id && one.changed !== record.changed)) record.id += "+" + Date.now();
        Object.assign(record, {name: project.files[0].name, changed: Math.max(Date.now(), record.changed + 1)});
        records.put(record);
        projects.put(project, record.id);
        if (record === this.#record) writeStored(this.pane + ".id", record.id, "sessionStorage");
        const others = all.filter(one => one.id !== record.id).sort((a, b) => b.changed - a.changed);
        for (const {id} of [...others.filter(one => one.isUsers).slice(50), ...others.filter(one => !one.isUsers).slice(20)]) {
            records.delete(id);
            projects.delete(id);
        }
        await new Promise((resolve, reject) => Object.assign(transaction, {oncomplete: resolve, onabort: reject}));
    }
}
