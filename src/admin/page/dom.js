/** Makes an element. Children that are strings become text, never markup. `onclick` and its kin are listeners. */
export function h(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split('.');
  const element = document.createElement(name);
  if (classes.length > 0) element.className = classes.join(' ');
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith('on')) element.addEventListener(key.slice(2), value);
    else if (value != null && value !== false) element.setAttribute(key, value === true ? '' : value);
  }
  return fill(element, children);
}

/** Replaces an element's children, leaving out the false and empty ones. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

const ICONS = {
  image: 'M4 5h16v14H4zM4 16l5-5 4 4 2-2 5 5M15.5 9h.01',
  file: 'M6 3h8l4 4v14H6zM14 3v4h4',
  search: 'M11 4a7 7 0 1 0 0 14 7 7 0 0 0 0-14M16 16l4.5 4.5',
  upload: 'M12 16V4M7 9l5-5 5 5M4 16v4h16v-4',
  trash: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13',
  undo: 'M9 5 4 10l5 5M4 10h11a5 5 0 0 1 0 10h-3',
  close: 'M6 6l12 12M18 6 6 18',
  alert: 'M12 4 2.5 20h19zM12 10v4M12 17h.01',
  check: 'M5 12.5 10 17l9-10',
};

export function icon(name) {
  const [svg, path] = ['svg', 'path'].map((tag) => document.createElementNS('http://www.w3.org/2000/svg', tag));
  for (const [key, value] of Object.entries({ viewBox: '0 0 24 24', class: 'icon', 'aria-hidden': 'true' })) {
    svg.setAttribute(key, value);
  }
  path.setAttribute('d', ICONS[name]);
  return fill(svg, path);
}

export const field = (label, control) => h('label.field', {}, h('span', {}, label), control);

/** Reports what is typed once the typing pauses. */
export function searchBox(label, onSearch) {
  let timer;
  function oninput({ target }) {
    clearTimeout(timer);
    timer = setTimeout(() => onSearch(target.value.trim()), 250);
  }
  return h(
    'div.search',
    {},
    icon('search'),
    h('input', { type: 'search', placeholder: label, 'aria-label': label, oninput }),
  );
}

/** Radio buttons that look like one switch. The first is chosen. */
export function choice(label, options, onChange) {
  const option = ([value, text], at) =>
    h(
      'label',
      {},
      h('input', { type: 'radio', name: label, checked: at === 0, onchange: () => onChange(value) }),
      text,
    );
  return h('div.choice', { role: 'radiogroup', 'aria-label': label }, options.map(option));
}

/** Opens a modal dialog, which the browser keeps the focus in and closes on Escape. */
export function openDialog(className, label, ...children) {
  const dialog = h(`dialog.${className}`, { 'aria-label': label }, children);
  dialog.addEventListener('close', () => dialog.remove());
  dialog.addEventListener('pointerdown', ({ target }) => target === dialog && dialog.close());
  document.querySelector('#app').append(dialog);
  dialog.showModal();
  return dialog;
}
