// Still pictures for when the app cannot render: a poster while it starts, and a gallery where WebGPU is missing.
import { element } from '../core/dom.ts';

const URLS = import.meta.glob<string>('../../docs/pictures/{snowfall,field,globe,campfire,postcard}.jpg', {
  eager: true,
  import: 'default',
});

/** The manual's picture of a scene, in a list that is empty if there is none, as for `flakes`. */
export function pictureOf(scene: string, alt = ''): HTMLImageElement[] {
  const src = URLS[`../../docs/pictures/${scene}.jpg`];
  return src ? [element('img', { src, alt })] : [];
}

export function showGallery(main: HTMLElement, links: HTMLElement): void {
  const pictures = ['field', 'campfire', 'globe', 'snowfall'].flatMap((scene) =>
    pictureOf(scene, `The scene "${scene}"`),
  );
  const words = 'The snow on this page is the 2D fallback. With WebGPU, these scenes play here:';
  main.classList.add('gallery');
  main.append(element('p', {}, words), ...pictures, links);
  void import('../page/index.ts').then(({ snowOnPage }) => snowOnPage({ pile: 'img, .problem' }));
}
