import { readFileSync } from 'node:fs';

/** The manual's code. A snippet whose first line names a file is a part of some other page. */
export const SNIPPETS = ['README.md', 'docs/api.md', 'docs/embedding.md'].flatMap((file) =>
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
  SNIPPETS.find(({ name, code }) => name.includes('embedding') && code.includes(text)).code;
