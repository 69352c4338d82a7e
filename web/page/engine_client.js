// Sends requests to the engine, which runs in a worker that can be stopped at any moment.

const workerUrl = URL.createObjectURL(new Blob([JSON.parse(byId("worker-data").text)], {type: "text/javascript"}));
const wasm = (async () => {
    const packed = atob(byId("wasm-data").text);
    const bytes = new Uint8Array(packed.length);
    for (let i = 0; i < packed.length; ++i) bytes[i] = packed.charCodeAt(i);
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
})();

/** Takes one request at a time, in order. */
class Engine {
    /** @type {Promise<Worker>} */
    #worker;
    /** @type {{onProgress: (update: Progress) => void, resolve: (response: EngineResponse) => void}[]} */
    #pending = [];

    constructor() { this.#start(); }

    get isBusy() { return this.#pending.length > 0; }

    /** @param {EngineRequest} request @param {Files} files @param {(update: Progress) => void} [onProgress] @returns {Promise<EngineResponse>} */
    send(request, files, onProgress = () => {}) {
        return new Promise(resolve => {
            this.#pending.push({onProgress, resolve});
            this.#worker.then(worker => worker.postMessage({request, files}), () => {});
        });
    }

    /** @param {EngineResponse} [response] The response to all pending requests. */
    stop(response = {isStopped: true}) {
        if (!this.isBusy) return;
        this.#worker.then(worker => worker.terminate(), () => {});
        this.#start();
        for (const {resolve} of this.#pending.splice(0)) resolve(response);
    }

    #start() {
        /** @param {string} cause */
        const crash = cause => {
            if (this.#worker === own) this.stop({failure: `The engine has failed (${cause}). It needs a browser of 2023 or later, and enough memory.`});
        };
        const own = this.#worker = wasm.then(bytes => {
            const worker = new Worker(workerUrl);
            worker.postMessage({wasm: bytes});
            worker.onerror = event => crash(event.message);
            worker.onmessage = ({data}) => {
                if (this.#worker !== own) return;
                if (data.update) this.#pending[0].onProgress(data.update);
                if (data.response) this.#pending.shift().resolve(data.response);
                if (data.crash) crash(data.crash);
            };
            return worker;
        });
        own.catch(error => crash(String(error)));
    }
}

// A second engine checks the text while a model runs.
const checker = new Engine();
const runner = new Engine();

/**
 * Enables Stop and the progress bar while the request runs.
 * @param {EngineRequest} request @param {Files} files @param {(update: Progress) => void} [onProgress]
 */
async function sendToRunner(request, files, onProgress) {
    byId("stop").disabled = false;
    byId("progress").removeAttribute("value");
    const timer = setTimeout(() => { byId("progress").hidden = !runner.isBusy; }, 300);
    const response = await runner.send(request, files, onProgress);
    clearTimeout(timer);
    if (!runner.isBusy) byId("stop").disabled = byId("progress").hidden = true;
    return response;
}
