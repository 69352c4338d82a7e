// Colours for PDL. It only guesses at words: the engine does all the reading.

/** @param {string} words */
const wordSet = words => new Set(words.toLowerCase().split(/\s+/));
const pdlKeywords = wordSet(`and or not of in is with where mod div if then else loop while until return for each to step exit when
    smallest largest Parameter KPI Plot Method Event Activity Process Main Section`);
const pdlWords = wordSet(`Advance Within Claim Preempt Release Holds Put Get Enter Leave Create Arrive Generate Start Interrupt Proceed
    Resume Cancel Finish Destroy Depart Schedule Send Receive Connect Adapt Sample Write Read CanRead Report Now Self True False
    None Forever SimElement Atomic Coupled Set Queue Resource Level Tally TimeWeighted Array Input Output Counter Number Text Boolean`);

CodeMirror.defineMode("pdl", () => ({
    token(stream) {
        if (stream.sol() && stream.match(/(Definition|Process|Model Control) Section|[\p{L}_][\p{L}\d_]*(\.(Process|TimeAdvance|Output|Internal|External|Confluent|Structure)\b|(?=(\.\w+)?(\(.*\))?: *(\(|Method|Event|Activity)))/iu)) return "def";
        if (stream.match(/(\/\/|#).*/)) return "comment";
        if (stream.match(/"[^"]*"?|'[^']*'?|“[^”]*”?/)) return "string";
        if (stream.match(/\d+\.?\d*(e[+-]?\d+)?/i)) return "number";
        if (!stream.match(/[\p{L}_][\p{L}\d_]*/u)) stream.next();
        const word = stream.current().toLowerCase();
        return pdlKeywords.has(word) ? "keyword" : pdlWords.has(word) ? "builtin" : null;
    },
}));
