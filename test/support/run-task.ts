import { Scheduler, type Operation } from "downbeat";
import { host } from "downbeat/host";

/** Runs `body` on Node's real clock, and gives its result. */
export async function runTask<T>(body: () => Operation<T>): Promise<T> {
  const scheduler = new Scheduler(host.clock);
  const task = scheduler.add(body);
  scheduler.start();
  try {
    return await task;
  } finally {
    scheduler.stop();
  }
}
