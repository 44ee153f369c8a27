// The rest of the simulator needs Node.
export { VirtualClock } from "./virtual-clock.js";
