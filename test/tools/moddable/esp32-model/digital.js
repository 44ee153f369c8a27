// A model of the ESP32's Digital, whose inputs stay low.
import { write } from "downbeat/desktop";

export default class Digital {
  constructor({ pin }) {
    this.pin = pin;
  }

  read() {
    return 0;
  }

  write(level) {
    write(1, `pin ${this.pin} ${level}\n`);
  }
}
