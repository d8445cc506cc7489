import { fill, h, icon, openDialog } from './dom.js';

export const emptyState = (iconName, title, text, action) =>
  h('div.state', {}, icon(iconName), h('h2', {}, title), h('p', {}, text), action);

export function errorState(error, retry) {
  const again = h('button', { onclick: retry }, 'Try again');
  return h(
    'div.state.failed',
    { role: 'alert' },
    icon('alert'),
    h('h2', {}, 'That did not work'),
    h('p', {}, error.message),
    again,
  );
}

/** Returns a function that fills the element with what `render` resolves to. Only the latest call's result is shown. */
export function loader(element, render) {
  let latest = 0;
  return async function load(...args) {
    const turn = ++latest;
    element.setAttribute('aria-busy', 'true');
    const content = await render(...args).catch((error) => errorState(error, () => load(...args)));
    if (turn !== latest) return;
    const hadFocus = element.contains(document.activeElement);
    fill(element, content).removeAttribute('aria-busy');
    if (hadFocus) document.querySelector('main')?.focus({ preventScroll: true });
  };
}

/** A listener that runs one action at a time, and shows a failure in `problem`, or else as a notice. */
export function action(work, problem) {
  let busy = false;
  return async (event) => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    problem?.replaceChildren();
    try {
      await work(event);
    } catch (error) {
      if (problem) fill(problem, error.message);
      else notify(error.message);
    } finally {
      busy = false;
    }
  };
}

export const problemLine = () => h('p.problem', { role: 'alert' });

export function notify(text) {
  const notice = h('div.notice', {}, text);
  document.querySelector('#notices').append(notice);
  setTimeout(() => notice.remove(), 6000);
}

/** Resolves to whether the user went ahead. */
export function confirmDanger(title, text, verb) {
  const buttons = h(
    'div.actions',
    {},
    h('button', { autofocus: true }, 'Cancel'),
    h('button.danger', { value: 'yes' }, verb),
  );
  const dialog = openDialog(
    'confirm',
    title,
    h('form', { method: 'dialog' }, h('h2', {}, title), h('p', {}, text), buttons),
  );
  return new Promise((resolve) => dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes')));
}
