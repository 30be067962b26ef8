import { Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { ExtError } from 'nestjs-ext-components/direct';
import { CallPipeline, DirectRouter, type HttpExchange, type HttpReply, HttpRoutes } from '#direct';
import { ComponentEngine } from '../tree/component-engine.service.js';
import { EVENTS_PATH } from '../wire/protocol.js';
import { readListeners } from '../wire/requests.js';
import { EventFeed } from './event-feed.service.js';
import { EventStream } from './event-stream.js';

const HEADERS = {
  'Content-Type': 'text/event-stream; charset=utf-8',
  // Neither a compressing middleware nor nginx may hold events back.
  'Cache-Control': 'no-store, no-transform',
  'X-Accel-Buffering': 'no',
};

/** Opens a stream for each page that asks, and ends them all at shutdown. */
@Injectable()
export class EventStreams implements OnModuleInit, OnModuleDestroy {
  private readonly open = new Set<EventStream>();
  private isClosing = false;

  constructor(
    private readonly engine: ComponentEngine,
    private readonly feed: EventFeed,
    private readonly pipeline: CallPipeline,
    private readonly router: DirectRouter,
    private readonly routes: HttpRoutes,
  ) {}

  // A POST, because it carries page tokens and the application's headers.
  onModuleInit(): void {
    this.routes.write('post', EVENTS_PATH, (http) => this.answer(http));
  }

  onModuleDestroy(): void {
    this.isClosing = true;
    for (const stream of this.open) stream.end();
  }

  private async answer(http: HttpExchange): Promise<HttpReply> {
    await this.pipeline.guardRequest(http);
    const listeners = readListeners(await this.routes.readJson(http.request));
    const { batchCalls } = this.router.limits;
    if (listeners.length > batchCalls)
      throw ExtError.overLimit('The number of live components', 'batchCalls', batchCalls);
    if (this.isClosing) throw new ExtError('UNAVAILABLE', 'The server is shutting down.');

    const stream = new EventStream(this.feed, this.engine, http);
    this.open.add(stream);
    void stream.run(listeners).finally(() => this.open.delete(stream));
    // An idle connection that is kept alive would hold up a shutdown.
    return { headers: { ...HEADERS, Connection: 'close' }, body: stream.body };
  }
}
