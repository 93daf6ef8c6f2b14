// npm start                              a tour, on a database that it makes itself
// npm start -- FILE                      lists the BLOB columns of your own database, and guesses their formats
// npm start -- FILE TABLE COLUMN FORMAT  reads one of them
import { listColumns } from "./list-columns.js";
import { showColumn } from "./show-column.js";
import { tour } from "./tour.js";

const args = process.argv.slice(2);
try {
  if (args.length === 0) tour();
  else if (args.length === 1) listColumns(args[0]);
  else if (args.length === 4) showColumn(args[0], args[1], args[2], args[3]);
  else throw new Error("Usage: npm start [-- FILE [TABLE COLUMN FORMAT]]");
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
