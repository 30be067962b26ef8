import { Logger } from '@nestjs/common';
import { ExtError } from 'nestjs-ext-components';

/** Turns a store's failures into one clear error, and logs the start and the end of each outage once. */
export class Outages {
  private readonly logger = new Logger('ExtStores');
  private isAway = false;

  constructor(private readonly subject: string) {}

  async during<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      const result = await work();
      if (this.isAway) this.logger.log(`${this.subject} is back.`);
      this.isAway = false;
      return result;
    } catch (cause) {
      if (!this.isAway) this.logger.error(`${this.subject} is unavailable: ${String(cause)}`);
      this.isAway = true;
      throw Object.assign(
        new ExtError('UNAVAILABLE', `${this.subject} is unavailable. Try again shortly.`),
        { cause },
      );
    }
  }
}
