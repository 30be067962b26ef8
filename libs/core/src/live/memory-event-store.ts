import { randomUUID } from 'node:crypto';
import type { EventPage, EventStore } from './event-store.interface.js';

const MAX_EVENTS = 5000;
const MAX_CHARACTERS = 8 * 1024 * 1024;

/** The events of one process. */
export class MemoryEventStore implements EventStore {
  private readonly epoch = randomUUID();
  private readonly events: string[] = [];
  private readonly listeners: (() => void)[] = [];
  private characters = 0;
  private last = 0;

  append(event: string): Promise<void> {
    const { events } = this;
    events.push(event);
    this.last++;
    this.characters += event.length;
    while (events.length > MAX_EVENTS || this.characters > MAX_CHARACTERS)
      this.characters -= events.shift()?.length ?? 0;
    for (const listener of this.listeners) listener();
    return Promise.resolve();
  }

  readAfter(number: number): Promise<EventPage> {
    const { epoch, last, events } = this;
    return Promise.resolve({
      epoch,
      last,
      events: number < last ? events.slice(number - last) : [],
    });
  }

  watch(listener: () => void): void {
    this.listeners.push(listener);
  }
}
