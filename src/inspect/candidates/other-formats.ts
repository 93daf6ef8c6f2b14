// Rows that a signature names, and what that says of where their values lie.
import type { Finding } from "../../recognition/finding.js";
import { recognise } from "../../recognition/recognise.js";
import type { Warning } from "../warnings.js";
import { npyWarning } from "./npy-rows.js";

export interface OtherFormats {
  /** One for each kind that a fair share of the rows start as. */
  readonly warnings: readonly Warning[];
  /** Whether most rows start with a header, so that no reading from byte 0 can be right. */
  readonly headed: boolean;
  /** Whether the rows may still be one run of values between a header and a trailer. */
  readonly mayHoldRun: boolean;
  /** Where the values lie, if the signatures of all rows agree on that. */
  readonly values?: Finding["values"];
}

export function signatureWarning({ name, advice }: Finding): Warning {
  return { code: "OTHER_FORMAT", message: `This is ${name}, not bare numbers.${advice ? ` ${advice}` : ""}` };
}

export function findOtherFormats(rows: readonly Uint8Array[]): OtherFormats {
  const signatures = rows.flatMap((row) => recognise(row, ["file"]) ?? []);
  const kinds = [...new Map(signatures.map((signature) => [signature.name, signature])).values()];
  const common = kinds.filter((kind) => signatures.filter(({ name }) => name === kind.name).length > rows.length / 16);
  if (common.length === 0) {
    const warning = npyWarning(rows);
    return { warnings: warning ? [warning] : [], headed: warning !== undefined, mayHoldRun: !warning };
  }
  const [{ values: first }] = signatures;
  const agree = ({ values }: Finding): boolean =>
    values?.start === first?.start && values?.tail === first?.tail && values?.format === first?.format;
  return {
    warnings: common.map(signatureWarning),
    headed: signatures.length > rows.length / 2,
    mayHoldRun: true,
    values: signatures.length === rows.length && signatures.every(agree) ? first : undefined,
  };
}
