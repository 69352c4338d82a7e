// The web worker: copies files into the engine's memory, calls the engine, and returns the files that the model wrote.

/** @type {Promise<Emscripten>} */
let started;

/** @param {Emscripten} module @param {EngineRequest} request @param {Files} files */
function respond(module, request, files) {
    const names = () => module.FS.readdir(".").filter(name => name !== "." && name !== "..");
    for (const name of names()) module.FS.unlink(name);
    for (const [name, content] of files) module.FS.writeFile(name, content);
    const text = module.allocateUTF8(JSON.stringify(request));
    const given = JSON.parse(module.UTF8ToString(module._hawser_request(text)));
    module._free(text);
    return {...given, written: new Map(names().filter(name => !files.has(name)).map(name => [name, module.FS.readFile(name)]))};
}

onmessage = async ({data}) => {
    if (data.wasm) {
        started = startEngine({wasmBinary: data.wasm, locateFile: () => "engine.wasm"}).then(module => {
            module.FS.mkdir("/models");
            module.FS.chdir("/models");
            return module;
        });
        return;
    }
    try {
        postMessage({response: respond(await started, data.request, data.files)});
    } catch (error) {
        postMessage({crash: String(error)});
    }
};
