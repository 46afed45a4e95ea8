import type { Detail, Settings } from '../core/settings.ts';
import type { Stage } from './stage.ts';

/** The shadings that automatic quality may go on to, the likelier first. */
const OTHER_SHADINGS: Record<Detail['shading'], Detail['shading'][]> = {
  plain: ['fine', 'smooth'],
  fine: ['plain', 'smooth'],
  smooth: ['fine', 'plain'],
};

/** Compiling starts this long after a frame. Firefox reports a lost device late, and compiling on one floods the console. */
const PAUSE_MS = 300;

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
  /** The stage's settings when compiling last started. */
  private settings: Settings | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** Call when a picture has been shown. */
  follow(stage: Stage): void {
    if (!stage.hasDrawn || stage.isOver || stage.settings === this.settings) return;
    this.timer ??= setTimeout(() => this.start(stage), PAUSE_MS);
  }

  /** Call when the stage is given up. */
  cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private start(stage: Stage): void {
    const { settings, backlog } = stage;
    this.timer = undefined;
    this.settings = settings;
    const isOver = (): boolean => stage.isOver || this.settings !== settings;
    const likely = settings.options.quality === 'auto' ? withOtherShadings(settings) : [];
    void backlog.compileAhead(likely, isOver);
  }
}
