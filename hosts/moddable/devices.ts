export type { Output, Pin } from "../devices/types.js";
