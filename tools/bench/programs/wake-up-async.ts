import type { Engine } from "./engine.js";
import { compareWakeUps, type WakeUpPlan } from "./wake-up.js";

export function run(engine: Engine, plan: WakeUpPlan): void {
  const { after } = engine;
  const sleep = (milliseconds: number) => new Promise<void>((resolve) => after(resolve, milliseconds));
  compareWakeUps(engine, plan, async (work, delay, period) => {
    await sleep(delay);
    while (work()) await sleep(period);
  });
}
