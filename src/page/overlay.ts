import { defaultsOf, mergeGroup } from '../core/options/merge.ts';
import { Loop } from '../runtime/loop.ts';
import { Air } from './air.ts';
import { type Colors, colorsOn } from './colors.ts';
import { GpuRenderer } from './gpu-renderer.ts';
import { type Ledge, Ledges } from './ledges.ts';
import { Motion } from './motion.ts';
import { Mount } from './mount.ts';
import { type PageOptions, type PageSettings, pageSchema } from './options.ts';
import type { Atlas, Renderer } from './renderer.ts';

/** How often the page is searched for new elements and a new theme. */
const SCAN_MS = 500;
/** After so many lost devices, the 2D canvas takes over. */
const MOST_LOSSES = 3;

const sizesOf = (ledges: Ledge[]): string => String(ledges.map(({ canvas, size }) => [canvas.width, size]));

/** Snow on one page or container: it holds the options, and runs the loop while there is something to see. */
export class Overlay {
  private settings = defaultsOf(pageSchema) as PageSettings;
  private readonly listening = new AbortController();
  private readonly calm = matchMedia('(prefers-reduced-motion: reduce)');
  private readonly loop = new Loop(({ seconds }) => this.draw(seconds));
  private readonly air = new Air();
  private readonly mount: Mount;
  private readonly motion: Motion;
  private readonly ledges: Ledges;
  private renderer: Renderer | undefined;
  private atlas: Atlas | undefined;
  private colors: Colors | undefined;
  private scanning: ReturnType<typeof setTimeout> | undefined;
  /** What `play` or `pause` asked for, which overrides `autoplay`. */
  private playing: boolean | undefined;
  private drawnSizes = '';
  private losses = 0;

  constructor(container: HTMLElement | undefined) {
    const { signal } = this.listening;
    const refresh = (): void => this.refresh();
    const follow = (): void => this.follow();
    this.mount = new Mount(container, refresh);
    this.motion = new Motion(this.mount, signal);
    this.ledges = new Ledges(this.mount, follow);
    this.calm.addEventListener('change', refresh, { signal });
    document.addEventListener('visibilitychange', refresh, { signal });
    for (const type of ['scroll', 'resize'])
      addEventListener(type, follow, { signal, passive: true, capture: true });
  }

  private get destroyed(): boolean {
    return this.listening.signal.aborted;
  }

  private get awake(): boolean {
    return this.renderer !== undefined && this.mount.onScreen && !document.hidden && !this.calm.matches;
  }

  /** All that can fail comes first, so a refused patch changes nothing. */
  async apply(patch: PageOptions): Promise<void> {
    const settings = mergeGroup(pageSchema, this.settings, patch, '') as PageSettings;
    const { images } = settings;
    let { atlas } = this;
    if (patch.images)
      atlas = images.length > 0 ? await (await import('./atlas.ts')).atlasOf(images) : undefined;
    if (settings.autoplay !== this.settings.autoplay && this.renderer) this.playing = undefined;
    this.settings = settings;
    this.atlas = atlas;
    this.loop.shortestIntervalMs = settings.maxFps === 'auto' ? 0 : 1000 / settings.maxFps;
    if (!this.renderer) await this.start();
    this.refresh();
  }

  setPlaying(playing: boolean): void {
    this.playing = playing;
    this.refresh();
  }

  destroy(): void {
    this.listening.abort();
    this.loop.stop();
    clearTimeout(this.scanning);
    this.ledges.destroy();
    this.mount.hide();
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
      this.refresh();
    });
  }

  /** Brings the canvas and the loop in line with the options and the page. */
  private refresh(): void {
    if (!this.renderer) return;
    this.scan();
    if (!this.loop.playing) this.motion.forget();
    if (!this.awake) this.loop.stop();
    else if (this.playing ?? this.settings.autoplay) this.loop.play();
    else {
      this.loop.pause();
      this.loop.redraw();
    }
  }

  private scan(): void {
    const { settings, mount } = this;
    // Flakes that stood still would hide the text, so reduced motion takes them away.
    const shown = !this.calm.matches;
    mount.arrange(settings.zIndex, shown);
    this.colors = colorsOn(mount.host, settings.color);
    this.ledges.scan(shown && this.renderer?.piles ? settings.pile : '');
    if (!this.loop.playing) this.follow();
    clearTimeout(this.scanning);
    if (this.awake) this.scanning = setTimeout(() => this.scan(), SCAN_MS);
  }

  /** Moves the canvases with the page between frames, of which there may be few or none. */
  private follow(): void {
    if (!this.awake) return;
    this.mount.follow();
    const ledges = this.ledges.place(this.settings.pileDepth);
    if (sizesOf(ledges) !== this.drawnSizes) this.loop.redraw();
  }

  private async draw(seconds: number): Promise<void> {
    const { settings, mount, colors, atlas } = this;
    mount.follow();
    const view = mount.size;
    if (!colors || view[0] * view[1] === 0) return;
    if (!this.loop.playing) this.motion.forget();
    const dt = this.loop.playing ? seconds : 0;
    const step = {
      ...this.air.step(dt, view, settings),
      ...this.motion.take(dt, settings.interactive),
      ...colors,
    };
    const ledges = this.ledges.place(settings.pileDepth);
    const drawn = this.renderer?.draw(step, { atlas, ledges, matched: this.ledges.matched });
    this.drawnSizes = sizesOf(ledges);
    await drawn;
  }
}
