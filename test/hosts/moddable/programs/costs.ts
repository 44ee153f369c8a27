// Prints what sleeping costs the host: CPU time over an idle half second, and garbage over 200 wake-ups.
import { cout } from "downbeat";
import { chunkBytesInUse, cpuTime, slotsInUse } from "downbeat/desktop";
import { host } from "downbeat/host";

const { clock } = host;
let [left, cpu, slots, chunkBytes] = [200, cpuTime(), 0, 0];

function cycle(): void {
  if (left-- > 0) return clock.sleepUntil(clock.now() + 300, cycle);
  slots = slotsInUse(false) - slots;
  chunkBytes = chunkBytesInUse(false) - chunkBytes;
  cout.write(JSON.stringify({ cpu, slots, chunkBytes }));
}

clock.sleepUntil(clock.now() + 500_000, () => {
  cpu = cpuTime() - cpu;
  chunkBytes = chunkBytesInUse(true);
  slots = slotsInUse(true);
  cycle();
});
