import { chunkBytesInUse, slotsInUse } from "downbeat/desktop";
import Timer from "timer";
import { memoryTrials } from "./memory.js";

// In bytes, with a slot as 32. The slot count settles only at the second collection.
memoryTrials(
  () => chunkBytesInUse(true) + slotsInUse(true) * 32,
  1024,
  (callback) => Timer.set(callback, 1),
);
