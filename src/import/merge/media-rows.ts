import { BinaryRows } from '../../db/binary-rows.js';
import type { Sql } from '../../db/connect.js';
import { FILE_TABLE, type FileRow } from '../../deletion/index/file-index.js';
import { addBinaryRows, REFERENCE_TABLE, type ReferenceRow } from '../../deletion/index/reference-rows.js';

/** Which media the posts use, and which files the attachments own, until there is enough to be worth a COPY. */
export class MediaRows {
  private readonly references = new BinaryRows();
  private readonly files = new BinaryRows();

  /** In bytes. */
  get size(): number {
    return this.references.size + this.files.size;
  }

  add(references: readonly ReferenceRow[], files: readonly FileRow[]): void {
    addBinaryRows(this.references, references);
    for (const { id, path, family } of files) this.files.row(3).bigint(id).text(path).text(family);
  }

  async copyTo(sql: Sql): Promise<void> {
    await this.references.copyTo(sql, sql.unsafe(REFERENCE_TABLE));
    await this.files.copyTo(sql, sql.unsafe(FILE_TABLE));
  }
}
