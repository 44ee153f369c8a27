export { FdStream } from "./fd-stream.js";
export { FileStream, type FileStreamOptions } from "./files/file-stream.js";
export { FileWriter, type FileWriterOptions } from "./files/file-writer.js";
