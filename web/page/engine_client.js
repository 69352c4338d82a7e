// Sends requests to the engine, which runs in workers that can be stopped at any moment.

const workerUrl = URL.createObjectURL(new Blob([JSON.parse(byId("worker-data").text)], {type: "text/javascript"}));
const wasm = (async () => {
    const packed = new Blob([bytesOfBase64(byId("wasm-data").text)]);
    return WebAssembly.compile(await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());
})();

/** Takes one request at a time, in order. */
class Engine {
    /** @type {Promise<Worker>} */
    #worker;
    /** @type {{kind: string, onProgress: (update: Progress) => void, resolve: (response: EngineResponse) => void}[]} */
    #pending = [];

    constructor() { this.#start(); }

    get isBusy() { return this.#pending.length > 0; }
    /** @param {EngineRequest["kind"]} kind */
    hasOnly(kind) { return this.#pending.every(request => request.kind === kind); }

    /**
     * Without `files`, those of the last request stay.
     * @param {EngineRequest} request @param {Files} [files] @param {(update: Progress) => void} [onProgress] @returns {Promise<EngineResponse>}
     */
    send(request, files, onProgress = () => {}) {
        return new Promise(resolve => {
            this.#pending.push({kind: request.kind, onProgress, resolve});
            this.#worker.then(worker => worker.postMessage({request, files}), error => this.#fail(String(error)));
        });
    }

    /** @param {EngineResponse} [response] The response to all pending requests. */
    stop(response = {isStopped: true}) {
        if (!this.isBusy) return;
        this.#start();
        for (const {resolve} of this.#pending.splice(0)) resolve(response);
    }

    /** @param {string} cause */
    #fail(cause) { this.stop({failure: `The engine cannot start (${cause}). It needs a browser of 2023 or later.`}); }

    #start() {
        this.#worker?.then(worker => worker.terminate(), () => {});
        const own = this.#worker = wasm.then(module => {
            const worker = new Worker(workerUrl);
            worker.postMessage({module});
            worker.onerror = event => { if (this.#worker === own) this.#fail(event.message); };
            worker.onmessage = ({data}) => {
                if (this.#worker !== own) return;
                if (data.update) this.#pending[0].onProgress(data.update);
                if (data.crash) this.stop({failure: `The engine has failed on this model (${data.crash}). Try a smaller model, or the hawser command.`});
                if (!data.response) return;
                const {kind, resolve} = this.#pending.shift();
                // A worker never gives memory back, but one that runs a study must keep its state.
                if (data.memory > 500e6 && !this.isBusy && kind !== "add runs" && !data.response.jobs) this.#start();
                resolve(data.response);
            };
            return worker;
        });
        own.catch(() => {});
    }
}

// A second engine checks the text while a model runs.
const checker = new Engine();
const runner = new Engine();
/** They make the runs of a study. @type {Engine[]} */
const helpers = [];

/** At most one for each core. @param {number} wanted */
function helpersFor(wanted) {
    while (helpers.length < Math.min(wanted, navigator.hardwareConcurrency || 1)) helpers.push(new Engine());
    return helpers.slice(0, wanted);
}

/** Without the places in the engine's own source. @param {string} words */
const withoutSource = words => words.replace(/ \(\w+\.[ch]pp:\d+\)|at \S+\.[ch]pp:\d+, /g, "");

/** The engine's advice, for a user who has no command line and no folders. @param {string} words */
function forPage(words) {
    const labels = {"set": "Set", "vary": "Vary", "subject-to": "Subject to", "tolerance": "Tolerance"};
    return withoutSource(words).replace(/(there is no (?:data )?file .*?|which does not exist|which is no file); .*/g, "$1; drop that file on this page")
        .replace("raise --max-memory", "use the hawser command, which can have more").replace(" between quotes, with a number", ", with a number")
        .replace(/--(set|vary|subject-to|tolerance)\b/g, (flag, name) => labels[/** @type {keyof labels} */ (name)]);
}

/** A message without a line. @param {Message["kind"]} kind @param {string} words @returns {Message} */
const plainMessage = (kind, words) => ({kind, words, file: "", line: 0, column: 0, width: 0});

/** A crashed engine gives a failure but no messages. @param {{messages?: Message[], failure?: string}} response */
function messagesOf({messages, failure}) {
    return (messages ?? (failure ? [plainMessage("error", failure)] : [])).map(message => ({...message, words: forPage(message.words)}));
}
