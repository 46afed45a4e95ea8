import { fileURLToPath } from 'node:url';
import { createServer } from 'vite';

export interface Site {
  url: string;
  close(): Promise<void>;
}

/** Serves the project on a free loopback port. It does not watch files, so an edit cannot reload a page mid-run. */
export async function serveProject(root = fileURLToPath(new URL('..', import.meta.url))): Promise<Site> {
  const server = await createServer({
    root,
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0, watch: null, ws: false, hmr: false },
  });
  await server.listen();
  const [url] = server.resolvedUrls?.local ?? [];
  if (!url) throw new Error('The development server did not start.');
  return { url, close: () => server.close() };
}
