import { complain } from '../command';

/** Says on stderr where a file may not be what the user takes it for, so that it is not misread in silence. */
export class Doubts {
  readonly #file: string;
  #lines = 0;
  #hasText = false;
  #hasReport = false;
  #hasBadBytes = false;

  constructor(file: string) {
    this.#file = file;
  }

  see(line: string, isReport: boolean): void {
    this.#lines++;
    this.#hasReport ||= isReport;
    this.#hasText ||= line.trim() !== '';
    if (this.#hasBadBytes || !line.includes('\ufffd')) return;
    this.#hasBadBytes = true;
    complain(
      `reasonlog view: ${this.#file}:${this.#lines}: \ufffd stands for bytes that were not UTF-8; convert a file in another charset first, as with iconv`,
    );
  }

  end(): void {
    if (!this.#hasText || this.#hasReport) return;
    complain(
      `reasonlog view: ${this.#file}: no line is a report; it reads the format json, one object a line (jq -c '.[]' makes that of a list)`,
    );
  }
}
