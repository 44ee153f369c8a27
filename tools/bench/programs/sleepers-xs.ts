import { record } from "./engine.js";
import { liveChunkBytes, liveSlots } from "./engines/xs.js";
import { weighSleepers } from "./sleepers.js";

export function run(): void {
  weighSleepers(liveSlots, record);
  weighSleepers(liveChunkBytes, (kind, bytes) => record(`${kind} chunks`, bytes));
}
