import Serial from "embedded:io/serial";
import type { Port, PortEvents } from "../../devices/driver.js";

type SerialOptions = ConstructorParameters<typeof Serial>[0];

/** Opens the SDK's Serial. `wiring` is the part of its options that differs by platform. */
export function openSerial(wiring: object, baud: number, events: PortEvents): Required<Port> {
  const serial: Serial = new Serial({
    ...wiring,
    baud,
    format: "buffer",
    onWritable: (room: number) => events._onWritable(room),
    onReadable() {
      // No count is passed, because an ESP32 would make up the bytes that it lacks.
      const buffer = serial.read() as ArrayBuffer | undefined;
      if (buffer) events._onBytes(new Uint8Array(buffer));
    },
    onError: () => events._onLost("the device was disconnected"),
  } as unknown as SerialOptions);
  // On Linux it takes no view, only a buffer.
  return { _send: (bytes) => serial.write(bytes.buffer as ArrayBuffer), _close: () => serial.close() };
}
