export { VirtualClock } from "./virtual-clock.js";
export { analyze } from "./analysis/analyze.js";
export type { Analysis, DeadlineFailure, TaskTiming } from "./analysis/types.js";
