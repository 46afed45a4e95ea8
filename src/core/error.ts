export type SnowErrorCode =
  'unsupported' | 'invalid-option' | 'invalid-file' | 'limit' | 'device-lost' | 'destroyed';

/** Every failure of the package. The message says what was wrong and what would be right. */
export class SnowError extends Error {
  override readonly name = 'SnowError';
  readonly code: SnowErrorCode;

  constructor(code: SnowErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function asSnowError(cause: unknown): SnowError {
  if (cause instanceof SnowError) return cause;
  const code = cause instanceof RangeError ? 'limit' : 'unsupported';
  return new SnowError(code, `This browser could not do the work: ${messageOf(cause)}`, { cause });
}

/** The error for a file that could be read in more than one way; the app catches it and asks. */
export class Ambiguous extends SnowError {
  readonly hint: string;
  /** The values that the hint may have, if they are few. */
  readonly choices: string[];

  constructor(doubt: string, hint: string, choices: string[] = []) {
    const values = choices.slice(0, 20).map((choice) => `"${choice}"`);
    const last = values.pop();
    const listed = values.length > 0 ? `${values.join(', ')} or ${last}` : last;
    super('invalid-file', `${doubt}. Give the hint ${hint}${listed ? `: ${listed}` : ''}.`);
    this.hint = hint;
    this.choices = choices;
  }
}

/** The error for memory that the GPU refused; automatic quality catches it and asks for less. */
export class OutOfMemory extends SnowError {
  constructor(what: string, advice: string, cause?: unknown) {
    super('limit', `${what} does not fit in this GPU's memory. ${advice}`, { cause });
  }
}
