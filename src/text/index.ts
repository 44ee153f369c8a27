export { cerr, cout, type ConsoleStream } from "./console.js";
export {
  endl,
  flush,
  newl,
  OStream,
  type Manipulator,
  type Printable,
  type SelfPrinting,
} from "./ostream.js";
export { StringStream } from "./string-stream.js";
