const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** Rows of this many lengths share a step by design, not by chance. */
const MANY = 8;

/** What the lengths of any number of rows have in common: each is `shortest` and a multiple of `step`. */
export class Lengths {
  shortest = Infinity;
  /** 0 while all are equal. */
  step = 0;
  private readonly seen = new Set<number>();

  static of(rows: readonly Uint8Array[]): Lengths {
    const lengths = new Lengths();
    for (const { length } of rows) lengths.add(length);
    return lengths;
  }

  add(length: number): void {
    if (this.seen.size > 0) this.step = gcd(Math.abs(length - this.shortest), this.step);
    this.shortest = Math.min(length, this.shortest);
    if (this.seen.size < MANY) this.seen.add(length);
  }

  include(other: Lengths): void {
    if (other.seen.size === 0) return;
    for (const length of [other.shortest, ...other.seen]) this.add(length);
    this.step = gcd(other.step, this.step);
  }

  get varied(): boolean {
    return this.seen.size === MANY;
  }

  /** Whether every row is whole values of `size` bytes, and `overhead` bytes more. */
  fit(size: number, overhead = 0): boolean {
    return this.shortest >= overhead && (this.shortest - overhead) % size === 0 && this.step % size === 0;
  }
}
