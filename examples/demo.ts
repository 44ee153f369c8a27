// One workload, served in two ways. `npm start` runs this on the simulator.
import { cout, format, ms, nextCycle, spawn, us, type Duration, type Operation } from "downbeat";
import { host } from "downbeat/host";

interface Job {
  name: string;
  period: Duration;
  /** How soon after each release the work must be done. */
  deadline: Duration;
  cost: Duration;
}

// Slow jobs were set up first, as they tend to be.
const workload: Job[] = [
  { name: "display", period: ms(40), deadline: ms(40), cost: us(2500) },
  { name: "radio", period: ms(50), deadline: ms(50), cost: us(2500) },
  { name: "storage", period: ms(100), deadline: ms(100), cost: us(2800) },
  { name: "sensor", period: ms(20), deadline: ms(10), cost: ms(2) },
  { name: "motor", period: ms(10), deadline: ms(4), cost: ms(1) },
];
const length = ms(2000);

/** Does a job at each of its releases, and counts by the clock how often it finished late. */
function* perform(job: Job, first: number): Operation<number> {
  let late = 0;
  for (let release = first; release < first + length; release += job.period) {
    host.busyWait(job.cost);
    if (host.clock.now() > release + job.deadline) late++;
    yield* nextCycle();
  }
  return late;
}

/** Runs the workload, telling the scheduler the deadlines that `urgency` gives. */
function* serve(urgency: (job: Job) => Duration): Operation<number[]> {
  const first = host.clock.now();
  const tasks = [];
  for (const job of workload) {
    const { name, period } = job;
    const options = { name, period, deadline: urgency(job), overrun: "catchUp" } as const;
    tasks.push(yield* spawn(() => perform(job, first), options));
  }
  const late: number[] = [];
  for (const task of tasks) late.push(yield* task);
  return late;
}

export default function* main(): Operation<void> {
  // With one deadline for all, whoever came due first runs first. That is the order of plain timers.
  const timers = yield* serve(() => length);
  const downbeat = yield* serve((job) => job.deadline);

  const row = "{:<9}{:>9}{:>10}{:>9}{:>16}{:>18}\n";
  const inMs = (time: number) => format("{} ms", time / 1000);
  cout.write(format("The same {} jobs, run twice for {} s.\n\n", workload.length, length / 1e6));
  cout.write(format(row, "job", "period", "deadline", "cost", "late, timers", "late, Downbeat"));
  workload.forEach(({ name, period, deadline, cost }, index) =>
    cout.write(format(row, name, inMs(period), inMs(deadline), inMs(cost), timers[index], downbeat[index])),
  );

  const sum = (counts: number[]) => counts.reduce((total, count) => total + count, 0);
  const all = sum(workload.map((job) => length / job.period));
  cout.write(
    format("\nFirst come, first served (plain timers): {} of {} deadlines missed\n", sum(timers), all),
  );
  cout.write(
    format("Earliest deadline first (Downbeat):      {} of {} deadlines missed\n", sum(downbeat), all),
  );
}
