import type { Command } from 'commander';
import { idList, wholeNumber } from '../whole-number.js';
import { withApp } from '../with-app.js';
import type { AuditFlags, PruneFlags } from './media-reports.js';
import { addRegenerateCommand } from './regenerate.js';

const IGNORE_ATTACHED = 'count media as unused even if it was uploaded to a post that still exists';
const reports = (): Promise<typeof import('./media-reports.js')> => import('./media-reports.js');

export function addMediaCommands(program: Command): void {
  const media = program.command('media').description('Look after the media library');
  media
    .command('audit')
    .description('Report unused attachments, files without one, attachments without files and broken references')
    .option('--json', 'print JSON')
    .option('--csv', 'print CSV')
    .option('--ignore-attached', IGNORE_ATTACHED)
    .action((flags: AuditFlags) => withApp(async (scope) => (await reports()).printAudit(scope, flags)));
  media
    .command('uses')
    .description('List where an attachment is used')
    .argument('<attachment>', 'its ID, or the path or address of one of its files')
    .option('--json', 'print JSON')
    .action((name: string, flags: { json?: boolean }) =>
      withApp(async (scope) => (await reports()).printUses(scope, name, flags)),
    );
  media
    .command('prune')
    .description('Delete unused attachments, with undo; a dry run unless confirmed')
    .option('--confirm', 'really delete them')
    .option('--older-than <days>', 'spare newer uploads', wholeNumber())
    .option('--ignore-attached', IGNORE_ATTACHED)
    .option('--json', 'print JSON')
    .action((flags: PruneFlags) => withApp(async (scope) => (await reports()).printPrune(scope, flags)));
  media
    .command('restore')
    .description('Bring deleted attachments back; with no ID, list those that can be')
    .argument('[ids...]', 'their IDs', idList)
    .option('--json', 'print JSON')
    .action((ids: number[], flags: { json?: boolean }) =>
      withApp(async (scope) => (await reports()).printRestore(scope, ids, flags)),
    );
  addRegenerateCommand(media);
}
