import type { Duration } from "../../src/time/duration.js";

/** A GPIO number, or on Espruino a name that the board knows, such as "LED1" or "B6". */
export type Pin = number | string;

/** A digital output. It starts low. */
export interface Output {
  /** Drives the pin high or low. */
  write(high: boolean): void;
  /** Frees the pin. */
  close(): void;
}

/** Which way a pin's resistor pulls. */
export type Pull = "up" | "down";

/** A change of level. */
export type Edge = "rising" | "falling" | "both";

/** How `host.input` sets up a pin. */
export interface InputOptions {
  /** The pin floats unless this is set. */
  pull?: Pull;
  /** How long a new level must last before it counts. 0 unless set. */
  debounce?: Duration;
}

/** How `host.uart` sets up a port. Frames have 8 data bits, no parity and 1 stop bit. */
export interface UartOptions {
  /** Which UART, counted from 0; 1 unless set. On Espruino, 0 is `Serial1`. */
  port?: number;
  /** Bits a second; 115,200 unless set. */
  baud?: number;
  /** Boards only: the pin that transmits. */
  tx?: Pin;
  /** Boards only: the pin that receives. */
  rx?: Pin;
  /** Desktops only: the serial device. Without it, nothing is attached to the port. */
  path?: string;
  /** How many bytes may wait to be sent; 1,024 unless set. */
  outputSize?: number;
  /** How many bytes may wait to be read; 1,024 unless set. */
  inputSize?: number;
}
