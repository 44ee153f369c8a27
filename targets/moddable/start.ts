// The start-up module of a program that is built for a board.
export { launch } from "../start.js";
export { prepare } from "./prepare.js";
