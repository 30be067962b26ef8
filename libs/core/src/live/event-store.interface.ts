/** The end of an event store's sequence. */
export interface EventPage {
  /** Changes whenever the store has lost its events and counts from 1 again. */
  epoch: string;
  /** The number of the latest event; 0 before the first. */
  last: number;
  /** In order, ending with that one. The earliest of those asked for may be gone. */
  events: string[];
}

/** One numbered sequence of recent events, which all nodes of an application share. */
export interface EventStore {
  append(event: string): Promise<void>;
  /** The events with a higher number. */
  readAfter(number: number): Promise<EventPage>;
  /** Calls the listener whenever there may be new events. It is called once, at the first use. */
  watch(listener: () => void): void;
  /** Called when the application shuts down. */
  close?(): Promise<void>;
}
