import { defaultsOf, mergeGroup } from '../core/options/merge.ts';
import { Loop } from '../runtime/loop.ts';
import { AirState, pixelRatioFor } from './air.ts';
import type { Pictures } from './atlas.ts';
import { type Colors, colorsOn } from './colors.ts';
import { GpuRenderer } from './gpu-renderer.ts';
import { InputWatcher } from './input.ts';
import { Mount, type Scope } from './mount.ts';
import { type PageOptions, type PageSettings, pageSchema } from './options.ts';
import type { Piles } from './piles/piles.ts';
import type { Renderer } from './renderer.ts';

/** How often the page is searched for new elements, dialogs and colours. */
const SCAN_MS = 500;
/** After so many lost devices, the 2D canvas takes over. */
const MOST_LOSSES = 3;

/** What has been asked for: to fall, to hold still, or to fall until no flake is left. */
export type Wish = 'play' | 'pause' | 'stop';

/** Snow on one page or container: it holds the options, and runs the loop while there is something to see. */
export class Overlay {
  private settings = defaultsOf(pageSchema) as PageSettings;
  private readonly listening = new AbortController();
  private readonly reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');
  private readonly air = new AirState();
  private readonly loop: Loop;
  private readonly mount: Mount;
  private readonly input: InputWatcher;
  private piles: Piles | undefined;
  private renderer: Renderer | undefined;
  private pictures: Pictures | undefined;
  private colors: Colors | undefined;
  private scanning: ReturnType<typeof setTimeout> | undefined;
  /** What the latest `play`, `pause` or `stop` asked for, which overrides `autoplay`. */
  private playing: boolean | undefined;
  /** Present from `stop` until `play`. It is `over` once the last flake has left. */
  private ending: { over: boolean } | undefined;
  /** The `appearance` of the latest frame. It is emptied to force a new one. */
  private drawn = '';
  /** True once a frame has given the flakes their starting positions. */
  private scattered = false;
  private losses = 0;

  /** `ended` is called when the last flake has left. */
  constructor(
    scope: Scope,
    private readonly ended: () => void,
  ) {
    const { signal } = this.listening;
    const refresh = (): void => this.refresh();
    this.mount = new Mount(scope, refresh);
    const { view } = this.mount;
    const on = (types: string[], listener: () => void): void => {
      for (const type of types)
        view.addEventListener(type, listener, { signal, passive: true, capture: true });
    };
    this.loop = new Loop(({ seconds }) => this.draw(seconds), view);
    this.input = new InputWatcher(this.mount, signal);
    this.reducedMotion.addEventListener('change', refresh, { signal });
    on(['scroll', 'resize'], () => this.follow());
    on(['visibilitychange', 'focusin'], refresh);
    on(['toggle', 'fullscreenchange'], () => {
      this.mount.forgetTopLayer();
      refresh();
    });
    // A page may lose its device in the back-forward cache, which is no sign of a failing GPU.
    on(['pageshow'], () => {
      this.losses = 0;
      refresh();
    });
  }

  get started(): boolean {
    return this.renderer !== undefined;
  }

  private get destroyed(): boolean {
    return this.listening.signal.aborted;
  }

  /** Whether there are flakes that someone can see. */
  private get awake(): boolean {
    const { onScreen, root, box } = this.mount;
    const seen = onScreen && !root.ownerDocument.hidden && box.size[0] * box.size[1] > 0;
    return this.renderer !== undefined && seen && !this.reducedMotion.matches;
  }

  /** What a frame depends on besides the options, as text that can be compared. */
  private get appearance(): string {
    return String([this.mount.box.size, this.mount.view.devicePixelRatio, this.colors?.color]);
  }

  /** All that can fail comes first, so a refused patch changes nothing. */
  async apply(patch: PageOptions): Promise<void> {
    const settings = mergeGroup(pageSchema, this.settings, patch, '') as PageSettings;
    const { images, pile } = settings;
    let { pictures } = this;
    if (patch.images)
      pictures = images.length > 0 ? await (await import('./atlas.ts')).picturesOf(images) : undefined;
    const loaded = pile && !this.piles ? await import('./piles/piles.ts') : undefined;
    if (this.destroyed) return;
    if (loaded) this.piles = new loaded.Piles(this.mount, () => this.follow());
    if (settings.autoplay !== this.settings.autoplay && this.renderer) this.playing = undefined;
    this.settings = settings;
    this.pictures = pictures;
    this.loop.shortestIntervalMs = settings.maxFps === 'auto' ? 0 : 1000 / settings.maxFps;
    if (!this.renderer) await this.start();
    this.drawn = '';
    this.refresh();
  }

  grant(wish: Wish): void {
    this.playing = wish !== 'pause';
    if (wish === 'play') this.ending = undefined;
    if (wish === 'stop') this.ending ??= { over: false };
    if (this.ending?.over) this.ended();
    this.refresh();
  }

  destroy(): void {
    this.listening.abort();
    this.loop.stop();
    clearTimeout(this.scanning);
    this.piles?.destroy();
    this.mount.destroy();
    this.renderer?.destroy();
    this.renderer = undefined;
  }

  private async start(): Promise<void> {
    if (this.destroyed) return;
    const onGpu =
      this.losses < MOST_LOSSES
        ? await GpuRenderer.start(this.listening.signal).catch(() => undefined)
        : undefined;
    const fallback = onGpu || this.destroyed ? undefined : await import('./canvas-renderer.ts');
    const renderer = onGpu ?? fallback?.startCanvasRenderer();
    if (!renderer || this.destroyed) return renderer?.destroy();
    this.renderer?.destroy();
    this.renderer = renderer;
    this.mount.show(renderer.canvas);
    void onGpu?.device.lost.then(async () => {
      this.losses++;
      await this.start();
      this.drawn = '';
      this.refresh();
    });
  }

  /** Brings the canvases and the loop in line with the options and the page. */
  private refresh(): void {
    const { settings, mount, loop } = this;
    if (!this.renderer || !mount.anchored) return;
    // Flakes that stood still would hide the text, so reduced motion takes them away.
    const shown = !this.reducedMotion.matches;
    mount.arrange(settings.zIndex, shown);
    this.colors = colorsOn(mount.host, settings.color, mount.anchored);
    this.piles?.scan(shown ? settings.pile : '', settings.pileDepth);
    mount.follow();

    // Nobody would see the last flakes leave.
    if (!this.awake && this.ending) this.end();
    if (!loop.playing) this.input.forget();
    if (!this.awake) loop.stop();
    else if ((this.playing ?? settings.autoplay) && !this.ending?.over) loop.play();
    else loop.pause();
    this.follow();
    clearTimeout(this.scanning);
    if (mount.onScreen && shown && !mount.root.ownerDocument.hidden)
      this.scanning = setTimeout(() => this.refresh(), SCAN_MS);
  }

  private place(): void {
    this.mount.follow();
    this.piles?.place();
  }

  /** Moves the canvases with the page between frames, of which there may be few or none. */
  private follow(): void {
    if (!this.renderer) return;
    this.place();
    this.paintPiles();
    if (this.awake && this.appearance !== this.drawn) this.loop.redraw();
  }

  private paintPiles(): void {
    const { view, box } = this.mount;
    if (this.colors) this.piles?.paint(pixelRatioFor(view.devicePixelRatio, box.size), this.colors.pileColor);
  }

  private end(): void {
    if (!this.ending || this.ending.over) return;
    this.ending.over = true;
    this.drawn = '';
    this.loop.pause();
    this.ended();
  }

  private async draw(seconds: number): Promise<void> {
    const { settings, mount, colors, ending, loop } = this;
    this.place();
    if (!colors || !this.awake) return;
    if (!loop.playing) this.input.forget();
    const dt = loop.playing ? seconds : 0;
    const step = {
      ...this.air.step(dt, mount.box.size, settings, mount.view.devicePixelRatio),
      ...this.input.take(dt, settings.interactive),
      ...(ending?.over && { count: 0 }),
      color: colors.color,
      // Flakes are scattered by the first frame, which a `stop` straight after the start must not leave empty.
      ending: Number(ending !== undefined && this.scattered),
    };
    this.scattered = true;
    const { ledges = [], crumbs = [] } = this.piles?.advance(ending ? { ...step, count: 0 } : step) ?? {};
    this.paintPiles();
    this.drawn = this.appearance;
    const scenery = {
      atlas: this.pictures?.atlasIn(colors.color),
      ledges,
      crumbs: ending?.over ? [] : crumbs,
    };
    const empty = await this.renderer?.draw(step, scenery);
    if (empty && crumbs.length === 0 && ending === this.ending) this.end();
  }
}
