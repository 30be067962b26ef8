import { Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { LiveEvents } from 'nestjs-ext-components';
import {
  entityModel,
  isModel,
  type Model,
  tableIdOf,
  type TableWrite,
  watchWrites,
} from 'nestjs-ext-components/data';
import { DataSource, type EntityTarget, type ObjectLiteral } from 'typeorm';

const RETRY_MS = 1000;

export function topicOf(table: string): string {
  return `rows:${table}`;
}

/** Tells live grids, on all nodes, what datasets have committed on this one. */
@Injectable()
export class LiveRows implements OnModuleInit, OnModuleDestroy {
  private readonly watched = new Set<DataSource>();
  /** The tables whose writes the event store did not take. */
  private readonly untold = new Set<string>();
  private retry?: NodeJS.Timeout;
  private isClosed = false;

  /** @internal */
  constructor(
    private readonly discovery: DiscoveryService,
    private readonly events: LiveEvents,
  ) {}

  /** @internal */
  onModuleInit(): void {
    for (const { instance } of this.discovery.getProviders())
      if (instance instanceof DataSource) this.watch(instance);
  }

  /** @internal */
  onModuleDestroy(): void {
    this.isClosed = true;
    clearTimeout(this.retry);
  }

  /** Only a data source that is no provider needs this. */
  watch(dataSource: DataSource): void {
    if (this.watched.has(dataSource)) return;
    this.watched.add(dataSource);
    watchWrites(dataSource, (writes) => writes.forEach((write) => void this.publish(write)));
  }

  /** After your own code has committed a change: all live grids on the table read their rows anew. */
  announce(target: EntityTarget<ObjectLiteral> | Model): Promise<void> {
    const source = isModel(target)
      ? undefined
      : [...this.watched].find((each) => each.hasMetadata(target));
    if (!source && !isModel(target))
      throw new Error('announce() needs a model, or an entity of one of the data sources.');
    const model = isModel(target) ? target : entityModel(source as DataSource, target);
    return this.publish({ table: tableIdOf(model), operation: 'update' });
  }

  private async publish(write: TableWrite): Promise<void> {
    try {
      await this.events.publish(topicOf(write.table), write);
    } catch {
      this.untold.add(write.table);
      if (!this.isClosed) this.retry ??= setTimeout(() => this.tellAgain(), RETRY_MS).unref();
    }
  }

  private tellAgain(): void {
    const tables = [...this.untold];
    this.retry = undefined;
    this.untold.clear();
    for (const table of tables) void this.publish({ table, operation: 'update' });
  }
}
