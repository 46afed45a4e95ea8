import { readFileSync } from 'node:fs';

/** The manual's code. A snippet whose first line names a file is a part of some other page. */
export const SNIPPETS = [
  'README.md',
  ...['api', 'page', 'three', 'layer'].map((name) => `docs/${name}.md`),
].flatMap((file) =>
  [...readFileSync(file, 'utf8').matchAll(/^```(jsx?|ts|html|sh)\n(.*?)^```/gms)].map(
    ([, language, code], index) => ({
      name: `${file.replace(/\W/g, '-')}-${index + 1}`,
      fileName: /^\/\/ ([\w/]+\.js)/.exec(code)?.[1],
      language,
      code,
    }),
  ),
);

export const snippetWith = (text) =>
  SNIPPETS.find(({ name, code }) => !/README|api/.test(name) && code.includes(text)).code;
