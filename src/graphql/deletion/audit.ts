import { auditReport, type AuditReport } from '../../deletion/audit/audit-report.js';
import type { Finding, ProblemTotal } from '../../deletion/audit/finding.js';
import { pageOfUnusedMedia } from '../../deletion/audit/unused-media.js';
import type { SchemaKit } from '../builder.js';
import { defineEnum } from '../content/enums.js';
import { withoutNulls } from '../relay/nulls.js';
import { FIRST, listSize, OFFSET } from './list-size.js';

const IGNORE_ATTACHED = { description: 'Counts media as unused even if it was uploaded to a post that still exists.' };

export function defineAudit(kit: SchemaKit): void {
  defineReport(kit);
  defineUnused(kit);
}

function defineReport(kit: SchemaKit): void {
  const { builder } = kit;
  const problem = defineEnum(kit, 'MediaProblem', 'What an audit can find.', {
    UNUSED: ['UNUSED', 'A media item that nothing uses.'],
    ORPHAN_FILE: ['ORPHAN_FILE', 'A file that belongs to no media item.'],
    MISSING_FILE: ['MISSING_FILE', 'A media item’s file that is not in the storage.'],
    BROKEN_REFERENCE: ['BROKEN_REFERENCE', 'A certain reference to a media item or a file that does not exist.'],
  });
  const finding = builder.objectRef<Finding>('MediaFinding').implement({
    description: 'One thing that is amiss.',
    fields: (t) => ({
      problem: t.expose('problem', { type: problem, nullable: false, description: 'What is amiss.' }),
      mediaItemId: t.exposeID('mediaItemId', {
        description: 'The database ID of the media item, or the one that is pointed to.',
      }),
      path: t.exposeString('path', { description: 'The file, as a path in the uploads folder.' }),
      bytes: t.exposeFloat('bytes', { nullable: false, description: 'What removing it would free.' }),
      detail: t.exposeString('detail', {
        nullable: false,
        description: 'The item’s title, or where the reference stands.',
      }),
    }),
  });
  const total = builder.objectRef<ProblemTotal>('MediaProblemTotal').implement({
    description: 'All the findings of one kind.',
    fields: (t) => ({
      problem: t.expose('problem', { type: problem, nullable: false, description: 'Their kind.' }),
      count: t.exposeInt('count', { nullable: false, description: 'How many there are.' }),
      bytes: t.exposeFloat('bytes', { nullable: false, description: 'Their size together.' }),
    }),
  });
  const report = builder.objectRef<AuditReport>('MediaAudit').implement({
    description: 'The state of the media library.',
    fields: (t) => ({
      totals: t.expose('totals', {
        type: [total],
        nullable: false,
        description: 'Counts and sizes over the whole library.',
      }),
      findings: t.expose('findings', {
        type: [finding],
        nullable: false,
        description: 'The findings that `first` and `offset` ask for.',
      }),
      warnings: t.exposeStringList('warnings', {
        nullable: false,
        description: 'What you should know before you trust it.',
      }),
    }),
  });
  builder.queryField('mediaAudit', (t) =>
    t.field({
      type: report,
      description: 'Checks the whole media library and its storage. For administrators.',
      args: {
        problems: t.arg({ type: [problem], description: 'What to look for. Everything by default.' }),
        ignoreAttached: t.arg.boolean(IGNORE_ATTACHED),
        first: t.arg.int(FIRST),
        offset: t.arg.int(OFFSET),
      },
      resolve: (_root, args, context) => auditReport(context, { ...withoutNulls(args), ...listSize(args) }),
    }),
  );
}

function defineUnused({ builder }: SchemaKit): void {
  const page = builder.objectRef<Awaited<ReturnType<typeof pageOfUnusedMedia>>>('UnusedMediaItems').implement({
    description: 'One page of the media that nothing uses.',
    fields: (t) => ({
      nodes: t.expose('nodes', {
        type: ['MediaItem'],
        nullable: false,
        description: 'The items, from the highest ID down.',
      }),
      hasNextPage: t.exposeBoolean('hasNextPage', { nullable: false, description: 'Whether there are more.' }),
    }),
  });
  builder.queryField('unusedMediaItems', (t) =>
    t.field({
      type: page,
      description: 'The media that nothing uses. For those who may upload.',
      args: {
        first: t.arg.int(FIRST),
        before: t.arg.int({
          description: 'Only items with a lower database ID than this: the last of the page before.',
        }),
        search: t.arg.string({ description: 'Part of the title or of a file’s name.' }),
        ignoreAttached: t.arg.boolean(IGNORE_ATTACHED),
      },
      resolve: (_root, args, context) => pageOfUnusedMedia(context, listSize(args).limit, withoutNulls(args)),
    }),
  );
}
