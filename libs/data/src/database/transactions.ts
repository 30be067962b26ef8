import { AsyncLocalStorage } from 'node:async_hooks';
import type { QueryRunner } from 'typeorm';
import type { TableWrite } from '../changes/table-writes.js';

/** Runs tasks one after the other. */
export class Queue {
  private last: Promise<unknown> = Promise.resolve();

  run<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.last.then(task);
    this.last = result.catch(() => undefined);
    return result;
  }
}

export interface Transaction {
  runner: QueryRunner;
  /** For the transactions inside it, whose savepoints must not interleave. */
  nested: Queue;
  isOpen: boolean;
  outer?: Transaction;
  outcome: Outcome;
}

/** What a transaction shares with those around it. */
export interface Outcome {
  /** The database has rolled them all back, for this reason. */
  lost?: Error;
  /** For those who listen for commits. */
  writes: TableWrite[];
  /** Under which history has its writes. */
  changeId?: string;
}

/** Tells code that runs inside a transaction, such as a hook, which one that is. */
export class AmbientTransaction {
  private readonly storage = new AsyncLocalStorage<Transaction>();
  private open = 0;

  /** A task that was started inside a transaction may outlive it. */
  get current(): Transaction | undefined {
    let transaction = this.storage.getStore();
    while (transaction && !transaction.isOpen) transaction = transaction.outer;
    return transaction;
  }

  async enter<Result>(
    runner: QueryRunner,
    outcome: Outcome,
    work: () => Promise<Result>,
  ): Promise<Result> {
    const transaction: Transaction = {
      runner,
      nested: new Queue(),
      isOpen: true,
      outer: this.current,
      outcome,
    };
    this.open++;
    try {
      const result = await this.storage.run(transaction, work);
      if (outcome.lost) throw outcome.lost;
      return result;
    } finally {
      transaction.isOpen = false;
      // While it is enabled, Node 20 runs a hook for every promise in the process.
      if (--this.open === 0) this.storage.disable();
    }
  }
}
