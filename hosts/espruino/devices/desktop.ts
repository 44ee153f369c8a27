declare const process: { env: { BOARD: string } };

/**
 * True on Espruino's Linux build, whose pins are the machine's own. It is asked at run time, because a
 * program built for a board can be uploaded there too.
 */
export function onDesktop(): boolean {
  return process.env.BOARD === "LINUX";
}
