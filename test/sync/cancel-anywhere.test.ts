import {
  all,
  AnyPublisher,
  AsyncQueue,
  attempt,
  BaseConnector,
  Buffer,
  CollectorFn,
  defer,
  Filter,
  generate,
  Mutex,
  race,
  Scheduler,
  Signal,
  sleep,
  spawn,
  Timeout,
  Transformer,
  withTimeout,
  yieldNow,
} from "downbeat";
import { VirtualClock } from "downbeat/sim";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isOccupied } from "../../src/task/ring.js";

/**
 * Runs a scene once for each of its tasks and each of its slices, cancelling that task after that slice.
 * `scene(scheduler)` gives the tasks, and a `check` for when all is over.
 */
function cancelAnywhere(scene) {
  for (let victim = 0, victims = 1; victim < victims; victim++) {
    for (let point = 0, reached = true; reached; point++) {
      const errors = [];
      const clock = new VirtualClock();
      const scheduler = new Scheduler(clock, { onError: (error) => errors.push(error) });
      const { tasks, check } = scene(scheduler);
      const live = () => scheduler.nRunning() + scheduler.nWaiting();
      victims = tasks.length;
      for (let slices = 0; slices < point && live();) if (scheduler.spin()) slices++;
      reached = live() > 0;
      tasks[victim].cancel();
      while (live()) scheduler.spin();
      if (errors.length) throw errors[0];
      expect(scheduler.size()).toBe(0);
      // Every timeout here is far off, so a timer that was left behind would show in the clock.
      expect(clock.now()).toBeLessThan(1e6);
      check();
    }
  }
}

const options = fc.record({ delay: fc.nat(3), deadline: fc.constantFrom(2, 5, Infinity) });
const pause = fc.nat(3);
const ways = {
  plain: (operation) => operation,
  timed: (operation) => withTimeout(1e7, operation),
  raced: (operation) => race([new Signal().wait(), operation]),
  nested: (operation) => withTimeout(1e7, race([sleep(2e7), operation])),
};
const actor = fc.record({
  options,
  pause,
  way: fc.constantFrom(...Object.keys(ways)),
  impatient: fc.boolean(),
});
const actors = fc.array(actor, { minLength: 1, maxLength: 3 });

/** Runs an operation in the actor's way. An impatient actor first gives it a microsecond, three times. */
function* perform({ way, impatient }, make) {
  for (let tries = impatient ? 3 : 0; tries--;) {
    const result = yield* attempt(withTimeout(1, make()));
    if (result.ok) return result.value;
    if (result.error.code !== "timeout") throw result.error;
  }
  return yield* ways[way](make());
}

test("queues lose and repeat no item, and keep no waiter", () => {
  fc.assert(
    fc.property(actors, actors, fc.integer({ min: 1, max: 3 }), (senders, receivers, capacity) =>
      cancelAnywhere((scheduler) => {
        const queues = [new AsyncQueue(capacity), new AsyncQueue(capacity)];
        const sent = [];
        const received = [];
        const send = (sender, index) =>
          function* () {
            for (let item = index * 10; item < index * 10 + 3; item++) {
              yield* perform(sender, () => queues[item % 2].push(item));
              sent.push(item);
              yield* sleep(sender.pause);
            }
          };
        const receive = (receiver) =>
          function* () {
            for (;;) {
              received.push(yield* perform(receiver, () => race(queues.map((queue) => queue.pop()))));
              yield* sleep(receiver.pause);
            }
          };
        // The far timeouts would keep the scene going, so it is ended well before them.
        const tasks = [
          ...senders.map((sender, index) => scheduler.add(send(sender, index), sender.options)),
          ...receivers.map((receiver) => scheduler.add(receive(receiver), receiver.options)),
        ];
        scheduler.add(function* () {
          yield* sleep(500);
          tasks.forEach((task) => task.cancel());
          for (const queue of queues) while (queue.size) received.push(yield* queue.pop());
        });
        return {
          tasks,
          check() {
            expect(received.sort()).toEqual(sent.sort());
            for (const { _items, _room } of queues)
              expect([
                _items._free,
                _room._free,
                isOccupied(_items._line()),
                isOccupied(_room._line()),
              ]).toEqual([0, capacity, false, false]);
          },
        };
      }),
    ),
    { seed: 3, numRuns: 25 },
  );
});

test("a mutex has one holder at a time, serves everyone, and ends free", () => {
  fc.assert(
    fc.property(actors, actors, (some, more) =>
      cancelAnywhere((scheduler) => {
        const mutex = new Mutex();
        let inside = 0;
        const tasks = [...some, ...more].map((user) =>
          scheduler.add(function* () {
            yield* perform(user, () => mutex.lock());
            try {
              expect(++inside).toBe(1);
              yield* user.pause ? sleep(user.pause) : yieldNow();
            } finally {
              inside--;
              mutex.unlock();
            }
          }, user.options),
        );
        return {
          tasks,
          check() {
            expect(tasks.filter((task) => task.state !== "done").length).toBeLessThanOrEqual(1);
            expect([mutex._holder, isOccupied(mutex._line())]).toEqual([undefined, false]);
          },
        };
      }),
    ),
    { seed: 4, numRuns: 60 },
  );
});

test("every cleanup and finally block of a tree runs exactly once", () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.record({
      pause,
      way: fc.constantFrom("spawn", "race", "all"),
      children: fc.oneof(
        { maxDepth: 2 },
        fc.constant([]),
        fc.array(tie("tree"), { minLength: 1, maxLength: 3 }),
      ),
    }),
  }));
  fc.assert(
    fc.property(fc.array(tree, { minLength: 1, maxLength: 3 }), (children) =>
      cancelAnywhere((scheduler) => {
        const balances = [];
        function* grow(node) {
          const index = balances.push(2) - 1;
          yield* defer(function* () {
            yield* sleep(node.pause);
            balances[index]--;
          });
          try {
            if (node.way === "spawn") for (const child of node.children) yield* spawn(() => grow(child));
            else if (node.children.length) yield* (node.way === "race" ? race : all)(node.children.map(grow));
            yield* sleep(node.pause);
          } finally {
            balances[index]--;
          }
        }
        return {
          tasks: children.map((child) => scheduler.add(() => grow(child))),
          check: () => expect(balances.filter((balance) => balance)).toEqual([]),
        };
      }),
    ),
    { seed: 5, numRuns: 60 },
  );
});

const stages = {
  filter: () => new Filter(() => true),
  transform: () => new Transformer((item) => item),
  buffer: () => new Buffer(2),
  timeout: () => new Timeout(1e7, { gap: 1e7 }),
  base: () => new BaseConnector(),
};

test("a flow delivers a prefix of its items in order, and closes its source once", () => {
  const chain = fc.array(fc.constantFrom(...Object.keys(stages)), { maxLength: 4 });
  fc.assert(
    fc.property(chain, pause, actor, fc.boolean(), (names, gap, reader, subscribes) =>
      cancelAnywhere((scheduler) => {
        const received = [];
        let open = 0;
        const source = new AnyPublisher({
          generate() {
            const series = generate(function* (emit) {
              for (let item = 0; item < 5; item++) {
                if (gap) yield* sleep(gap);
                yield* emit(item);
              }
            });
            open++;
            return { next: () => series.next(), close: () => (open--, series.close()) };
          },
        });
        const flow = names.reduce((publisher, name) => publisher.pipe(stages[name]()), source);
        function* take(item) {
          received.push(item);
          yield* sleep(reader.pause);
        }
        function* read() {
          const series = flow.publish();
          try {
            for (let result; (result = yield* perform(reader, () => series.next())).ok;)
              yield* take(result.value);
          } finally {
            series.close();
          }
        }
        const task = scheduler.add(
          subscribes ? () => flow.pipe(new CollectorFn(take)).start() : read,
          reader.options,
        );
        return {
          tasks: [task],
          check() {
            expect(received).toEqual([0, 1, 2, 3, 4].slice(0, task.state === "done" ? 5 : received.length));
            expect(open).toBe(0);
          },
        };
      }),
    ),
    { seed: 6, numRuns: 150 },
  );
});
