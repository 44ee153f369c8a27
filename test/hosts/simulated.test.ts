import { ms, Scheduler, sleep } from "downbeat";
import { host } from "downbeat/host";
import { simulate, VirtualClock } from "downbeat/sim";
import { expect, test } from "vitest";

test.each([
  ["output", 2],
  ["input", 4],
  ["uart", undefined],
  ["busyWait", ms(1)],
])("simulate refuses Node's host.%s, and names the cure", async (member, argument) => {
  const run = simulate(function* () {
    yield* sleep(ms(1));
    host[member](argument);
  });
  await expect(run).rejects.toMatchObject({
    code: "misuse",
    message: expect.stringMatching(new RegExp(`host\\.${member} is Node's.*vi\\.mock`)),
  });
});

test("another scheduler's task may use Node's host meanwhile", async () => {
  const other = new Scheduler(new VirtualClock());
  const task = other.add(function* () {
    yield* sleep(ms(0));
    host.output(2).close();
  });
  await simulate(function* () {
    yield* sleep(ms(1));
    while (other.spin());
  });
  expect(task.state).toBe("done");
});
