// The lines of a list without brackets. They must be equally long, but spreadsheets and loops leave some separators over.
import { counted } from "./faults.js";

export class Lines {
  /** The lines that have fields, and the fields in each. */
  count = 0;
  width = 0;
  /** Whether the first line ends in a separator, as all then must. */
  #endInSeparator = false;
  /** Whether a line of only separators has come, as only the last lines may be. */
  #hasEnded = false;
  /** The blank lines since the last line of a single column. */
  #blanks = 0;

  /** For a line that has a field: how many blank lines before it are empty fields of a single column. They count as lines. */
  takeBlanks(): number {
    const blanks = this.#blanks;
    this.#blanks = 0;
    this.count += blanks;
    return blanks;
  }

  /** Gives the fault, if the line does not fit those before it. `isOpen` says that a separator ends it. */
  add(fields: number, isOpen: boolean): { fault: string; isEmptyField: boolean } | undefined {
    if (fields === 0) {
      this.#hasEnded ||= isOpen;
      const isOneColumn = this.width === 1 && !this.#endInSeparator;
      if (isOneColumn && !isOpen) this.#blanks++;
      return undefined;
    }
    if (this.#hasEnded) return { fault: "An earlier line has only empty fields", isEmptyField: true };
    if (this.count++ === 0) [this.width, this.#endInSeparator] = [fields, isOpen];
    if (isOpen !== this.#endInSeparator) {
      const fault = isOpen ? "The last field is empty" : "The last field of the lines before is empty";
      return { fault, isEmptyField: true };
    }
    if (fields === this.width) return undefined;
    return { fault: `Found ${counted(fields, "number")}, but the first line has ${this.width}`, isEmptyField: false };
  }
}
