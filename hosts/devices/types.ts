/** A GPIO number, or a name that the board knows, such as "LED1" on Espruino. */
export type Pin = number | string;

/** A digital output. It starts low. */
export interface Output {
  /** Drives the pin high or low. */
  write(high: boolean): void;
}
