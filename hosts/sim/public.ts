export { analyze } from "./analysis/analyze.js";
export type { Analysis, DeadlineFailure, TaskTiming } from "./analysis/types.js";
export { host } from "./index.js";
export type { TaskStats } from "./record/row.js";
export { simulate } from "./run/simulate.js";
export type { SimulateOptions, Simulation } from "./run/simulation.js";
export { VirtualClock } from "./virtual-clock.js";
