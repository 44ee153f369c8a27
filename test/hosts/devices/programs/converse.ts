// The program's side of the conversation in pty.test.ts.
import { cout, LineSplitter, ms, sleep, type DownbeatError } from "downbeat";
import { host } from "downbeat/host";

export default function* main() {
  const path = host.setting("UART_PATH")!;
  const uart = host.uart({ path, outputSize: 2000, inputSize: 300 });

  uart.write("ready\n");
  const lines = uart.pipe(new LineSplitter()).publish();
  for (let line; (line = (yield* lines.next()).value) !== "stop";) uart.write("<" + line + ">\n");
  lines.close();
  yield* uart.drain();

  const bytes = new Uint8Array(256);
  for (let byte = 0; byte < 256; byte++) bytes[byte] = byte;
  uart.writeBytes(bytes);
  uart.write("bytes\n");
  yield* uart.drain();

  for (let record = 1000; record < 1300; record++) uart.write("record " + record + "\n");
  yield* uart.drain();
  uart.write("dropped " + uart.dropped + " flooded\n");

  while (uart.overruns < 700) yield* sleep(ms(10));
  const chunks = uart.publish();
  const kept = (yield* chunks.next()).value!;
  uart.write("kept " + kept.length + " up to " + kept[255] + ", lost " + uart.overruns + "\n");
  yield* uart.drain();

  if (host.setting("UNPLUG")) {
    const error = (yield* chunks.next()).error as DownbeatError;
    cout.write(error.code + ": " + error.message + "\n");
  } else yield* chunks.next();
  uart.close();

  try {
    const absent = host.uart({ path: path + "-absent" });
    absent.write("x\n");
    yield* absent.drain();
  } catch (error) {
    cout.write((error as DownbeatError).code + ": " + (error as DownbeatError).message + "\n");
  }
}
