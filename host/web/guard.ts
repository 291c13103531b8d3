// Keeps other web sites out. The server listens on loopback only, but any page in the browser can reach that.
import type { IncomingMessage } from 'node:http';

export const LOOPBACK = '127.0.0.1';

/** Why the request is refused, or null if it comes from the app's own page or the user's own address bar. */
export function refusalOf({ headers, method, socket, url }: IncomingMessage): string | null {
  // A name that was rebound to loopback still arrives as that name.
  const port = socket.localPort === 80 ? '' : `:${socket.localPort}`;
  const host = headers.host?.toLowerCase();
  if (host !== LOOPBACK + port && host !== `localhost${port}`) return 'This app answers only as localhost.';

  const onlyReads = (method === 'GET' || method === 'HEAD') && !headers.upgrade;
  if (headers.origin !== `http://${host}` && (headers.origin !== undefined || !onlyReads)) {
    return "The request's Origin is not this app.";
  }
  // Images, scripts and links of another site come without an Origin. A link may open the empty page, no more.
  const site = headers['sec-fetch-site'] ?? 'none';
  const opensApp = url === '/' && headers['sec-fetch-dest'] === 'document';
  return site === 'none' || site === 'same-origin' || opensApp
    ? null
    : 'The request comes from another site.';
}
