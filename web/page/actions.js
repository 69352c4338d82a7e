// The queue of the user's actions, which run one at a time, and Stop.

let queue = Promise.resolve();
/** Starting a new generation drops the pending actions. */
let generation = 0;

/** @param {(isStale: () => boolean) => Promise<void>} action @param {{isKept?: boolean}} [options] Nothing drops an action that `isKept`. */
function enqueue(action, {isKept = false} = {}) {
    const own = generation;
    const isStale = () => own !== generation;
    document.body.dataset.state = "busy";
    byId("stop").disabled = false;
    const timer = setTimeout(() => { byId("progress").hidden = false; }, 300);
    const done = queue = queue.then(() => isStale() && !isKept ? undefined : action(isStale)).catch(error => setStatus(error.message)).then(() => {
        clearTimeout(timer);
        byId("progress").removeAttribute("value");
        if (queue !== done) return;
        document.body.dataset.state = "ready";
        if (document.activeElement === byId("stop")) byId("run").focus();
        byId("stop").disabled = byId("progress").hidden = true;
    });
}

/** @param {EngineResponse} [response] What the running action is told. */
function dropActions(response = {isStopped: true, isReplaced: true}) {
    ++generation;
    for (const engine of [runner, ...helpers]) engine.stop(response);
}

function stopActions() {
    dropActions({isStopped: true});
    if (checker.hasOnly("check")) checker.stop();
    setStatus("Stopped.");
}
