import { acceptDrops, button, download, element, fileButton } from '../core/dom.ts';
import type { Hints, Slot } from '../core/files/hints.ts';
import type { Snow } from '../index.ts';
import type { FileOpener } from './file-opener.ts';

const PLACES: [label: string, takes: string, slot: Slot, hints?: Hints][] = [
  ['Scene', 'the JSON that Save scene makes', 'scene'],
  ['Heightmap', 'an image, GeoTIFF, EXR, .hgt, .asc or .r16', 'heightmap'],
  ['Sky', 'a panorama, a cross or six cube faces', 'sky'],
  ['Vehicle', 'glTF, GLB, OBJ or STL, or a zip of one', 'vehicle'],
  ['Scenery', 'a house, a bridge or a village to stand in the snow', 'scenery'],
  ['Figurine', 'a model to stand in the globe', 'figurine'],
  ['Base', 'a model for the globe to stand on', 'base'],
  ['Backdrop', "the postcard's picture", 'backdrop'],
  ['Sprite', 'the shape of a flake or a particle', 'sprite'],
  ['Brush', 'the pattern that tyres and fingers press', 'brush'],
  ['Colour map', "the snow's tint, tiled", 'surface', { map: 'color' }],
  ['Specular map', 'where the snow shines', 'surface', { map: 'specular' }],
  ['Normal map', "the snow's bumps", 'surface', { map: 'normal' }],
];

/** The app plays and takes input by its own controls, so a file says nothing of either. */
async function saveScene(snow: Snow): Promise<void> {
  const { sceneToJson } = await import('../core/files/scene.ts');
  const { autoplay: _autoplay, interactive: _interactive, ...options } = snow.options;
  download(`${options.scene}.json`, new Blob([sceneToJson(options)], { type: 'application/json' }));
}

/** A place for each kind of file, to pick one for or to drop one on. It also shows while files are held over the page. */
export class FilePanel {
  readonly element = element('section', { className: 'files', ariaLabel: 'Files' });
  private returnTo: Element | null = null;

  constructor(snow: Snow, opener: FileOpener) {
    const open = (files: File[], [, , slot, hints]: Partial<(typeof PLACES)[number]> = []): void => {
      this.toggle(false);
      void opener.open(files, slot, hints);
    };
    const cards = PLACES.map((place) =>
      element(
        'div',
        { className: 'slot' },
        fileButton(`${place[0]}…`, (files) => open(files, place)),
        element('small', {}, place[1]),
      ),
    );
    const actions = [
      button('Save scene', () => saveScene(snow)),
      button('Forget files', () => opener.forget()),
      button('Close', () => this.toggle(false)),
    ];
    this.element.append(
      element('div', { className: 'toolbar' }, ...actions),
      element('p', {}, 'Pick a file or drop it on its place. Files stay on this device.'),
      ...cards,
    );
    acceptDrops((files, target) =>
      open(files, PLACES[cards.findIndex((card) => target instanceof Node && card.contains(target))]),
    );
    const onKey = (event: KeyboardEvent): void => {
      if (event.code !== 'Escape' || !this.element.classList.contains('open')) return;
      event.stopImmediatePropagation();
      this.toggle(false);
    };
    addEventListener('keydown', onKey, true);
  }

  /** Takes the focus while it is open, and then gives it back. */
  toggle(open?: boolean): void {
    const hadFocus = this.element.contains(document.activeElement);
    if (this.element.classList.toggle('open', open)) {
      this.returnTo = document.activeElement;
      this.element.querySelector('button')?.focus();
    } else if (hadFocus && this.returnTo instanceof HTMLElement) this.returnTo.focus();
  }
}
