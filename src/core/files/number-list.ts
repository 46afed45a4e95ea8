/** In numbers. */
const FIRST_ROOM = 48;

/** A list of numbers that grows. Millions of them in a plain array would stall the page when it is copied or collected. */
export class NumberList<Values extends Float64Array | Float32Array | Int32Array> {
  length = 0;
  /** Longer than the list. */
  values: Values;

  constructor(private readonly Kind: new (length: number) => Values) {
    this.values = new Kind(FIRST_ROOM);
  }

  get all(): Values {
    return this.values.subarray(0, this.length) as Values;
  }

  /** Of a few numbers. */
  push(...numbers: number[]): void {
    if (this.length + numbers.length > this.values.length) {
      const larger = new this.Kind(2 * this.values.length);
      larger.set(this.values);
      this.values = larger;
    }
    for (const number of numbers) this.values[this.length++] = number;
  }
}
