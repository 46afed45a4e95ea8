// The script of docs/examples/page.html.
import { snowOnPage } from '../page/index.ts';

const snow = snowOnPage({ pile: '.ledge' });

addEventListener('input', ({ target }) => {
  if (target instanceof HTMLInputElement) void snow.set({ [target.name]: target.valueAsNumber });
});

let dark = matchMedia('(prefers-color-scheme: dark)').matches;
document.querySelector('#theme')?.addEventListener('click', () => {
  dark = !dark;
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
});
document.querySelector('#move')?.addEventListener('click', () => document.body.classList.toggle('moved'));
