/** A fault in the user's input or machine. The CLI prints its message, with no stack. */
export class UserError extends Error {}
