import { diffArrays, diffWordsWithSpace, type ChangeObject } from 'diff';
import { escapeUTF8 } from 'entities';

/** A diff's time can grow with the square of the text. Past this, the rest is shown as removed and added whole. */
const MILLISECONDS = 100;

const linesOf = (text: string): string[] => (text.trim() ? text.trim().split(/\r\n?|\n/) : []);

const row = (left: string, right: string): string => `<tr>${left}${right}</tr>`;
const cell = (kind: string, html: string | undefined): string =>
  html === undefined ? '<td></td>' : `<td class="diff-${kind}">${html}</td>`;

/** An HTML table of two texts side by side, under the class names that WordPress uses. Equal texts give the empty text. */
export function textDiff(before: string, after: string): string {
  const [left, right] = [linesOf(before), linesOf(after)];
  if (left.join('\n') === right.join('\n')) return '';
  const deadline = Date.now() + MILLISECONDS;
  const changes = diffArrays(left, right, { timeout: MILLISECONDS });
  if (!changes) return tableOf(changedRows(left, right, deadline));
  return tableOf(
    changes.flatMap(({ added, removed, value }, index) => {
      const [previous, next] = [changes[index - 1], changes[index + 1]];
      if (removed) return changedRows(value, next?.added ? next.value : [], deadline);
      if (added) return previous?.removed ? [] : changedRows([], value, deadline);
      return value.map((line) => row(cell('context', escapeUTF8(line)), cell('context', escapeUTF8(line))));
    }),
  );
}

const tableOf = (rows: readonly string[]): string =>
  `<table class="diff"><tbody>\n${rows.join('\n')}\n</tbody></table>`;

function changedRows(removed: readonly string[], added: readonly string[], deadline: number): string[] {
  return Array.from({ length: Math.max(removed.length, added.length) }, (_, index) => {
    const [old, fresh] = [removed[index], added[index]];
    const timeout = deadline - Date.now();
    const words = old && fresh && timeout > 0 ? diffWordsWithSpace(old, fresh, { timeout }) : undefined;
    return row(cell('deletedline', marked('del', old, words)), cell('addedline', marked('ins', fresh, words)));
  });
}

function marked(tag: 'del' | 'ins', line: string | undefined, words?: ChangeObject<string>[]): string | undefined {
  const mark = (text: string): string => `<${tag}>${escapeUTF8(text)}</${tag}>`;
  if (!words) return line && mark(line);
  return words
    .filter((word) => (tag === 'del' ? !word.added : !word.removed))
    .map(({ added, removed, value }) => (added || removed ? mark(value) : escapeUTF8(value)))
    .join('');
}
