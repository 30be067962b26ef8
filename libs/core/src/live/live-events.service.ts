import { Injectable, Logger } from '@nestjs/common';
import { type AnyComponent, type ExtComponent, nodeOf } from '../component/ext-component.js';
import { clientCalls, type QueuedCall } from '../endpoints/client-calls.js';
import { toWire } from '../wire/codec.js';
import { EventFeed, sharedTopic } from './event-feed.service.js';

/**
 * Reaches components that have the option `live`, on whichever node their pages are connected.
 *
 * @example
 * const address = this.live.addressOf(this); // in an endpoint; it may go into a job's data
 * this.live.to<Report>(address).showProgress(0.4);
 */
@Injectable()
export class LiveEvents {
  private readonly logger = new Logger('ExtComponents');

  /** @internal */
  constructor(private readonly feed: EventFeed) {}

  /** Hands JSON data to `onLiveEvents` of each component that has the topic among its `liveTopics`. */
  publish(topic: string, data?: unknown): Promise<void> {
    return this.feed.publish({ topic: sharedTopic(topic), data });
  }

  /** Names one component on one page, for as long as it is shown. Keep it on the server. */
  addressOf(component: AnyComponent): string {
    const node = nodeOf(component);
    if (!node.config.live)
      throw new Error(`To be pushed to, ${node.definition.name} needs the option "live".`);
    return JSON.stringify([node.pushTopic, ...node.path]);
  }

  /** Like `this.client`, but each call is sent at once. One that cannot be is logged. */
  to<C extends AnyComponent = ExtComponent>(target: C | string): C['client'] {
    const [topic = '', ...path] = JSON.parse(
      typeof target === 'string' ? target : this.addressOf(target),
    ) as string[];
    const send = (call: QueuedCall): void => {
      this.feed
        .publish({ topic, data: toWire(call, `The pushed call ${call.method}()`) })
        .catch((error: unknown) =>
          this.logger.error(`${call.method}() was not pushed: ${String(error)}`),
        );
    };
    return clientCalls([], path, send) as C['client'];
  }
}
