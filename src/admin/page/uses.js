import { h } from './dom.js';
import { count, words } from './format.js';

export const USES = /* GraphQL */ `
  fragment AdminUses on MediaUsage {
    totalCount
    hiddenCount
    isComplete
    uses {
      holderKind
      holderType
      label
      field
      kind
      certainty
    }
  }
`;

const ROLES = { FEATURED: 'Featured image', GALLERY: 'In the gallery', ATTACHED: 'Uploaded to it' };

export function usesList({ uses, hiddenCount, isComplete }) {
  const row = ({ holderKind, holderType, label, field, kind, certainty }) =>
    h(
      'li',
      {},
      h(
        'div',
        {},
        h('strong', {}, label || '(no title)'),
        h('span.hint', {}, `${words(holderType ?? holderKind)} · ${ROLES[kind] ?? `In ${field}`}`),
      ),
      certainty === 'POSSIBLE' && h('span.tag.warn', {}, 'Possible'),
    );
  return h(
    'ul.rows',
    {},
    uses.map(row),
    hiddenCount > 0 && h('li.hint', {}, `${count(hiddenCount, 'use')} that you may not see`),
    !isComplete && h('li.hint', {}, 'There are more.'),
  );
}
