// Faults that Espruino's users have met.
import { format } from "downbeat";
import { opaque, show } from "./show.js";

// Espruino issue 2338: `finally` was skipped after a jump.
const log: string[] = [];
function jumps(): string {
  for (const way of opaque(["continue", "break"])) {
    try {
      if (way === "continue") continue;
      break;
    } finally {
      log.push(way);
    }
  }
  try {
    return "returned";
  } finally {
    log.push("return");
  }
}
show("finally", jumps(), log);

// Espruino issue 2157: `toFixed` gave wrong text for very small numbers.
const small = opaque([1e-7, 4.9e-7, 5.1e-7, -1.5e-10, 1e-300]);
show(
  "toFixed",
  small.map((value) => value.toFixed(6)),
  small.map((value) => format("{:.8f}", value)),
);
