import type { EndpointError, Endpoints } from 'nestjs-ext-components/client';
import type { Operation } from '../ext/ext.browser.js';
import type { Loaded } from '../ext/proxy.browser.js';
import type { ListQuery } from '../model/protocol.js';
import type { Grid } from './grid.component.js';
import type { Summary } from './summaries.js';

interface Events {
  /** `total` or `isEstimate` has changed. */
  onTotal(): void;
  /** There are no rows any more where it was asked to start. */
  onOverrun(total: number): void;
  /** Without an error, a read has succeeded. */
  onOutcome(error?: EndpointError): void;
}

/** The reads of one query. A grid starts another for each load, and late replies to this one are dropped. */
export class RowSource {
  total = 0;
  isEstimate = false;
  groups: Summary[] = [];
  private isCurrent = true;
  private isCounted = false;
  private isCounting = false;
  /** Where each page that follows a loaded one starts, by its offset. */
  private readonly cursors = new Map<number, string>();

  /** The store sees only the rows from `offset` on, and at most `span` of them. */
  constructor(
    private readonly server: Endpoints<Grid>,
    readonly query: ListQuery,
    readonly offset: number,
    private readonly span: number,
    private readonly events: Events,
  ) {}

  /** How many rows the store is told of. */
  get visibleTotal(): number {
    return Math.max(0, Math.min(this.total - this.offset, this.span));
  }

  close(): void {
    this.isCurrent = false;
  }

  /** After other people's changes, which may have moved every row. */
  readAgain(start: number, limit: number): Promise<Loaded | undefined> {
    this.cursors.clear();
    this.isCounted = this.isCounting = false;
    this.total = 0;
    return this.read({ getStart: () => start, getLimit: () => limit });
  }

  async read(operation: Pick<Operation, 'getStart' | 'getLimit'>): Promise<Loaded | undefined> {
    const start = this.offset + (operation.getStart() ?? 0);
    const limit = operation.getLimit() || undefined;
    const page = await this.server
      .read(
        { ...this.query, start, limit, after: this.cursors.get(start) },
        (outcome, isSuccess) => {
          if (this.isCurrent && !isSuccess) this.events.onOutcome(outcome);
          // The grid shows the error in place, but an expired session still gets its question.
          return false;
        },
      )
      .catch((error: unknown) => {
        if (this.isCurrent) throw error;
      });
    if (!page || !this.isCurrent) return undefined;

    const { rows, next, groups = [] } = page;
    if (rows.length === 0 && start > 0 && this.total === 0)
      return void this.events.onOverrun(page.total);
    if (next) this.cursors.set(start + rows.length, next);
    const isLast = limit !== undefined && rows.length > 0 && rows.length < limit;
    if (isLast || !page.totalIsEstimate) this.settle(isLast ? start + rows.length : page.total);
    else if (!this.isCounted) this.estimate(page.total);
    this.groups = groups;
    this.events.onOutcome();
    return { rows, total: this.visibleTotal };
  }

  /** Nothing if another load has begun meanwhile. */
  async summary(): Promise<Summary | undefined> {
    const summary = await this.server.summarise(this.query);
    return this.isCurrent ? summary : undefined;
  }

  private settle(total: number): void {
    this.isCounted = true;
    this.isEstimate = false;
    this.total = total;
  }

  private estimate(total: number): void {
    this.isEstimate = true;
    // It may be no more than a lower bound, and pages arrive in any order.
    this.total = Math.max(total, this.total, this.offset + 1);
    if (this.isCounting) return;
    this.isCounting = true;
    void this.server.count(this.query).then((counted) => {
      if (!this.isCurrent) return;
      this.settle(counted);
      this.events.onTotal();
    });
  }
}
