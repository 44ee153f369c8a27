// A model of the ESP32's Serial: a 128-byte FIFO that empties at the baud rate, and takes all of a write or
// throws. It reports on standard output, with a line for each write.
import { write } from "downbeat/desktop";
import config from "mc/config";
import Time from "time";
import Timer from "timer";

export default class Serial {
  #emptyAt = 0;
  #byteTime;
  #onWritable;
  #timer;

  constructor({ port, baud, transmit, onWritable }) {
    if (config.portInUse) throw new RangeError("port in use");
    write(1, `open ${port} ${baud} ${transmit}\n`);
    this.#byteTime = 1e7 / baud;
    this.#onWritable = onWritable;
    this.#interrupt(0);
  }

  get #room() {
    return 128 - Math.max(0, Math.ceil((this.#emptyAt - Time.microseconds) / this.#byteTime));
  }

  #interrupt(delay) {
    Timer.clear(this.#timer);
    this.#timer = Timer.set(() => this.#onWritable(this.#room), delay);
  }

  write(data) {
    const bytes = new Uint8Array(data);
    if (bytes.length > this.#room) throw new Error("output full");
    this.#emptyAt = Math.max(this.#emptyAt, Time.microseconds) + bytes.length * this.#byteTime;
    write(1, `sent ${bytes.join()}\n`);
    this.#interrupt((this.#emptyAt - Time.microseconds) / 1000);
  }

  close() {
    Timer.clear(this.#timer);
  }
}
