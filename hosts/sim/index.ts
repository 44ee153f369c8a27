export * as host from "./members.js";
