import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { filesOf } from './project.mjs';

/**
 * Serves a site on loopback while `use({ url, report })` runs. `report` is a promise of the first
 * JSON that is posted.
 */
export async function withSite(site, headers, use) {
  const files = filesOf(site);
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') {
      server.emit('report', await json(request));
      return response.end();
    }
    const isPage = request.url === '/';
    const body = files.get(isPage ? '/index.html' : request.url);
    const type = isPage ? 'text/html' : 'text/javascript';
    response.writeHead(body ? 200 : 404, { 'Content-Type': type, ...headers }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const report = once(server, 'report').then(([posted]) => posted);
    return await use({ url: `http://127.0.0.1:${server.address().port}/`, report });
  } finally {
    server.close();
    server.closeAllConnections();
  }
}
