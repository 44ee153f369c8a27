// Exercises the host's clock over the stand-in timer, and prints what it saw as JSON.
import { cout, ms } from "downbeat";
import { host } from "downbeat/host";
// @ts-expect-error: only the stand-in counts its callbacks.
import { fired } from "timer";

const { clock } = host;
const day = 86_400e6;

function sleep(span: number): Promise<{ late: number; callbacks: number }> {
  const [time, before] = [clock.now() + span, fired];
  return new Promise((done) =>
    clock.sleepUntil(time, () => done({ late: clock.now() - time, callbacks: fired - before })),
  );
}

const sleeps = [];
for (let count = 0; count < 200; count++) {
  // Each sleep begins at another point of the timers' tick.
  host.busyWait(ms((count * 0.137) % 1));
  sleeps.push(await sleep(1 + ((count * 7919) % 5000)));
}
const long = await sleep(100 * day);
const past = await sleep(-100 * day);

let replaced = 0;
clock.sleepUntil(clock.now() + 1000, () => replaced++);
clock.sleepUntil(Infinity, () => replaced++);
const afterInfinity = await sleep(3000);

const start = clock.now();
host.busyWait(ms(2.5));
cout.write(JSON.stringify({ sleeps, long, past, replaced, afterInfinity, busy: clock.now() - start }));
