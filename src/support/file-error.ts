/** A fault in a file that the user gave us. The message starts with its place. */
export class FileError extends Error {
  constructor(file: string, line: number | undefined, problem: string) {
    super(`${file}${line === undefined ? '' : `:${line}`}: ${problem}`);
  }
}
