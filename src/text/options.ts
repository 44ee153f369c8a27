// Build options. The bundler replaces these values (tools/text/options.ts), so unused branches fold away.

/** Draw tables with ASCII, not box-drawing characters. */
export const ascii: boolean = false;

/** Colour log lines on a terminal. */
export const colour: boolean = true;
