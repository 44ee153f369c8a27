import { cerr, loadEnvLevels, Logger, Scheduler, setOutput } from "downbeat";
import { equal, run, test, throws } from "../harness.js";

/** Each write that `body` makes to `cerr`. */
function writes(body, colour) {
  const texts = [];
  const before = cerr.bind({ write: (text) => texts.push(text), colour });
  try {
    body();
  } finally {
    cerr.bind(before);
  }
  return texts;
}

const untimed = (body) => writes(body).map((line) => line.slice(line.indexOf(" ") + 1));
const log = new Logger("app");

function inTask(name, body) {
  const scheduler = new Scheduler({ now: () => 5000000042 });
  scheduler.add(
    function* () {
      body();
    },
    { name },
  );
  scheduler.spin();
}

test("a line has the time, task, logger, level and message, in one write", () => {
  equal(
    writes(() => inTask("blink", () => log.info("led {} at {:.1f}", true, 0.25))),
    ["[5000.000042] [blink] [app] [info] led true at 0.2\n"],
  );
  equal(
    untimed(() => log.err("failed", 1)),
    ["[-] [app] [err] failed : 1\n"],
  );
});

test("a level lets itself and all above it pass", () => {
  const levels = ["trace", "debug", "info", "warn", "err", "critical"];
  const logger = new Logger("x");
  equal(logger.level, "info");
  levels.concat(["off"]).forEach((level, rank) => {
    logger.level = level;
    equal(logger.level, level);
    const lines = untimed(() => levels.forEach((method) => logger[method]("m")));
    equal(
      lines,
      levels.slice(rank).map((name) => "[-] [x] [" + name + "] m\n"),
    );
  });
  throws(() => new Logger("x", "loud"), "bad-argument", '"loud"', "critical");
  throws(() => (logger.level = 3), "bad-argument");
});

test("a call below the level formats nothing, but evaluates its arguments", () => {
  let formatted = 0;
  let evaluated = 0;
  const value = { printTo: () => formatted++ };
  const holder = { log: new Logger("held") };
  log.debug("{}", value);
  log.debug("{} {}", value, evaluated++);
  holder.log.debug("{}", value);
  equal([formatted, evaluated], [0, 1]);
});

test("colour only where the stream shows it", () => {
  equal(
    writes(() => inTask("t", () => log.warn("hot")), true),
    ["\x1b[33m[5000.000042] [t] [app] [warn] hot\x1b[0m\n"],
  );
});

test("nothing can forge a line", () => {
  equal(
    untimed(() => log.info("{}", 'a\nb\r\x1b[2J\0\x7f\u009b\u2028\té€😀"')),
    ['[-] [app] [info] a\\nb\\u{d}\\u{1b}[2J\\u{0}\\u{7f}\\u{9b}\\u{2028}\té€😀"\n'],
  );
  equal(
    untimed(() => log.info("{}", "\x7f")),
    ["[-] [app] [info] \\u{7f}\n"],
  );
  equal(
    untimed(() => inTask("t\n", () => new Logger("l\n").info("m"))),
    ["[t\\n] [l\\n] [info] m\n"],
  );
});

test("logging never throws", () => {
  const broken = {
    printTo() {
      throw new Error("boom");
    },
  };
  equal(
    untimed(() => log.info("{}", broken)),
    ["[-] [app] [info] cannot format: Error: boom\n"],
  );
  equal(untimed(() => log.info("{:d", 1))[0].indexOf("position 3") > 0, true);
  const before = cerr.bind(undefined);
  try {
    equal(log.info("nowhere"), undefined);
  } finally {
    cerr.bind(before);
  }
});

test("setOutput replaces the writer", () => {
  const records = [];
  setOutput((record) =>
    records.push([record.time, record.task, record.logger, record.level, record.message]),
  );
  const lines = writes(() => inTask("t", () => log.warn("a{}", "\n")));
  setOutput();
  equal([lines, records], [[], [[5000000042, "t", "app", "warn", "a\\n"]]]);
  equal(untimed(() => log.info("back")).length, 1);
  throws(() => setOutput(cerr), "bad-argument", "cerr.bind");
});

test("a writer that logs or throws loses nothing", () => {
  setOutput(() => {
    log.warn("inner");
    throw new Error("full");
  });
  const lines = untimed(() => log.info("outer"));
  setOutput();
  equal(lines, ["[-] [app] [warn] inner\n", "[-] [app] [info] outer\n"]);
});

test("loadEnvLevels reaches loggers made before and after, in any order of sections", () => {
  for (const text of ["err,net=debug,late=trace", " NET = Debug ,, late=TRACE , Error "]) {
    const loggers = [new Logger("Net", "off"), new Logger("other", "off")];
    loggers[0].level = loggers[1].level = "off";
    loadEnvLevels(text);
    equal(untimed(() => loggers[0].debug("m")).length, 1);
    loggers.push(new Logger("late"), new Logger("later", "trace"));
    equal(
      loggers.map((logger) => logger.level),
      ["debug", "err", "trace", "err"],
    );
  }
  equal(
    untimed(() => log.warn("m")),
    [],
  );
});

test("the latest word on a level holds", () => {
  const [first, second] = [new Logger("first"), new Logger("second")];
  loadEnvLevels("first=trace,second=trace");
  second.level = "critical";
  loadEnvLevels("third=warning");
  equal([first.level, second.level, new Logger("third").level], ["trace", "critical", "warn"]);
  loadEnvLevels("debug");
  equal([first.level, second.level], ["debug", "debug"]);
  equal(untimed(() => log.debug("m")).length, 1);
});

test("an unknown level is named, and changes nothing", () => {
  loadEnvLevels("info");
  throws(() => loadEnvLevels("app=off,net=loud"), "bad-argument", '"loud"');
  equal(log.level, "info");
});

run();
