// File, lines, filter, collector. Node only.
//   downbeat run examples/find-lines.ts --set FILE=README.md --set WORD=Downbeat
import { Collector, cout, endl, Filter, LineSplitter, type Operation } from "downbeat";
import { host } from "downbeat/host";
import { FileStream } from "downbeat/node";

export default function* main(): Operation<void> {
  const word = host.setting("WORD") ?? "Downbeat";
  const found = new FileStream(host.setting("FILE") ?? "README.md")
    .pipe(new LineSplitter())
    .pipe(new Filter((line) => line.includes(word)))
    .pipe(new Collector());
  yield* yield* found.start();

  for (const line of found.items) cout.print(line, endl);
  cout.print(found.items.length, " found", endl);
}
