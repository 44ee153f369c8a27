import { BulkStream, type OStream } from "../../src/text/ostream.js";

class Console extends BulkStream {
  put(char: string): void {
    this.write(char);
  }

  override write(text: string): void {
    // The console moves between USB, serial and Bluetooth as they connect, and may be nowhere.
    const port = (globalThis as unknown as Record<string, Serial | undefined>)[E.getConsole()!];
    if (port) port.write(text.split("\n").join("\r\n"));
  }

  flush(): void {}
}

export const outputConsole: OStream = /* @__PURE__ */ new Console();
export { outputConsole as errorConsole };
