/** Sends `GET /wp/v2/posts` or the like, with a JSON body if one is given. */
export async function call(site, line, login = undefined, body = undefined) {
  const [method, route] = line.split(' ');
  const init = { method, headers: { 'content-type': 'application/json' }, body: body && JSON.stringify(body) };
  const response = await site.fetch(`/wp-json${route}`, init, login);
  return { status: response.status, headers: response.headers, body: JSON.parse(await response.text()) };
}

/** `404 rest_no_route`, or only the status of a success. */
export const outcome = ({ status, body }) => [status, body.code].filter(Boolean).join(' ');
