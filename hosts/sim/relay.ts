import { OStream } from "../../src/text/ostream.js";

/** A stream that hands its text to a function, which can be replaced. */
export class Relay extends OStream {
  sink: (text: string) => void;

  constructor(sink: (text: string) => void, colour?: boolean) {
    super();
    this.sink = sink;
    this.colour = colour;
  }

  put(char: string): void {
    this.sink(char);
  }

  override write(text: string): void {
    this.sink(text);
  }

  flush(): void {}
}
