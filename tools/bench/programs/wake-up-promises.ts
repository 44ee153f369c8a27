import type { Engine } from "./engine.js";
import { loadPeers } from "./engines/espruino.js";
import { compareWakeUps, type Loop, type WakeUpPlan } from "./wake-up.js";

export function run(engine: Engine, plan: WakeUpPlan & { peers: string }): void {
  compareWakeUps(engine, plan, loadPeers<{ promiseLoop: Loop }>(plan.peers).promiseLoop);
}
