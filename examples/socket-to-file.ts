// WebSocket, filter, transform, file. Node only; Node 20 has no WebSocket of its own, so this uses `ws`.
// The server sends JSON such as {"sensor":"roof","celsius":21.5}, and the hot readings are kept.
//   downbeat run examples/socket-to-file.ts --set URL=ws://127.0.0.1:8080 --set FILE=hot.txt
import { Filter, format, Transformer, WebSocketPublisher, type Operation } from "downbeat";
import { host } from "downbeat/host";
import { FileWriter } from "downbeat/node";
import WebSocket from "ws";

interface Reading {
  sensor: string;
  celsius: number;
}

export default function* main(): Operation<void> {
  const url = host.setting("URL");
  if (!url) throw new Error("no server is named: pass --set URL=ws://127.0.0.1:8080");

  yield* yield* new WebSocketPublisher(new WebSocket(url))
    .pipe(new Filter((message) => typeof message === "string"))
    .pipe(new Transformer((message) => JSON.parse(message as string) as Reading))
    .pipe(new Filter((reading) => reading.celsius >= 30))
    .pipe(new Transformer((reading) => format("{:<8} {:5.1f} C\n", reading.sensor, reading.celsius)))
    .pipe(new FileWriter(host.setting("FILE") ?? "hot.txt"))
    .start();
}
