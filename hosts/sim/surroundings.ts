// The parts of the simulated host that a run may replace.
import { FdStream } from "../node/fd-stream.js";
import { setting } from "../node/setting.js";
import { Relay } from "./relay.js";

function relayTo(descriptor: number): Relay {
  const stream = new FdStream(descriptor);
  return new Relay((text) => stream.write(text), stream.colour);
}

export const stdout = /* @__PURE__ */ relayTo(1);
export const stderr = /* @__PURE__ */ relayTo(2);
export const settings = { read: setting };
