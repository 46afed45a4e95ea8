/** UTF-8 or UTF-16, with or without a byte-order mark: our formats start with ASCII, so a zero byte tells which. */
export function decodeText(bytes: Uint8Array, fatal = false): string {
  const [first, second] = bytes;
  const encoding =
    first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding, { fatal }).decode(bytes);
}
