// Syntax highlighting for PDL. It looks at single words only; the engine does the parsing.

/** @param {string} words */
const wordSet = words => new Set(words.toLowerCase().split(/\s+/));
const pdlKeywords = wordSet(`and or not of in is with where mod div if then else loop while until return for each to step exit when
    smallest largest Parameter KPI Plot Method Event Activity Process Main Section`);
let pdlBuiltins = wordSet("SimElement Atomic Coupled");

/** @param {string[]} names Those of the engine's registry. @param {CodeMirror.Editor[]} editors */
function addBuiltins(names, editors) {
    pdlBuiltins = wordSet([...pdlBuiltins, ...names].join(" "));
    for (const editor of editors) editor.setOption("mode", editor.getOption("mode"));
}

CodeMirror.defineMode("pdl", () => ({
    token(stream) {
        if (stream.sol() && stream.match(/(Definition|Process|Model Control) Section|[\p{L}_][\p{L}\d_]*(\.(Process|TimeAdvance|Output|Internal|External|Confluent|Structure)\b|(?=(\.\w+)?(\(.*\))?: *(\(|Method|Event|Activity)))/iu)) return "def";
        if (stream.sol() && stream.match(/\s*Use(?=\s*["'“]|\s+Port\b)/i)) return "keyword";
        if (stream.match(/Run\.(WarmUp|Length|TimeUnit|Title|Start)\b/i)) return "builtin";
        if (stream.match(/(\/\/|#).*/)) return "comment";
        if (stream.match(/"[^"]*"?|'[^']*'?|“[^”]*”?/)) return "string";
        if (stream.match(/\d+\.?\d*(e[+-]?\d+)?/i)) return "number";
        if (!stream.match(/[\p{L}_][\p{L}\d_]*/u)) stream.next();
        const word = stream.current().toLowerCase();
        return pdlKeywords.has(word) ? "keyword" : pdlBuiltins.has(word) ? "builtin" : null;
    },
}));
