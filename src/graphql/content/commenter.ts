import { canSeeCommentDetails } from '../../content/read/visible-comments.js';
import { canSeeAccount, loadVisibleUser } from '../../content/read/visible-users.js';
import type { Comment, User } from '../../db/rows.js';
import type { Scope } from '../../store/scope.js';
import { avatarOf } from '../../users/avatar.js';
import type { SchemaKit } from '../builder.js';
import { oneToOne, type FieldMaker } from '../relay/connection.js';
import type { GuestCommenter } from '../type-names.js';
import { avatarField, avatarType } from './avatar.js';
import { typeNameOf } from './node-kinds.js';

type Commenter = User | GuestCommenter;

interface Details {
  readonly name: string;
  readonly url: string;
  readonly email: string;
  /** Whether the viewer may see the address. */
  readonly isOpen: boolean;
}

function detailsOf(person: Commenter, scope: Scope): Details {
  if ('guestOf' in person) {
    const { authorName: name, authorUrl: url, authorEmail: email } = person.guestOf;
    return { name, url, email, isOpen: canSeeCommentDetails(scope, person.guestOf) };
  }
  return {
    name: person.displayName,
    url: person.url,
    email: person.email,
    isOpen: canSeeAccount(scope, person),
  };
}

const emailIn = ({ email, isOpen }: Details): string | null => (isOpen && email) || null;

/** Defines those who comment, and returns a comment's `author` field. */
export function defineCommenter(kit: SchemaKit): FieldMaker {
  kit.builder.interfaceType('Commenter', {
    description: 'Who wrote a comment, with or without an account.',
    interfaces: ['Node', 'DatabaseIdentifier'],
    resolveType: typeNameOf,
    fields: (t) => ({
      name: t.string({
        description: 'Their name.',
        resolve: (person, _args, scope) => detailsOf(person, scope).name || null,
      }),
      url: t.string({
        description: 'Their website.',
        resolve: (person, _args, scope) => detailsOf(person, scope).url || null,
      }),
      email: t.string({
        description: 'Their e-mail address, for a viewer who may see it.',
        resolve: (person, _args, scope) => emailIn(detailsOf(person, scope)),
      }),
      avatar: t.field({
        type: avatarType(kit),
        description: 'Their picture. Null on a site that shows no avatars.',
        resolve: (person, _args, scope) =>
          Number(scope.site.option('show_avatars')) ? avatarOf(scope, detailsOf(person, scope).email) : null,
      }),
      isRestricted: t.boolean({
        description: 'Whether their e-mail address is kept from the viewer.',
        resolve: (person, _args, scope) => !detailsOf(person, scope).isOpen,
      }),
    }),
  });
  kit.builder.objectType('CommentAuthor', {
    description: 'Who wrote a comment, as they named themselves in it.',
    interfaces: ['Node', 'DatabaseIdentifier', 'Commenter'],
    fields: (t) => ({
      databaseId: t.int({
        nullable: false,
        description: 'The ID of the comment.',
        resolve: ({ guestOf }) => guestOf.id,
      }),
      avatar: avatarField(kit, t, ({ guestOf }) => guestOf.authorEmail),
    }),
  });

  // The edge tells what the comment itself holds, so an account carries the comment along too.
  type Signed = Commenter & { readonly signed: GuestCommenter };
  return oneToOne(kit, {
    name: 'CommentToCommenter',
    node: 'Commenter',
    description: 'Who wrote it.',
    resolve: async (comment: Comment, scope): Promise<Signed> => {
      const signed = { guestOf: comment };
      const user = comment.userId ? await loadVisibleUser(scope, comment.userId) : undefined;
      return { ...(user ?? signed), signed };
    },
    edgeFields: (t) => ({
      name: t.string({
        description: 'The name given with the comment.',
        resolve: ({ node }, _args, scope) => detailsOf(node.signed, scope).name || null,
      }),
      url: t.string({
        description: 'The website given with the comment.',
        resolve: ({ node }) => node.signed.guestOf.authorUrl || null,
      }),
      email: t.string({
        description: 'The e-mail address given with the comment, for moderators.',
        resolve: ({ node }, _args, scope) => emailIn(detailsOf(node.signed, scope)),
      }),
      ipAddress: t.string({
        description: 'The address that the comment came from, for moderators.',
        resolve: ({ node }, _args, scope) =>
          (detailsOf(node.signed, scope).isOpen && node.signed.guestOf.authorIp) || null,
      }),
    }),
  });
}
