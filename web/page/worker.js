// The web worker: copies files into the engine's memory, calls the engine, and returns the files that the model wrote.

/** @type {Promise<Emscripten>} */
let started;
/** @type {Files} */
let given = new Map();

/** @param {Emscripten} module @param {EngineRequest} request @param {Files} [files] */
function respond(module, request, files) {
    /** @param {string} folder */
    const namesIn = folder => module.FS.readdir(folder || ".").filter(name => ![".", "..", "other"].includes(name)).map(name => folder + name);
    for (const name of files ? [...namesIn(""), ...namesIn("other/")] : []) module.FS.unlink(name);
    for (const [name, content] of files ?? []) module.FS.writeFile(name, content);
    given = files ?? given;
    const text = module.allocateUTF8(JSON.stringify(request));
    const response = JSON.parse(module.UTF8ToString(module._hawser_request(text)));
    module._free(text);
    return {...response, written: new Map(namesIn("").filter(name => !given.has(name)).map(name => [name, module.FS.readFile(name)]))};
}

onmessage = async ({data}) => {
    if (data.module) {
        started = startEngine({instantiateWasm(imports, receive) {
            receive(new WebAssembly.Instance(data.module, imports));
            return {};
        }}).then(module => {
            for (const folder of ["/models", "/models/other"]) module.FS.mkdir(folder);
            module.FS.chdir("/models");
            return module;
        });
        return;
    }
    try {
        const module = await started;
        postMessage({response: respond(module, data.request, data.files), memory: module.HEAPU8.length});
    } catch (error) {
        postMessage({crash: String(error)});
    }
};
