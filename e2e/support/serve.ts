import { serveProject } from '../server.ts';

export default async function serve() {
  const site = await serveProject();
  process.env.SITE_URL = site.url;
  return site.close;
}
