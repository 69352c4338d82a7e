// The engine, in a worker that can be stopped at any moment.

const workerUrl = URL.createObjectURL(new Blob([JSON.parse(byId("worker-data").text)], {type: "text/javascript"}));
const wasm = (async () => {
    const packed = atob(byId("wasm-data").text);
    const bytes = new Uint8Array(packed.length);
    for (let i = 0; i < packed.length; ++i) bytes[i] = packed.charCodeAt(i);
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
})();

/** Takes one question at a time, in order. */
class Engine {
    /** @type {Promise<Worker>} */
    #worker;
    /** @type {{hear: (news: News) => void, settle: (answer: Answer) => void}[]} */
    #asked = [];

    constructor() { this.#start(); }

    get isBusy() { return this.#asked.length > 0; }

    /** @param {Question} question @param {Files} files @param {(news: News) => void} [hear] @returns {Promise<Answer>} */
    ask(question, files, hear = () => {}) {
        return new Promise(settle => {
            this.#asked.push({hear, settle});
            this.#worker.then(worker => worker.postMessage({question, files}), () => {});
        });
    }

    /** @param {Answer} [answer] For all that was asked. */
    stop(answer = {isStopped: true}) {
        if (!this.isBusy) return;
        this.#worker.then(worker => worker.terminate(), () => {});
        this.#start();
        for (const {settle} of this.#asked.splice(0)) settle(answer);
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
                if (data.news) this.#asked[0].hear(data.news);
                if (data.answer) this.#asked.shift().settle(data.answer);
                if (data.crash) crash(data.crash);
            };
            return worker;
        });
        own.catch(error => crash(String(error)));
    }
}

// Checking goes on while a model runs.
const checker = new Engine();
const runner = new Engine();

/**
 * Asks the runner, with Stop and the progress bar on meanwhile.
 * @param {Question} question @param {Files} files @param {(news: News) => void} [hear]
 */
async function work(question, files, hear) {
    byId("stop").disabled = false;
    byId("progress").removeAttribute("value");
    const timer = setTimeout(() => { byId("progress").hidden = !runner.isBusy; }, 300);
    const answer = await runner.ask(question, files, hear);
    clearTimeout(timer);
    if (!runner.isBusy) byId("stop").disabled = byId("progress").hidden = true;
    return answer;
}
