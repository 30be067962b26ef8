import { createHash } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { Injectable, Logger, type OnApplicationShutdown } from '@nestjs/common';
import { DirectSettings } from '../direct-settings.js';
import { ExtError } from '../errors/ext-error.js';
import type { KeyValueStore } from '../storage/key-value-store.interface.js';
import { MemoryStore } from '../storage/memory-store.js';
import type { DirectCall } from './direct-call.interface.js';

/** The bucket prefix names the format: one key, holding a marker or the reply's JSON. */
const FORMAT = 'call:1';
const KEY = 'reply';
const RUNNING = 'running';
const TOO_LARGE = 'too-large';

const RECORD_LIFETIME_MS = 10 * 60_000;
const MAX_REPLY_LENGTH = 1024 * 1024;
const WAIT_FOR_OTHER_NODE_MS = 5000;
const POLL_INTERVAL_MS = 50;

/** Makes sure that a call runs once, however often browsers and proxies send it again. */
@Injectable()
export class CallRecords implements OnApplicationShutdown {
  private readonly logger = new Logger('ExtDirect');
  private readonly store: KeyValueStore;
  private readonly running = new Map<string, Promise<string>>();

  constructor(settings: DirectSettings) {
    this.store = settings.options.store ?? new MemoryStore();
  }

  async onApplicationShutdown(): Promise<void> {
    await this.store.close?.();
  }

  /** Resolves to the reply of `run`, or to the one that it gave the first time. */
  once(page: string, call: DirectCall, run: () => Promise<string>): Promise<string> {
    const bucket = `${FORMAT}:${fingerprint(page, call)}`;
    let reply = this.running.get(bucket);
    if (!reply) {
      reply = this.claim(bucket, run).finally(() => this.running.delete(bucket));
      this.running.set(bucket, reply);
    }
    return reply;
  }

  private async claim(bucket: string, run: () => Promise<string>): Promise<string> {
    const ttl = RECORD_LIFETIME_MS;
    const isFirst = await this.store.write(bucket, KEY, RUNNING, { ttl, ifAbsent: true });
    if (!isFirst) return this.firstReply(bucket);

    const reply = await run();
    try {
      const record = reply.length > MAX_REPLY_LENGTH ? TOO_LARGE : reply;
      await this.store.write(bucket, KEY, record, { ttl });
    } catch (error) {
      // The call has run, so its caller must hear the outcome even though a repeat cannot.
      this.logger.error(`A reply could not be recorded: ${String(error)}`);
    }
    return reply;
  }

  private async firstReply(bucket: string): Promise<string> {
    for (let waited = 0; waited < WAIT_FOR_OTHER_NODE_MS; waited += POLL_INTERVAL_MS) {
      const record = (await this.store.read(bucket)).get(KEY);
      if (record === TOO_LARGE) {
        throw new ExtError('OUTCOME_UNKNOWN', 'This call has run, but its reply was not kept.');
      }
      if (record === undefined) break;
      if (record !== RUNNING) return record;
      await delay(POLL_INTERVAL_MS);
    }
    throw new ExtError(
      'OUTCOME_UNKNOWN',
      'This call was started earlier and its outcome is unknown. Check before you repeat it.',
    );
  }
}

/** Includes the content, so that a reused `tid` never gets the reply to a different call. */
function fingerprint(page: string, { files = [], ...call }: DirectCall): string {
  const hash = createHash('sha256').update(JSON.stringify([page, call]));
  for (const file of files) hash.update(file.buffer);
  return hash.digest('base64url');
}
