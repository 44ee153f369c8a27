// The program behind the captures in ../captures. The hog's slice makes the control loop miss.
import { cout, Logger, ms, nextCycle, spawn } from "downbeat";
import { host } from "downbeat/host";

const log = new Logger("app");

function* control() {
  for (let cycle = 0; cycle < 8; cycle++) {
    host.busyWait(ms(2));
    if (cycle === 1) cout.write("half a line, ");
    if (cycle === 2) cout.write("then the rest\n");
    yield* nextCycle();
  }
}

function* hog() {
  log.warn("taking {} ms", 150);
  host.busyWait(ms(150));
}

export default function* main() {
  cout.write("started\n");
  yield* spawn(control, { name: "control", period: ms(100), deadline: ms(40), overrun: "catchUp" });
  yield* spawn(hog, { name: "Kühler <hog>", delay: ms(320) });
}
