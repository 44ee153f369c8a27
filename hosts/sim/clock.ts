import { VirtualClock } from "./virtual-clock.js";

/** The simulated host's clock. */
export const clock = /* @__PURE__ */ new VirtualClock();
