import { checkBound } from "../bound.js";
import { failure } from "../error.js";
import type { Clock } from "../time/clock.js";
import { taskError } from "./current.js";
import type { SchedulerLogger } from "./events.js";
import { toRoutine, type Operation } from "./operation.js";
import { badOption, checkDuration, type TaskOptions } from "./options.js";
import { TaskQueue } from "./queue.js";
import { report } from "./report.js";
import { append, ring } from "./ring.js";
import { runSlices } from "./slice.js";
import { Task, type TaskState } from "./task.js";

/** A scheduler's bound and its callbacks. What a callback throws is printed on `cerr`. */
export interface SchedulerOptions {
  /** The most tasks at once. The default is 65,536; nothing is allocated ahead. */
  capacity?: number;
  /** Receives the scheduler's events. One that throws is removed. */
  logger?: SchedulerLogger;
  /** Receives each error that no waiter does. The default prints it on `cerr`. */
  onError?: (error: unknown, task: Task) => void;
  /** Called once for each missed deadline, with the microseconds by which the slice was late. */
  onMiss?: (task: Task, lateness: number) => void;
}

/** A started scheduler hands control back to the engine after this many slices, even if time stands still. */
const TURN_SLICES = 4096;

/**
 * Runs tasks one slice at a time, earliest deadline first.
 *
 * @example
 * const scheduler = new Scheduler(host.clock);
 * scheduler.add(blink, { period: ms(500), deadline: ms(5) });
 * scheduler.start();
 */
export class Scheduler {
  /** @internal When the latest slice began. */
  _time = 0;
  /** @internal */
  _logger: SchedulerLogger | undefined;
  /** @internal */
  readonly _waiting = new TaskQueue(this);
  /** @internal */
  readonly _running = new TaskQueue(this);
  /** @internal */
  readonly _awaiting = new TaskQueue(this);
  /** @internal */
  readonly _clock: Clock;
  /** @internal Nonzero while the queues are being changed, which is when user code runs. */
  _busy = 0;
  /** @internal */
  _started = false;
  /** @internal Turns owed to the clock, counting the one in progress. */
  private _turns = 0;
  /** @internal */
  _size = 0;
  /** @internal */
  private _nextId = 0;
  /** @internal */
  private readonly _capacity: number;
  /** @internal */
  readonly _onError: SchedulerOptions["onError"];
  /** @internal */
  readonly _onMiss: SchedulerOptions["onMiss"];
  /** @internal */
  private readonly _onWake = (): void => {
    // A clock may wake us from inside sleepUntil. That turn waits for this loop, so the stack stays flat.
    if (this._busy || this._turns++) return;
    for (; this._started && this._turns; this._turns--) {
      this._busy++;
      runSlices(this, TURN_SLICES);
      this._changed();
    }
    this._turns = 0;
  };

  constructor(clock: Clock, options: SchedulerOptions = {}) {
    this._clock = clock;
    this._capacity = checkBound("capacity", options.capacity ?? 65536);
    this._logger = options.logger;
    this._onError = options.onError;
    this._onMiss = options.onMiss;
  }

  /** Adds a task with no parent. On a full scheduler or a bad option it throws and changes nothing. */
  add<T>(body: () => Operation<T>, options?: TaskOptions): Task<T> {
    if (!this._clock?.now) throw failure("bad-argument", "new Scheduler needs a clock, such as host.clock");
    return this._add(body, options);
  }

  /** Resumes the ready task with the earliest deadline (true), or asks the clock to sleep (false). */
  spin(): boolean {
    if (this._busy) throw failure("misuse", "spin() was called from a task or a callback: return first");
    this._busy++;
    const ran = runSlices(this, 1);
    this._changed();
    if (!ran && !this._started) this._sleep();
    return ran;
  }

  /** Spins from the host's event loop until `stop`. An idle scheduler holds one timer at most. */
  start(): void {
    if (!this._clock.sleepUntil) throw failure("misuse", "the clock has no sleepUntil: use spin()");
    this._start();
  }

  /** Stops spinning once the current slice ends. The tasks stay, and `start` continues them. */
  stop(): void {
    this._started = false;
    this._clock.sleepUntil?.(Infinity, this._onWake);
  }

  /** The clock's time, in microseconds. */
  now(): number {
    return this._clock.now();
  }

  /** The most tasks that it can hold. */
  capacity(): number {
    return this._capacity;
  }

  /** The same as `capacity`. */
  maxSize(): number {
    return this._capacity;
  }

  /** How many tasks have not ended. */
  size(): number {
    return this._size;
  }

  /** How many more tasks it can take. */
  reserve(): number {
    return this._capacity - this._size;
  }

  /** How many tasks wait for a time. */
  nWaiting(): number {
    return this._waiting._size;
  }

  /** How many tasks are ready, counting the one being run. */
  nRunning(): number {
    return this._size - this._waiting._size - this._awaiting._size;
  }

  /** How many tasks wait only for an event. */
  nAwaiting(): number {
    return this._awaiting._size;
  }

  /** True if no task is ready. */
  isWaiting(): boolean {
    return !this.nRunning();
  }

  /** True if a task is ready. */
  isBusy(): boolean {
    return !!this.nRunning();
  }

  /** True if it holds no task. */
  isEmpty(): boolean {
    return !this._size;
  }

  /** True if `add` would throw for lack of room. */
  isFull(): boolean {
    return this._size >= this._capacity;
  }

  /** True if every task has ended. */
  isDone(): boolean {
    return !this._size;
  }

  /** @internal */
  _add<T>(body: () => Operation<T>, options: TaskOptions = {}, parent?: Task): Task<T> {
    const name = options.name ?? "task" + this._nextId;
    const period = options.period;
    const overrun = options.overrun ?? "skip";
    if (period !== undefined) checkDuration(name, "period", period, 1);
    const relative = checkDuration(name, "deadline", options.deadline ?? period ?? Infinity, 0);
    const delay = options.delay === undefined ? 0 : checkDuration(name, "delay", options.delay, 0);
    if (overrun !== "skip" && overrun !== "catchUp")
      throw badOption(name, "overrun", overrun, '"skip" or "catchUp"');
    if (this._size >= this._capacity)
      throw taskError(name, "overflow", "finds the scheduler full: raise its capacity");
    const routine = typeof body === "function" && toRoutine(body());
    if (!routine) throw taskError(name, "bad-argument", "needs a function*, not async or a call");

    const now = this.now();
    const task = new Task(this._nextId++, name, routine, now + delay, relative);
    if (period) task._period = period;
    if (overrun !== "skip") task._catchUp = true;
    this._busy++;
    this._size++;
    if (parent) append((parent._children ??= ring({ _parent: parent })), task);
    this._requeue(task, task._ready, now);
    this._changed();
    return task;
  }

  /** @internal `start`, for a clock that is known to sleep. */
  _start(): void {
    this._started = true;
    this._busy++;
    this._changed();
  }

  /** @internal Follows `_busy++` and a change: sets the timer for it, unless a turn in progress will. */
  _changed(): void {
    if (!--this._busy && this._started) this._sleep();
  }

  /** @internal `_enter`, after the tasks that have come due, since they arrived first. */
  _requeue(task: Task, time: number, now: number): void {
    this._promote(now);
    this._enter(task, time, now);
  }

  /** @internal Puts a task that is in no queue into the one for `time`. */
  _enter(task: Task, time: number, now: number): void {
    const from = this._logger && task._queue && task.state;
    if (time <= now) {
      task._ready = time;
      task._key = task._inherited! < task._deadline ? task._inherited! : task._deadline;
      this._running._push(task);
    } else ((task._key = time) < Infinity ? this._waiting : this._awaiting)._push(task);
    if (this._logger) this._log(from ? "move" : "add", now, task, from, task.state);
  }

  /** @internal Makes every task that is due ready. */
  _promote(now: number): void {
    for (let task; (task = this._waiting._first) && task._key <= now;) {
      this._waiting._remove(task);
      this._enter(task, task._key, now);
    }
  }

  /** @internal */
  _log(event: keyof SchedulerLogger, time: number, subject: Task | number, from?: TaskState, to?: TaskState) {
    const logger = this._logger as Record<string, ((...event: unknown[]) => void) | undefined> | undefined;
    this._busy++;
    try {
      if (logger && logger[event]) logger[event](time, subject, from, to);
    } catch (error) {
      this._logger = undefined;
      report("logger", error);
    }
    this._busy--;
  }

  /** @internal */
  private _sleep(): void {
    if (this._logger && !this._running._first)
      this._log("sleep", this.now(), this._waiting._first?._key ?? Infinity);
    const next = this._waiting._first;
    this._clock.sleepUntil?.(this._running._first ? this.now() : next ? next._key : Infinity, this._onWake);
  }
}
