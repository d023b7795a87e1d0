import { complain } from '../command';

/** Says on stderr where a file may not be what the user takes it for, so that it is not misread in silence. */
export class Doubts {
  readonly #file: string;
  #lines = 0;
  #hasReport = false;
  #hasBadBytes = false;
  #hasCutJournal = false;
  /** How many lines are no reports. */
  #unread = 0;
  /** How many of those the user has been told of. */
  #told = 0;

  constructor(file: string) {
    this.#file = file;
  }

  #say(text: string): void {
    complain(`reasonlog view: ${this.#file}${text}`);
  }

  /** Takes each line as it stands in the file. */
  seeLine(line: string): void {
    this.#lines++;
    if (!this.#hasBadBytes && line.includes('\ufffd')) {
      this.#hasBadBytes = true;
      this.#say(
        `:${this.#lines}: \ufffd stands for bytes that were not UTF-8; convert a file in another charset first, as with iconv`,
      );
    }
    if (!this.#hasCutJournal && /"MESSAGE" ?: ?null/.test(line)) {
      this.#hasCutJournal = true;
      this.#say(`:${this.#lines}: journalctl has left out a long message; give it --all`);
    }
  }

  count(isReport: boolean): void {
    if (isReport) this.#hasReport = true;
    else this.#unread++;
  }

  #sayUnread(): void {
    this.#told = this.#unread;
    this.#say(
      `: ${this.#unread === 1 ? '1 line' : `${this.#unread} lines`} could not be read, and the selection leaves out such lines`,
    );
  }

  /** For a selection from a file that has no end: tells of the first unread lines, and again at ten times as many. */
  soFar(): void {
    if (this.#unread > 0 && this.#unread >= 10 * this.#told) this.#sayUnread();
  }

  end(isSelection: boolean): void {
    if (this.#unread > 0 && !this.#hasReport)
      this.#say(
        `: no line is a report (${this.#unread} could not be read); it reads the JSON formats and logfmt, one report a line (jq -c '.[]' makes that of a list)`,
      );
    else if (isSelection && this.#unread > this.#told) this.#sayUnread();
  }
}
