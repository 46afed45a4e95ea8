import type { Detail, Settings } from '../core/settings.ts';
import type { Stage } from './stage.ts';

/** The shadings that automatic quality may go on to, the likelier first. */
const OTHER_SHADINGS: Record<Detail['shading'], Detail['shading'][]> = {
  plain: ['fine', 'smooth'],
  fine: ['plain', 'smooth'],
  smooth: ['fine', 'plain'],
};

function withOtherShadings(settings: Settings): Settings[] {
  const { detail } = settings;
  return OTHER_SHADINGS[detail.shading].map((shading) => ({ ...settings, detail: { ...detail, shading } }));
}

/** Rejects if the GPU refuses a shader. */
export async function compileEveryShading({ settings, backlog }: Stage): Promise<void> {
  for (const other of withOtherShadings(settings)) await backlog.compileFor(other);
}

/** Compiles, behind the picture, what a stage has yet to need. */
export class Precompiler {
  /** Those that it last compiled ahead of. */
  private settings: Settings | undefined;

  /** Call when a picture has been shown. */
  follow(stage: Stage): void {
    const { settings, backlog } = stage;
    if (!stage.hasDrawn || settings === this.settings) return;
    this.settings = settings;
    const isOver = (): boolean => stage.isOver || this.settings !== settings;
    const likely = settings.options.quality === 'auto' ? withOtherShadings(settings) : [];
    void backlog.compileAhead(likely, isOver);
  }
}
