// Fetches a file, or finds out why it cannot be had: a browser gives the same error for every cause.

async function whyRefused(url: string | URL): Promise<string> {
  // If a request without CORS gets an answer, the server is there and only CORS stood in the way.
  const answers = await fetch(url, { mode: 'no-cors', method: 'HEAD' }).then(
    ({ type }) => type === 'opaque',
    () => false,
  );
  return answers
    ? 'its server does not let this page read it: it sends no Access-Control-Allow-Origin header that allows this origin'
    : 'its server could not be reached, or this page may not connect to it';
}

/** Throws an error whose message is the cause alone. */
export async function fetchFile(url: string | URL): Promise<Response> {
  const response = await fetch(url)
    // The cache may hold an answer to an <img> without `crossorigin`, which lacks the CORS header.
    .catch(() => fetch(url, { cache: 'reload' }))
    .catch(async (cause) => {
      throw new Error(await whyRefused(url), { cause });
    });
  if (!response.ok) throw new Error(`HTTP status ${response.status}`);
  return response;
}
