import { Injectable, Logger } from '@nestjs/common';
import { DirectSettings } from '../direct-settings.js';
import { ExtError } from '../errors/ext-error.js';

/** What a call's line names. The handler may put in a better name once it knows one. */
export interface CallSubject {
  name: string;
}

/** Writes a line for each call: what was called, how long it took, and how it ended. */
@Injectable()
export class CallLog {
  private readonly logger = new Logger('ExtCalls');

  constructor(private readonly settings: DirectSettings) {}

  /** What `call` throws comes out as an `ExtError`. */
  async record<Result>(subject: CallSubject, call: () => Promise<Result>): Promise<Result> {
    const level = this.level;
    const started = level ? performance.now() : 0;
    let outcome = 'OK';
    try {
      return await call();
    } catch (thrown) {
      const error = ExtError.from(thrown);
      outcome = error.code;
      throw error;
    } finally {
      // A name may come from the caller, who must not write lines of their own.
      if (level)
        this.logger[level](
          `${subject.name.slice(0, 200).replace(/[^\w$./-]/g, '?')} ${outcome} ${(performance.now() - started).toFixed(1)} ms`,
        );
    }
  }

  /** Nest prints all levels unless an application lists its own, and that is no wish for these lines. */
  private get level(): 'log' | 'debug' | 'verbose' | false {
    const listed = Reflect.get(Logger, 'logLevels') as string[] | undefined;
    return this.settings.options.logCalls ?? (listed?.includes('verbose') ? 'verbose' : false);
  }
}
