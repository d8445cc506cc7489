/** Sends one GraphQL request to a running server, and resolves to the whole reply. */
export async function send(url, query, variables, token) {
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  const response = await fetch(`${url}/graphql`, {
    method: 'POST',
    headers,
    body: JSON.stringify({ query, variables }),
  });
  return response.json();
}

export const PUBLISH = /* GraphQL */ `
  mutation PublishPost($title: String!) {
    createPost(input: { title: $title, status: PUBLISH }) {
      post {
        databaseId
      }
    }
  }
`;

export const TITLE_OF = /* GraphQL */ `
  query TitleOfPost($id: ID!) {
    post(id: $id, idType: DATABASE_ID) {
      title
    }
  }
`;

/** Publishes a post, and resolves to its ID, or to undefined if that was refused. */
export const publish = async (url, title, token) =>
  (await send(url, PUBLISH, { title }, token)).data?.createPost?.post.databaseId;

export const titleOf = async (url, id, token) => (await send(url, TITLE_OF, { id }, token)).data?.post?.title;

export function subscribe(url, query, token) {
  const headers = {
    'content-type': 'application/json',
    accept: 'text/event-stream',
    ...(token && { authorization: `Bearer ${token}` }),
  };
  return readEvents((signal) =>
    fetch(`${url}/graphql`, { method: 'POST', headers, body: JSON.stringify({ query }), signal }),
  );
}

/** Reads server-sent events. `results` grows as they come, and `ended` resolves when the server ends them. */
export async function readEvents(request) {
  const leaving = new AbortController();
  const response = await request(leaving.signal);
  const results = [];
  async function read() {
    let rest = '';
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
      const lines = (rest + text).split('\n');
      rest = lines.pop();
      results.push(...lines.filter((line) => line.startsWith('data: ')).map((line) => JSON.parse(line.slice(6))));
    }
  }
  const ended = read().catch((error) => {
    if (!leaving.signal.aborted) throw error;
  });
  return { results, ended, leave: () => leaving.abort() };
}
