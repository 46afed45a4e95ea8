/** In numbers. */
const INITIAL_CAPACITY = 48;

/** A list of numbers that grows. Millions of them in an ordinary array would stall the page when it is copied or collected. */
export class NumberList<Values extends Float64Array | Float32Array | Int32Array> {
  length = 0;
  /** The storage, with spare capacity after `length`. */
  values: Values;

  constructor(private readonly ArrayType: new (length: number) => Values) {
    this.values = new ArrayType(INITIAL_CAPACITY);
  }

  get all(): Values {
    return this.values.subarray(0, this.length) as Values;
  }

  /** Takes only a few numbers at a time, since the storage doubles at most once. */
  push(...numbers: number[]): void {
    if (this.length + numbers.length > this.values.length) {
      const larger = new this.ArrayType(2 * this.values.length);
      larger.set(this.values);
      this.values = larger;
    }
    for (const number of numbers) this.values[this.length++] = number;
  }
}
