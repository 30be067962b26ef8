import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { type KeyValueStore, MemoryStore } from 'nestjs-ext-components/direct';
import type { ExtComponentsOptions } from '../ext-components-options.interface.js';
import { OPTIONS } from '../ext-components.module-definition.js';
import { PageTokens } from '../page/page-tokens.service.js';
import type { ComponentNode } from '../tree/component-node.js';
import { ComponentSession, ComponentState } from './component-storage.js';

// A bucket's name starts with its format's version. Each value is JSON in the form of `codec.ts`.
const SESSION_FORMAT = 'session:1';
const STATE_FORMAT = 'state:1';

/** Decides in which bucket a component's session and state are kept. */
@Injectable()
export class StorageFactory implements OnApplicationShutdown {
  private readonly sessions: KeyValueStore;
  private readonly states: KeyValueStore;
  private readonly maxBytes: number;

  constructor(
    @Inject(OPTIONS) options: ExtComponentsOptions,
    private readonly tokens: PageTokens,
  ) {
    this.sessions = options.store ?? new MemoryStore();
    this.states = options.stateStore ?? new MemoryStore();
    this.maxBytes = options.limits?.storageBytes ?? 256 * 1024;
  }

  /** That of the sessions is closed with the call records. */
  async onApplicationShutdown(): Promise<void> {
    await this.states.close?.();
  }

  session(node: ComponentNode): ComponentSession {
    const { page } = node.tree;
    return new ComponentSession(() => ({
      store: this.sessions,
      bucket: `${SESSION_FORMAT}:${page.id}:${JSON.stringify(node.storagePath)}`,
      ttl: Math.max(1, page.expiresAt - Date.now()),
      maxBytes: this.maxBytes,
      label: `The session of ${node.definition.name}`,
    }));
  }

  /** Without a user, state belongs to the browser session, and expires since nobody may return. */
  state(node: ComponentNode): ComponentState {
    const { page, http } = node.tree;
    return new ComponentState(() => {
      const user = this.tokens.userOf(http.request);
      const owner = user === undefined ? { browser: page.browser } : { user };
      const { persistenceKey: key } = node.config;
      const subject = key === undefined ? { path: node.storagePath } : { key };
      return {
        store: this.states,
        bucket: `${STATE_FORMAT}:${JSON.stringify({ ...owner, ...subject })}`,
        ttl: user === undefined ? this.tokens.lifetime : undefined,
        maxBytes: this.maxBytes,
        label: `The state of ${node.definition.name}`,
      };
    });
  }
}
