import { cerr, Future, StringStream } from "downbeat";
import conformance from "promises-aplus-tests";
import { expect, test } from "vitest";

test("Future.then passes the Promises/A+ suite", async () => {
  // The suite leaves many failures unobserved on purpose.
  cerr.bind(new StringStream());
  const adapter = {
    deferred() {
      const { future, setResult, setError } = Future.provider();
      // The suite settles twice to see that nothing changes. A provider refuses that by throwing.
      const quietly = (settle) => (value) => {
        try {
          settle(value);
        } catch (error) {
          if (error.code !== "misuse") throw error;
        }
      };
      return { promise: future, resolve: quietly(setResult), reject: quietly(setError) };
    },
  };
  let passed = 0;
  const failures = [];
  function reporter(runner) {
    runner.on("pass", () => passed++);
    runner.on("fail", (each, error) => failures.push(`${each.fullTitle()}: ${error.message}`));
  }
  await new Promise((resolve) => conformance(adapter, { reporter, timeout: 20_000 }, resolve));
  expect(failures).toEqual([]);
  expect(passed).toBe(872);
});
