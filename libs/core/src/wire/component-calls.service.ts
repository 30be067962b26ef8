import { Injectable, type OnModuleInit, StreamableFile } from '@nestjs/common';
import { ExtError } from 'nestjs-ext-components/direct';
import { DirectRouter } from '#direct';
import { PageTokens } from '../page/page-tokens.service.js';
import { ComponentEngine } from '../tree/component-engine.service.js';
import { type CallReply, DIRECT_ACTION } from './protocol.js';
import { readAddress, readCallRequest, readLoadRequest } from './requests.js';

/** Puts the components on the Ext Direct router, as the three methods of one action. */
@Injectable()
export class ComponentCalls implements OnModuleInit {
  constructor(
    private readonly router: DirectRouter,
    private readonly engine: ComponentEngine,
    private readonly tokens: PageTokens,
  ) {}

  onModuleInit(): void {
    this.router.mount(DIRECT_ACTION, 'call', {
      pageOf: async (call, { request }) =>
        (await this.tokens.open(readAddress(call).token, request)).id,
      run: async (call, http, subject) =>
        withoutFile(await this.engine.call(readCallRequest(call), http, { subject })),
    });
    // Whether an endpoint is read-only is known only once the tree is built, which is too late
    // to decide on a record. So the browser says it, and the engine checks.
    this.router.mount(DIRECT_ACTION, 'read', {
      readOnly: true,
      run: async (call, http, subject) =>
        withoutFile(
          await this.engine.call(readCallRequest(call), http, { readOnly: true, subject }),
        ),
    });
    this.router.mount(DIRECT_ACTION, 'load', {
      readOnly: true,
      run: async (call, http, subject) => this.engine.load(readLoadRequest(call), http, subject),
    });
  }
}

function withoutFile(reply: CallReply): CallReply {
  if (!(reply.value instanceof StreamableFile)) return reply;
  reply.value.getStream().destroy();
  throw new ExtError(
    'BAD_REQUEST',
    'An endpoint that gives a file needs @Endpoint({ download: true }).',
  );
}
