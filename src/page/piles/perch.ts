import type { Rgba } from '../colors.ts';
import type { Mount } from '../mount.ts';
import { type Box, boxOf, type Surroundings, surroundingsOf } from '../surroundings.ts';
import { patchesOver } from './covers.ts';
import type { Floater } from './floaters.ts';
import { isLettering, studyLetters } from './letters.ts';
import { outlineOfBox } from './outline.ts';
import { Pile } from './pile.ts';
import { Strip } from './strip.ts';

/** In pixels. A narrower element gets no snow. */
const NARROWEST = 8;

/** An element that snow lies on: one pile for a box, or one for each line of its letters. */
export class Perch {
  piles: Pile[] = [];
  /** Absent while it does not show. */
  box: Box | undefined;
  private strips: Strip[] = [];
  private surroundings: Surroundings | undefined;
  private studied = { size: '', shape: '' };

  /** `seenAt` is how much had fallen when it was last in sight. */
  constructor(
    private readonly element: Element,
    private readonly mount: Mount,
    private readonly salt: number,
    public seenAt: number,
  ) {}

  /** Looks at its styles and its text again. */
  study(depth: number): void {
    const { element, mount } = this;
    const surroundings = surroundingsOf(element);
    const { container } = mount;
    if (container && !surroundings.clips.includes(container)) surroundings.clips.push(container);
    this.surroundings = surroundings;
    const box = boxOf(element, surroundings.angle);
    if (box.size[0] < NARROWEST) return;

    const style = getComputedStyle(element);
    const size = String(box.size.map(Math.round));
    const { key, outlines } = isLettering(element, style)
      ? studyLetters(element, box, box.scale)
      : { key: style.borderRadius, outlines: () => [outlineOfBox(style, box.size, box.scale)] };
    const shape = String([size, depth, key]);
    if (shape !== this.studied.shape)
      this.piles = outlines().map(
        (outline, line) => new Pile(outline, depth, 16 * this.salt + line, this.piles[line]),
      );
    this.studied = { size, shape };
    for (const { anchored } of this.strips.splice(this.piles.length)) anchored.remove();
    this.strips = this.piles.map((_, line) => this.strips[line] ?? new Strip(mount.root));
    // A pile takes its element's place among the page's outermost stacking contexts. Within one, see covers.ts.
    for (const { anchored } of this.strips)
      anchored.arrange(surroundings.zIndex ?? 'auto', surroundings.onTop);
  }

  /** As `AnchoredCanvas.measure`. It is hidden if there is no `room` for so many more piles. */
  measure(depth: number, room: number, floaters: Floater[]): () => void {
    const { element, surroundings } = this;
    const box = boxOf(element, surroundings?.angle);
    if (String(box.size.map(Math.round)) !== this.studied.size) this.study(depth);
    const visible = element.checkVisibility?.({ opacityProperty: true, visibilityProperty: true }) !== false;
    const shown = visible && box.size[0] >= NARROWEST && this.piles.length <= room;
    this.box = shown ? box : undefined;
    const moves = this.piles.map(
      (pile, line) =>
        shown &&
        surroundings &&
        this.strips[line]?.measure(pile, box, surroundings, (area) =>
          patchesOver(element, surroundings, area, floaters),
        ),
    );
    return () => {
      for (const move of moves) if (move) move();
      for (const { anchored } of this.strips) anchored.show(shown);
    };
  }

  paint(pixelRatio: number, color: Rgba): void {
    for (const [line, pile] of this.piles.entries()) this.strips[line]?.paint(pile, pixelRatio, color);
  }

  /** Its snow is kept for when it is back in sight. */
  leave(): void {
    for (const { anchored } of this.strips.splice(0)) anchored.remove();
    this.box = undefined;
  }
}
