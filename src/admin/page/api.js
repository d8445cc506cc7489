const ENDPOINT = '../graphql';
const STORAGE_KEY = 'pressgate.session';

const LOGIN = /* GraphQL */ `
  mutation AdminLogin($username: String!, $password: String!) {
    login(input: { username: $username, password: $password }) {
      authToken
      refreshToken
    }
  }
`;
const REFRESH = /* GraphQL */ `
  mutation AdminRefresh($token: String!) {
    refreshJwtAuthToken(input: { jwtRefreshToken: $token }) {
      authToken
    }
  }
`;
const LOGOUT = /* GraphQL */ `
  mutation AdminLogout($token: String!) {
    logout(input: { jwtRefreshToken: $token }) {
      clientMutationId
    }
  }
`;

// Kept for this tab alone, so that a reload does not sign the user out and closing the tab does.
const readSession = () => JSON.parse(sessionStorage.getItem(STORAGE_KEY));
const saveSession = (session) => sessionStorage.setItem(STORAGE_KEY, JSON.stringify(session));

export const isSignedIn = () => readSession() !== null;

export async function signInWithPassword(username, password) {
  saveSession((await post(JSON.stringify({ query: LOGIN, variables: { username, password } }))).login);
}

export function signInWithToken(text) {
  const authToken = text.trim().replace(/^Bearer\s+/i, '');
  if (!/^[\w.-]+$/.test(authToken)) throw new Error('That is not a token. Copy all of what the command printed.');
  saveSession({ authToken });
}

export async function signOut() {
  const token = readSession()?.refreshToken;
  sessionStorage.removeItem(STORAGE_KEY);
  if (token) await post(JSON.stringify({ query: LOGOUT, variables: { token } })).catch(() => undefined);
}

/** Resolves to the reply's data, and throws its first error. */
export const send = (query, variables) => signed((token) => post(JSON.stringify({ query, variables }), token));

/** Sends a file as the variable `$file`. `onProgress` gets the fraction that has gone out. */
export function sendFile(query, file, onProgress) {
  const form = new FormData();
  form.set('operations', JSON.stringify({ query, variables: { file: null } }));
  form.set('map', JSON.stringify({ file: ['variables.file'] }));
  form.set('file', file);
  return signed((token) => post(form, token, onProgress));
}

/** An access token lasts minutes, so a refused one is renewed once. If that is refused too, the session is over. */
async function signed(request) {
  const session = readSession() ?? {};
  try {
    return await request(session.authToken).catch(async (error) => {
      if (error.code !== 'UNAUTHENTICATED' || !session.refreshToken) throw error;
      const renewed = await post(JSON.stringify({ query: REFRESH, variables: { token: session.refreshToken } }));
      const { authToken } = renewed.refreshJwtAuthToken;
      if (isSignedIn()) saveSession({ ...session, authToken });
      return request(authToken);
    });
  } catch (error) {
    if (error.code === 'UNAUTHENTICATED' && isSignedIn()) {
      sessionStorage.removeItem(STORAGE_KEY);
      dispatchEvent(new CustomEvent('signedout', { detail: error.message }));
    }
    throw error;
  }
}

// `fetch` cannot report an upload's progress.
function post(body, token, onProgress) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', ENDPOINT);
    request.responseType = 'json';
    if (token) request.setRequestHeader('authorization', `Bearer ${token}`);
    if (typeof body === 'string') request.setRequestHeader('content-type', 'application/json');
    if (onProgress) request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    request.onerror = () => reject(new Error('The server cannot be reached. Check your connection.'));
    request.onload = () => {
      const { data, errors: [error] = [] } = request.response ?? {};
      if (error) reject(Object.assign(new Error(error.message), { code: error.extensions?.code }));
      else if (data) resolve(data);
      else reject(new Error(`The server answered with status ${request.status}.`));
    };
    request.send(body);
  });
}
