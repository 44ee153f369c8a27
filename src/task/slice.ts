import { current, setCurrent } from "./current.js";
import { close, fail, settle } from "./lifecycle.js";
import { report } from "./report.js";
import { advance } from "./routine.js";
import type { Scheduler } from "./scheduler.js";
import type { Task } from "./task.js";

type Counted = Task & { runs: number; longestSlice: number };

/** Runs a task that has just left the running queue up to its next wait, and queues it again. */
export function runSlice(scheduler: Scheduler, task: Counted): void {
  const start = scheduler._time;
  const deadline = task._deadline;
  const outer = current;
  let step, error;
  task.runs++;
  if (scheduler._logger) scheduler._log("resume", start, task);
  setCurrent(task);
  try {
    if (!task._doomed) step = advance(task._routine!);
  } catch (thrown) {
    error = [thrown];
  }
  setCurrent(outer);

  const end = (scheduler._time = scheduler._clock.now());
  if (end - start > task.longestSlice) task.longestSlice = end - start;
  const missed = end > deadline && deadline !== task._missed;
  if (missed) {
    task._missed = deadline;
    task._misses = (task._misses || 0) + 1;
  }
  // Tasks that came due during the slice arrived before this one comes back.
  if (task._key <= end) scheduler._promote(end);

  if (error) fail(task, error[0]);
  if (task._doomed) close(task);
  else if (step && !step.done) {
    scheduler._enter(task, task._key, end);
    if (!missed && !scheduler._logger) return;
  } else {
    if (!task._outcome) {
      task._outcome = "done";
      task._value = step!.value;
    }
    settle(task);
  }

  try {
    if (missed) scheduler._onMiss?.(task, end - deadline);
  } catch (thrown) {
    report("onMiss", thrown);
  }
  // The callbacks took time, which is not the next task's.
  scheduler._time = scheduler.now();
}
