import type { Term } from '../../db/rows.js';
import { PressgateError } from '../../errors.js';
import { addPostTerms } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { terms } from '../../store/terms.js';
import { write, type Writer } from '../../store/write.js';
import { lockTerm } from './save-term.js';
import { defaultTermId, taxonomyNamed } from './term-permissions.js';

/** Its children move up to its parent, and a post that is left without a category gets the default one. */
export async function deleteTerm(scope: Scope, taxonomyName: string, id: number): Promise<Term> {
  const taxonomy = taxonomyNamed(scope.site, taxonomyName);
  return write(scope, async (tx) => {
    const term = await lockTerm(tx, taxonomy, id, 'delete');
    const fallbackId = defaultTermId(tx.site, taxonomyName);
    if (id === fallbackId) {
      throw new PressgateError('FORBIDDEN', `"${term.name}" is the default term. Make another the default first.`);
    }
    await tx.hooks.doAction(tx, 'pre_delete_term', term);

    // This waits for writers who are giving the term to a post, so that their posts are seen below.
    await tx.sql`select from terms where id = ${id} for update`;
    const children = await tx.sql<{ id: number }[]>`select id from terms where parent_id = ${id} order by id`;
    for (const child of children) await terms.update(tx, child.id, { parentId: term.parentId });
    const members = await membersOf(tx, term);
    await terms.remove(tx, [id]);
    if (fallbackId) {
      for (const { postId, hasOthers } of members) if (!hasOthers) await addPostTerms(tx, postId, [fallbackId]);
    }
    const postIds = members.map((member) => member.postId);
    await tx.hooks.doAction(tx, 'delete_term', term, postIds);
    return term;
  });
}

async function membersOf({ sql }: Writer, term: Term): Promise<{ postId: number; hasOthers: boolean }[]> {
  return sql<{ postId: number; hasOthers: boolean }[]>`
    select post_id, exists (
      select from post_terms other join terms on terms.id = other.term_id
      where other.post_id = link.post_id and taxonomy = ${term.taxonomy} and terms.id <> ${term.id}
    ) as has_others
    from post_terms link where term_id = ${term.id} order by post_id`;
}
