// The types of the data that report.cpp puts in the report, and of what the scripts share. Only tsc reads this file.

/** A mean, and the half-width of its 95% interval. */
type Estimate = [number | null, number | null];
type Box = [number, number, number, number];
type Step = [time: number, value: number];
type Pose = [time: number, x: number, y: number, activity: number];

interface Named { name: string; label: string; unit: string }
interface Kpi extends Named { estimate: Estimate; convergence: [number | null, number | null, number][] }
interface SweptKpi extends Named { estimates: Estimate[]; differences: Estimate[] }
interface Results { seed: string; replications: number; first: number; warnings: string[]; kpis: Kpi[] }
interface TextTable { title: string; rows: string[][] }

interface Sweep {
    factors: string[];
    points: string[][];
    replications: number[];
    warnings: string[][];
    kpis: SweptKpi[];
    failures: number;
    /** The point that the results and the recording are of. */
    shown: number;
}
/** The named designs at one combination of the varied values. `order` and `baseline` are points of the sweep. */
interface DesignGroup { title: string; order: number[]; baseline: number; rows: string[][]; answer: string }
interface Limit { kpi: string; value: number; atLeast: boolean }
interface Ranking { kpi: string; order: number[]; verdicts: string[]; limits: Limit[]; columns: string[]; answer: string; certainty: string }

interface Scene {
    width: number;
    height: number;
    pace: number;
    from: number;
    until: number;
    rows: [box: Box, label: string, tokens: [from: number, until: number, order: number, activity: number, label: string, remark: string][]][];
    shapes: [look: number, box: Box, label: string, colour: string][];
    gauges: [box: Box, label: string, shares: Step[]][];
    waves: [box: Box, label: string, unit: string, turns: Step[]][];
    sprites: Sprite[];
    remarks: string[];
}
/** `remark` is a position in the scene's remarks. */
type Sprite = [look: number, width: number, height: number, label: string, poses: Pose[], more: {colour?: string; text?: string; remark?: number; heading?: number}];
/** Something that the replay has drawn, in pixels, with its tooltip. */
interface Shown { box: Box; name?: string; words: string }
interface Calls { header: string[]; rows: (number | string | null)[][]; arrivals: number[] }
interface Series { name: string; unit: string; isRamp: boolean; averaged: boolean; steps: Step[] }
interface PlaceChart { name: string; pieces: [from: number, until: number, low: number, high: number, label: string][] }
interface Counts { bins: number[]; above: number; count: number; mean: number; p95: number }
interface Sample extends Counts { name: string; unit: string; low: number; width: number; measured?: Counts }
type ScatterPoint = [measured: number, simulated: number, label: string];
interface Scatter { name: string; unit: string; points: ScatterPoint[] }
interface Lane { name: string; spans: [from: number, until: number, activity: number, label: string][] }
interface Diagram { title: string; x: string; y: string; window: number; lines: {activity: number; label: string; points: Step[]}[] }
interface Recording {
    timeUnit: string;
    /** The date of time 0, in seconds since 1970 began. */
    start: number | null;
    warmup: number;
    end: number;
    endOfRun: number;
    remark: string;
    leftOut: string;
    calls: Calls;
    headline: string[];
    scene: Scene;
    series: Series[];
    samples: Sample[];
    lanes: Lane[];
    diagrams: Diagram[];
    placeCharts: PlaceChart[];
    scatters: Scatter[];
    tables: TextTable[];
}

/** `differences` are from the first variant, by KPI. */
interface Variant { name: string; results: Results; differences: Record<string, Estimate>; isShown: boolean }

interface ReportData {
    title: string;
    verdict: string;
    inputs: string;
    notices: string[];
    finding?: string;
    breakdowns: {whole: string; parts: string[]; heading: string}[];
    measured: [simulated: string, measured: string][];
    alternatives?: {groups: DesignGroup[]; remarks: string};
    results?: Results;
    recording?: Recording;
    sweep?: Sweep;
    ranking?: Ranking;
    variants: Variant[];
    summary: string[];
    tables: TextTable[];
}

/** Gives about `count` ticks, each with its text. */
type Axis = (low: number, high: number, count: number) => [number, string][];
interface Plot {
    toX(value: number): number;
    toY(value: number): number;
    fromX(pixel: number): number;
    clip(): void;
    left: number;
    right: number;
    top: number;
    bottom: number;
}
interface ZoomAxis { view: number[]; whole: number[]; valueAt(event: MouseEvent): number }
/** An axis of a chart shows its `view` at first, or else its `whole`. */
interface ChartAxis { whole: number[]; view?: number[]; ticks?: Axis; title?: string }
/** `item` is for the curve's `describe`, and `text` is written beside the point. Nulls are a gap. */
interface ChartPoint { x: number | null; y: number | null; item?: number; text?: string }
type Curve = import("chart.js").ChartDataset<"line" | "bar", ChartPoint[]> & {describe?: (point: ChartPoint) => string};
interface EstimateCurve { name: string; points: {x: number; estimate: Estimate; name: string}[] }
/** Missing if Hawser was built without Chart.js. */
declare var Chart: typeof import("chart.js").Chart | undefined;

interface Column { title: string; text(row: number): Node | string; key(row: number): number | string | null }
type Child = Node | string | false | null;
type Drawing = HTMLCanvasElement & {redraw(): void, plot?: Plot};
