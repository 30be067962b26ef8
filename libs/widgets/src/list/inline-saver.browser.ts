import type { RowRecord } from '../ext/ext.browser.js';
import type { ModelClient } from '../model/model-component.client.js';
import type { Change, Failure, Outcome } from '../model/protocol.js';
import type { CellEditing } from './cell-editing.browser.js';

/** Sends edited rows to the server, one batch at a time so that no new row is created twice. */
export class InlineSaver {
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly host: ModelClient,
    private readonly editing: CellEditing,
    private readonly send: (changes: Change[], records: RowRecord[]) => Promise<Outcome[]>,
  ) {}

  /** `pick` says which rows, once it is their turn. Resolves to whether any was saved. */
  save(pick: () => RowRecord[]): Promise<boolean> {
    const saving = this.last.then(() => (this.host.destroyed ? false : this.saveNow(pick())));
    this.last = saving.catch(() => undefined);
    return saving;
  }

  private async saveNow(all: RowRecord[]): Promise<boolean> {
    const { host, editing } = this;
    const records = all.filter((record) => editing.objections(record).length === 0);
    const messages = all.flatMap((record) => editing.objections(record));
    const changes = records.map((record) => editing.changeOf(record));
    const outcomes = records.length > 0 ? await this.send(changes, records) : [];
    if (host.destroyed) return false;

    const conflicts: [RowRecord, Required<Pick<Failure, 'errors' | 'theirs'>>][] = [];
    for (const [index, outcome] of outcomes.entries()) {
      const record = records[index] as RowRecord;
      if (!outcome.failure) {
        editing.saved(record, changes[index] as Change, outcome.row);
        continue;
      }
      const { errors, theirs, message } = outcome.failure;
      editing.mark(record, errors);
      if (theirs) conflicts.push([record, { errors, theirs }]);
      else messages.push(...messagesOf({ errors, message }));
    }
    host.notifyErrors(messages);

    const resolved: RowRecord[] = [];
    for (const [record, { errors, theirs }] of conflicts) {
      if (await editing.resolveConflict(record, errors, theirs)) resolved.push(record);
    }
    if (resolved.length > 0)
      await this.saveNow(editing.records.filter((record) => resolved.includes(record)));
    return resolved.length > 0 || outcomes.some(({ failure }) => !failure);
  }
}

export function messagesOf({ errors, message }: Pick<Failure, 'errors' | 'message'>): string[] {
  const messages = Object.values(errors).flat();
  return messages.length > 0 ? messages : [message];
}
