import { memoryTrials } from "./memory.js";

// In blocks.
memoryTrials(
  () => process.memory().usage,
  32,
  (callback) => setTimeout(callback, 1),
);
