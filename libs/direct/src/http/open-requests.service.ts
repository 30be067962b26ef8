import { type BeforeApplicationShutdown, Injectable, Logger } from '@nestjs/common';
import { DirectSettings } from '../direct-settings.js';
import { ExtError } from '../errors/ext-error.js';

/** Holds a shutdown until the requests under way are answered, and lets no new one start. */
@Injectable()
export class OpenRequests implements BeforeApplicationShutdown {
  isClosing = false;
  private count = 0;
  private onIdle?: () => void;

  constructor(private readonly settings: DirectSettings) {}

  /** Call `leave` for each that has entered. */
  enter(): void {
    this.count++;
    if (this.isClosing)
      throw new ExtError('UNAVAILABLE', 'The server is shutting down. Try again shortly.');
  }

  readonly leave = (): void => {
    if (--this.count === 0) this.onIdle?.();
  };

  async beforeApplicationShutdown(): Promise<void> {
    this.isClosing = true;
    if (this.count === 0) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.onIdle = resolve;
      timer = setTimeout(resolve, this.settings.options.shutdownTimeout ?? 30_000);
    });
    clearTimeout(timer);
    if (this.count > 0)
      new Logger('ExtDirect').warn(`Shutting down with ${this.count} request(s) still under way.`);
  }
}
