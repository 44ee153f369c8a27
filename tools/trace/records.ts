import { checkDigits } from "../../src/trace/capture.js";

/** A line of the capture format whose check digits agree. */
export interface CaptureRecord {
  kind: string;
  /** Counts from 0 at each boot. */
  sequence: number;
  time: number;
  /** The fields after the time. */
  fields: number[];
  name: string;
  /** How many characters it took up. */
  length: number;
}

/** The start of a record of any version. */
export const MARKER = /~D(\d+)[A-Z]/;

const RECORD = /^~D1([A-Z])(-?[0-9a-z]{1,11}(?:,-?[0-9a-z]{1,11})+)(?::(.*))?\*([0-9a-z]{3})/s;

/** How many fields each kind has after the time. Later releases may add more, and more kinds. */
const FIELDS: Record<string, number> = { T: 2, S: 6, E: 2 };

/** Reads the record that `text` starts with, unless it is damaged. */
export function parseRecord(text: string): CaptureRecord | undefined {
  const [whole, kind, digits, name = "", check] = RECORD.exec(text) ?? [];
  if (!whole) return undefined;
  const numbers = digits.split(",").map((field) => parseInt(field, 36));
  const [sequence, time, ...fields] = numbers;
  if (check !== checkDigits(kind, numbers, name) || fields.length < (FIELDS[kind] ?? 0)) return undefined;
  return { kind, sequence, time, fields, name, length: whole.length };
}
