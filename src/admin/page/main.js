import { isSignedIn, send, signOut } from './api.js';
import { deletedView } from './deleted.js';
import { deletionPreviewView } from './deletion-preview.js';
import { fill, h, icon } from './dom.js';
import { errorState } from './feedback.js';
import { libraryView } from './library.js';
import { brand, signInView } from './sign-in.js';
import { createUploader } from './uploader.js';

const VIEWER = /* GraphQL */ `
  query AdminViewer {
    viewer {
      name
      capabilities
    }
  }
`;
const VIEWS = [
  { hash: '#library', label: 'Library', icon: 'image', render: libraryView },
  { hash: '#preview', label: 'Deletion preview', icon: 'trash', render: deletionPreviewView },
  { hash: '#deleted', label: 'Recently deleted', icon: 'undo', render: deletedView },
];
const app = document.querySelector('#app');

async function start(problem) {
  window.onhashchange = null;
  if (!isSignedIn()) return fill(app, signInView(start, problem)).querySelector('.field input').focus();
  try {
    const { viewer } = await send(VIEWER);
    if (viewer?.capabilities?.includes('upload_files')) return showShell(viewer);
    await signOut();
    return start(
      'This account may not use the media library. Ask an administrator for the author role or a higher one.',
    );
  } catch (error) {
    if (isSignedIn())
      fill(
        app,
        h(
          'main',
          {},
          errorState(error, () => start()),
        ),
      );
  }
}

function showShell(viewer) {
  const main = h('main', { tabindex: -1 });
  const links = VIEWS.map((view) => h('a', { href: view.hash }, icon(view.icon), view.label));
  const leave = h('button.quiet', { onclick: () => signOut().then(() => start()) }, 'Sign out');
  const header = h(
    'header',
    {},
    brand(),
    h('nav', { 'aria-label': 'Media' }, links),
    h('div.account', {}, h('span', {}, viewer.name), leave),
  );
  const shell = h('div.shell', {}, header, main);
  const uploader = createUploader(shell);

  function showView() {
    const view = VIEWS.find(({ hash }) => hash === location.hash) ?? VIEWS[0];
    links.forEach((link, at) => link.setAttribute('aria-current', VIEWS[at] === view ? 'page' : 'false'));
    document.title = `${view.label} · Pressgate`;
    uploader.onUploaded = undefined;
    fill(main, view.render(uploader)).focus({ preventScroll: true });
  }
  fill(app, shell);
  window.onhashchange = showView;
  showView();
}

addEventListener('signedout', ({ detail }) => start(detail));
start();
