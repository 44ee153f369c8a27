import { current } from "../task/current.js";
import type { CheckedFormat, FormatValues } from "../text/check/format.js";
import { formatArguments } from "../text/format.js";
import { epoch, ruledRank } from "./env-levels.js";
import { logClock } from "./hooks.js";
import { levelNames, rankOf, type LogLevel } from "./levels.js";
import { writeRecord } from "./output.js";

/**
 * Writes named, levelled lines to `cerr`. Messages are formats, as for `format`. A call below the logger's
 * level formats nothing, and no call throws.
 *
 * @example
 * const log = new Logger("net");
 * log.info("opening {}:{}", address, port);
 */
export class Logger {
  readonly name: string;
  /** @internal The level's rank, plus the `epoch` in which it was set. */
  _limit: number;

  /** The level is "info" unless given, or set by `loadEnvLevels`. */
  constructor(name: string, level?: LogLevel) {
    this.name = "" + name;
    this._limit = epoch + ruledRank(this.name, level === undefined ? 2 : rankOf(level), 0);
  }

  /** The least severe level that is written. */
  get level(): LogLevel {
    return levelNames()[this._rank()];
  }

  set level(level: LogLevel) {
    this._limit = epoch + rankOf(level);
  }

  /** Logs the finest detail. */
  trace<F extends string, A extends unknown[]>(
    template: CheckedFormat<F, A>,
    ...values: FormatValues<F, A>
  ): void;
  trace(): void {
    if (this._limit < epoch + 1) this._log(0, formatArguments, arguments);
  }

  /** Logs what helps to find a fault. */
  debug<F extends string, A extends unknown[]>(
    template: CheckedFormat<F, A>,
    ...values: FormatValues<F, A>
  ): void;
  debug(): void {
    if (this._limit < epoch + 2) this._log(1, formatArguments, arguments);
  }

  /** Logs normal progress. */
  info<F extends string, A extends unknown[]>(
    template: CheckedFormat<F, A>,
    ...values: FormatValues<F, A>
  ): void;
  info(): void {
    if (this._limit < epoch + 3) this._log(2, formatArguments, arguments);
  }

  /** Logs something unexpected that the program can live with. */
  warn<F extends string, A extends unknown[]>(
    template: CheckedFormat<F, A>,
    ...values: FormatValues<F, A>
  ): void;
  warn(): void {
    if (this._limit < epoch + 4) this._log(3, formatArguments, arguments);
  }

  /** Logs a failure. */
  err<F extends string, A extends unknown[]>(
    template: CheckedFormat<F, A>,
    ...values: FormatValues<F, A>
  ): void;
  err(): void {
    if (this._limit < epoch + 5) this._log(4, formatArguments, arguments);
  }

  /** Logs a failure that the program cannot go on from. */
  critical<F extends string, A extends unknown[]>(
    template: CheckedFormat<F, A>,
    ...values: FormatValues<F, A>
  ): void;
  critical(): void {
    if (this._limit < epoch + 6) this._log(5, formatArguments, arguments);
  }

  private _rank(): number {
    if (epoch && this._limit < epoch)
      this._limit = epoch + ruledRank(this.name, this._limit % 8, this._limit);
    return this._limit - epoch;
  }

  /** @internal A build calls this directly, with a literal format turned into a `render` of its own. */
  _log(
    rank: number,
    render: (values: ArrayLike<unknown>, first: number) => string,
    values: ArrayLike<unknown>,
  ): void {
    if (rank < this._rank()) return;
    try {
      const time = current ? current._queue._scheduler.now() : logClock ? logClock.now() : 0;
      let message: string;
      try {
        message = render(values, 0);
      } catch (error) {
        message = "cannot format: " + error;
      }
      writeRecord(time, current && current.name, this.name, rank, message);
    } catch {
      // The console itself has failed, which leaves nowhere to say so.
    }
  }
}
