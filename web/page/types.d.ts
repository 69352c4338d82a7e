// The types of the messages between page and engine (see ../src), and of the elements. Only tsc reads this file.

/// <reference types="codemirror/addon/edit/matchbrackets" />

type Child = Node | string | false | null | undefined;
type View = "run" | "step" | "compare";
type Side = "inbound" | "outbound";
type StorageName = "localStorage" | "sessionStorage";
type Files = Map<string, string | Uint8Array>;

interface ModelText { name: string; text: string; isEdited?: boolean; shelved?: string }
interface Example extends ModelText { group: string; title: string; prose: string[] }
interface Parameter { name: string; value: string }
/** Lines and columns count from 1; 0 is unknown. */
interface Message { kind: "error" | "warning"; words: string; line: number; column: number; width: number }
interface Move { kind: "start" | "stay" | "forward" | "back" | "time" | "line"; to?: number }

interface ModelFile { file: string; settings: Record<string, string> }
type EngineRequest =
    | {kind: "check"; model: ModelFile}
    | {kind: "builtins"}
    | {kind: "decode"; file: string}
    | {kind: "run"; model: ModelFile; seed?: number; replications?: number}
    | {kind: "step"; model: ModelFile; seed?: number; replication?: number; number?: number; time?: number; line?: number}
    | {kind: "compare"; model: ModelFile; other: ModelFile; seed?: number};

interface RunResults { warnings: Message[]; isCut: boolean; report: string; csv: string; json: string }
interface Progress { output?: string; done?: number; total?: number; results?: RunResults }
interface EngineResponse {
    failure?: string;
    isStopped?: boolean;
    /** Another action has replaced the request. */
    isReplaced?: boolean;
    written?: Map<string, Uint8Array>;
    /** The errors of any request that failed, or the warnings of a check. */
    messages?: Message[];
    // check
    hasParameters?: boolean;
    parameters?: Parameter[];
    replications?: number;
    seed?: number;
    reading?: string;
    // builtins
    names?: string[];
    // decode
    text?: string;
    // run
    report?: string;
    // step
    step?: Step;
    isFound?: boolean;
    // compare
    agree?: boolean;
    verdict?: string;
    table?: string;
    difference?: {replication: number; line: number; time: number};
}

interface Some<Item> { first: Item[]; count: number }
/** The state of an adapter, beside its phase. */
interface Inside { variables: Some<string>; inbox: Some<string>; output: Some<string> }
/** A time or a capacity of null is forever. */
interface Step {
    number: number;
    now: number;
    isLast: boolean;
    error: string;
    said: {time: number; words: string}[];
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
    allocateUTF8(text: string): number;
    UTF8ToString(address: number): string;
    _hawser_request(address: number): number;
    _free(address: number): void;
}
declare function startEngine(options: {wasmBinary: ArrayBuffer; locateFile(): string}): Promise<Emscripten>;

type Elements =
    & Record<"run" | "stop" | "open" | "save" | "share" | "help" | "smaller" | "larger" | "first" | "back" | "forward" | `view-${View}`, HTMLButtonElement>
    & Record<"chooser" | "to-time" | "to-line" | "replications" | "seed", HTMLInputElement>
    & Record<"examples-data" | "worker-data" | "wasm-data", HTMLScriptElement>
    & Record<"link-box" | "help-box", HTMLDialogElement>
    & Record<"status" | "fields" | "lesson" | "left" | "right" | "state" | "left-state" | "right-state" | "verdict" | "invitation" | "outdated" | "problems" | "output" | "downloads", HTMLElement>
    & {examples: HTMLSelectElement; progress: HTMLProgressElement; report: HTMLIFrameElement; link: HTMLTextAreaElement};
