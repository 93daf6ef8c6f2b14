// The list of a database's columns, with the guess of the picked one's format and the plot of its first row.
import { inBackground } from "./background.js";
import type { ColumnName } from "./database.js";
import { element, find } from "./dom.js";
import { firstRowFigure } from "./first-row.js";
import type { Source } from "./source.js";

const list = find<HTMLSelectElement>("[name=column]");
const format = find<HTMLInputElement>("[name=format]");
const figure = find("#first-row");

let database: Source | undefined;
let columns: readonly ColumnName[] = [];
let looking = new AbortController();

export const pickedColumn = (): ColumnName => columns[list.selectedIndex];

/** It never rejects: a fault takes the plot's place. */
async function look({ guess }: { guess: boolean }): Promise<void> {
  looking.abort();
  looking = new AbortController();
  const { signal } = looking;
  if (!database) return figure.replaceChildren();
  try {
    if (guess) format.value = (await inBackground("guessFormat", [database, pickedColumn()], { signal })) ?? "";
    if (format.value.trim() === "") throw new Error("Type this column's format.");
    const row = await inBackground("firstRow", [database, pickedColumn(), format.value], { signal });
    figure.replaceChildren(...firstRowFigure(row));
  } catch (error) {
    if (signal.aborted) return;
    figure.replaceChildren(Object.assign(element("p", (error as Error).message), { className: "warning" }));
  }
}

let lastLook = Promise.resolve();

/** A run waits for this, so that it has the guess and is timed alone. */
export const lookFinished = (): Promise<void> => lastLook;

export function offerColumns(source: Source | undefined, names: readonly ColumnName[]): void {
  // A column's format says nothing of the next data.
  if (database) format.value = format.defaultValue;
  [database, columns] = [source?.isDatabase ? source : undefined, names];
  list.replaceChildren(...names.map(({ table, column }) => new Option(`${table}.${column}`)));
  figure.replaceChildren();
  lastLook = look({ guess: true });
}

list.addEventListener("change", () => {
  lastLook = look({ guess: true });
});
format.addEventListener("input", () => {
  lastLook = look({ guess: false });
});
