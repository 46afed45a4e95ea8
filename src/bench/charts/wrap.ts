// SVG does not wrap text, and the runner has no browser to measure it. So widths are guessed, on the wide side.

const NARROW = /[ijlft.,:;!|' ()]/;
const WIDE = /[A-Zmw%@&]/;
/** Beyond the Latin, Greek and Cyrillic letters, a character may be as wide as it is high, or wider. */
const LAST_ALPHABETIC = 0x52f;

/** In units of the font's size. */
function widthOfCharacter(character: string): number {
  if (NARROW.test(character)) return 0.4;
  if (WIDE.test(character) || (character.codePointAt(0) ?? 0) > LAST_ALPHABETIC) return 1.1;
  return 0.65;
}

export function widthOfText(text: string, fontSize: number): number {
  return fontSize * [...text].reduce((sum, character) => sum + widthOfCharacter(character), 0);
}

/** Breaks after a space, or inside a word that fills a line by itself. Joining the lines gives the original text. */
export function wrapText(text: string, width: number, fontSize: number): string[] {
  const fits = (line: string): boolean => widthOfText(line.trimEnd(), fontSize) <= width;
  const pieces = text.split(/(?<= )/).flatMap((word) => (fits(word) ? [word] : [...word]));
  const lines: string[] = [];
  let line = '';
  for (const piece of pieces) {
    if (line && !fits(line + piece)) {
      lines.push(line);
      line = '';
    }
    line += piece;
  }
  return [...lines, line];
}
