// The types of the messages between page and engine (see ../src), and of the elements. Only tsc reads this file.

/// <reference types="codemirror/addon/edit/matchbrackets" />

type Child = Node | string | false | null | undefined;
type View = "run" | "study" | "step" | "compare";
type PaneName = "left" | "right";
type StorageName = "localStorage" | "sessionStorage";
type Files = Map<string, string | Uint8Array>;
type Pair = [string, string];

type TableKind = "unknown" | "calls" | "inland calls" | "tide" | "designs";
/** A table keeps its `bytes` until it is edited. A workbook has `parts`, and no text. */
interface ProjectFile { name: string; text?: string; bytes?: Uint8Array; parts?: string; table?: TableKind; unreadable?: string }
interface StudyForm {
    kind: "sweep" | "sensitivity" | "search";
    vary: Pair[];
    designs: string;
    baseline: string;
    goal: string;
    maximizes: boolean;
    limits: Pair[];
    tolerance: string;
}
/** The first file is the model or scenario. `fields` has the Parameters that differ from the text. */
interface Project { files: ProjectFile[]; fields: Record<string, string>; settings: Pair[]; study: StudyForm; replications: string; seed: string; example?: string }
interface StoredRecord { id: string; pane: PaneName; name: string; changed: number; isUsers: boolean }
interface OldText { name: string; text: string; isEdited?: boolean; shelved?: string }
interface Example { group: string; title: string; files: ProjectFile[]; prose?: string[]; output?: string }
interface MenuItem { group: string; key: string; title: string; open(): Promise<Project> }

interface Parameter { name: string; value: string }
/** Lines and columns count from 1; 0 is unknown. */
interface Message { kind: "error" | "warning"; words: string; file: string; line: number; column: number; width: number }
/** `start` is the date of time 0, in seconds since 1970 began. */
interface Dates { start: number; secondsPerUnit: number }
interface Checked { parameters: Parameter[]; messages: Message[]; dates?: Dates; replications?: number }
interface Move { kind: "start" | "stay" | "forward" | "back" | "time" | "difference" | "line"; to?: number }

interface ModelFile { file: string; settings: Pair[]; name?: string }
interface Plan { model: ModelFile; seed?: number; replications?: number }
interface KeptRun { json: string; inputs: string }
/** The stepper goes to `number`, and from there to the time or the line. */
interface StepTarget { replication?: number; number?: number; time?: number; line?: number; file?: string }
type StudyRequest = Omit<StudyForm, "vary" | "limits"> & {vary: string[]; limits: string[]};
/** Replications of one design, counted from 0. */
interface Job { settings: Pair[]; replications: number[] }
type EngineRequest =
    | {kind: "catalogue"}
    | {kind: "inspect"; file: string; isTable: boolean}
    | {kind: "check"; model: ModelFile}
    | {kind: "run"; kept?: KeptRun} & Plan
    | {kind: "calls"; file: string} & Plan
    | {kind: "step"; model: ModelFile; seed?: number} & StepTarget
    | {kind: "compare"; model: ModelFile; other: ModelFile; seed?: number}
    | {kind: "begin study"; study: StudyRequest} & Plan
    | {kind: "make runs"; model: ModelFile; seed?: number; job: Job}
    | {kind: "add runs"; job: Job; outcomes: string}
    | {kind: "continue study"};

interface RunResults { messages: Message[]; hasFigures: boolean; report: string; csv: string; json: string; isCut?: boolean; hasCalls?: boolean; inputs?: string }
interface Progress { output?: string; done?: number; total?: number; results?: RunResults }
interface EngineResponse {
    failure?: string;
    isStopped?: boolean;
    /** Another action has replaced the request. */
    isReplaced?: boolean;
    written?: Map<string, Uint8Array>;
    /** The errors of any request that failed, or the warnings of a check. */
    messages?: Message[];
    // catalogue
    names?: string[];
    examples?: ProjectFile[][];
    // inspect
    text?: string;
    table?: TableKind;
    unreadable?: string;
    // check
    parameters?: Parameter[];
    replications?: number;
    seed?: number;
    reading?: string;
    resolved?: string;
    dates?: Dates;
    // run, and the end of a study
    report?: string;
    // a study that needs runs, with its seed
    jobs?: Job[];
    // make runs
    outcomes?: string;
    kpis?: {name: string; label: string}[];
    // step
    step?: Step;
    isFound?: boolean;
    // compare
    agree?: boolean;
    verdict?: string;
    figures?: string;
    /** The line of each model, or null if that model writes no more. */
    difference?: {replication: number; lines: (Said | null)[]};
}

interface Said { time: number; words: string }
interface Some<Item> { first: Item[]; count: number }
/** The state of an adapter, beside its phase. */
interface Inside { variables: Some<string>; inbox: Some<string>; output: Some<string> }
/** A time or a capacity of null is forever. */
interface Step {
    number: number;
    now: number;
    isLast: boolean;
    error: string;
    said: Said[];
    saidCount: number;
    story: Some<{file: string; line: number; who: string; action: string; words: string}>;
    events: Some<{time: number | null; priority: number; name: string}>;
    processes: Some<{name: string; file: string; line: number; waitsFor: string; isTimed: boolean}>;
    conditions: Some<{name: string; file: string; line: number; holds: boolean}>;
    sets: Some<{name: string; elements: Some<string>}>;
    resources: Some<{name: string; capacity: number | null; inUse: number; holders: Some<string>; waiters: Some<string>}>;
    variables: Some<{owner: string; name: string; value: string}>;
    atomics: Some<{path: string; state: string; last: number; ta: number | null; input: string[]; justRan: string; inside?: Inside}>;
}

interface Emscripten {
    FS: {
        mkdir(path: string): void;
        chdir(path: string): void;
        readdir(path: string): string[];
        unlink(path: string): void;
        readFile(path: string): Uint8Array;
        writeFile(path: string, content: string | Uint8Array): void;
    };
    HEAPU8: Uint8Array;
    allocateUTF8(text: string): number;
    UTF8ToString(address: number): string;
    _hawser_request(address: number): number;
    _free(address: number): void;
}
declare function startEngine(options: {instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): object}): Promise<Emscripten>;

// JSZip's own types need those of Node.js.
interface ZipStream {
    on(event: "data", take: (piece: Uint8Array) => void): ZipStream;
    on(event: "error" | "end", take: () => void): ZipStream;
    pause(): void;
    resume(): void;
}
declare class JSZip {
    static loadAsync(bytes: Uint8Array): Promise<JSZip>;
    files: Record<string, {name: string; dir: boolean; internalStream(type: "uint8array"): ZipStream}>;
    comment: string | null;
    file(name: string, content: string | Uint8Array): void;
    generateAsync(options: {type: "uint8array"; compression: "DEFLATE"; comment: string}): Promise<Uint8Array>;
}

type Elements =
    & Record<"run" | "stop" | "new" | "open" | "save" | "share" | "help" | "smaller" | "larger" | "widen" | "first" | "back" | "forward" | "name-cancel" | `view-${View}`, HTMLButtonElement>
    & Record<"chooser" | "to-time" | "to-line" | "replications" | "seed" | "name", HTMLInputElement>
    & Record<"examples-data" | "worker-data" | "wasm-data", HTMLScriptElement>
    & Record<"link-box" | "help-box" | "name-box", HTMLDialogElement>
    & Record<"examples" | "other", HTMLSelectElement>
    & Record<"status" | "notice" | "lesson" | "expected" | "reading" | "kept" | "study-form" | "name-problem" | "state" | "verdict" | "invitation" | "outdated" | "problems" | "output" | "downloads", HTMLElement>
    & Record<PaneName | `${PaneName}-${"state" | "fields" | "column"}`, HTMLElement>
    & {study: HTMLDetailsElement; kpis: HTMLDataListElement; progress: HTMLProgressElement; report: HTMLIFrameElement; link: HTMLTextAreaElement};
