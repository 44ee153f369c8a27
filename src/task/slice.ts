// The hot loop. Calls are dear on both boards' engines, and Espruino pays even for code that it skips,
// so the usual slice is handled in place and everything else in `endSlice`.
import { current, setCurrent } from "./current.js";
import { close, fail, settle } from "./lifecycle.js";
import { SUSPENSION } from "./operation.js";
import { report } from "./report.js";
import { refuseYield } from "./routine.js";
import type { Scheduler } from "./scheduler.js";
import type { Task } from "./task.js";

/** A started scheduler hands control back to the engine after this many microseconds. */
const TURN = 4000;

/** Runs up to `count` slices, or fewer if the turn ends or the scheduler stops. False if it runs out of tasks. */
export function runSlices(scheduler: Scheduler, count: number): boolean {
  const clock = scheduler._clock;
  const waiting = scheduler._waiting;
  const running = scheduler._running;
  const outer = current;
  let now = clock.now();
  let task: Task | undefined;
  const limit = now + TURN;
  do {
    // Timers fire early, late and twice, so the clock decides who is ready.
    if ((task = waiting._first) && task._key <= now) scheduler._promote(now);
    if (!(task = running._first)) break;
    running._remove(task);
    const deadline = task._deadline;
    const start = (scheduler._time = now);
    let step: IteratorResult<unknown> | undefined;
    task._runs++;
    if (scheduler._logger) scheduler._log("resume", now, task);
    setCurrent(task);
    try {
      if (!task._doomed && (step = task._routine!.next(true)).value !== SUSPENSION && !step.done)
        refuseYield(task._routine!);
    } catch (error) {
      step = { done: true, value: error, _threw: true } as IteratorResult<unknown>;
    }
    now = clock.now();
    if (now - start > task._longest) task._longest = now - start;
    if (task._doomed || step!.done || now > deadline || scheduler._logger) {
      setCurrent(outer);
      endSlice(scheduler, task, step, deadline, now);
      // The callbacks took time, which is not the next task's.
      now = clock.now();
    } else if (now < task._key && task._key < Infinity) waiting._push(task);
    else scheduler._requeue(task, task._key, now);
  } while (--count && now < limit && scheduler._started);
  setCurrent(outer);
  return !!task;
}

function endSlice(
  scheduler: Scheduler,
  task: Task,
  step: (IteratorResult<unknown> & { _threw?: boolean }) | undefined,
  deadline: number,
  now: number,
): void {
  const missed = now > deadline && deadline !== task._missed;
  if (missed) {
    task._missed = deadline;
    task._misses = (task._misses || 0) + 1;
  }
  // The logger hears of these while the task is in no queue, so that it may still cancel or wake it.
  scheduler._promote(now);
  if (step?._threw) fail(task, step.value);
  if (task._doomed) close(task);
  else if (!step!.done) scheduler._enter(task, task._key, now);
  else {
    if (!task._ending) task._value = step!.value;
    settle(task);
  }
  try {
    if (missed) scheduler._onMiss?.(task, now - deadline);
  } catch (error) {
    report("onMiss", error);
  }
}
