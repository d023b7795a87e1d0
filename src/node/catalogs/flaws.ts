import { FileError } from '../../support/file-error';

const MOST_LISTED = 1_000;

/** What a reader finds wrong with one file, as it goes on reading. */
export class Flaws {
  readonly listed: string[] = [];
  /** How many entries it has left out. */
  lost = 0;
  readonly #file: string;

  constructor(file: string) {
    this.#file = file;
  }

  add(line: number | undefined, problem: string): void {
    if (this.listed.length < MOST_LISTED) this.listed.push(new FileError(this.#file, line, problem).message);
  }
}
