import { Injectable, type OnModuleInit } from '@nestjs/common';
import Negotiator from 'negotiator';
import { stringify as toYaml } from 'yaml';
import { DirectSettings } from '../direct-settings.js';
import { HttpRoutes } from '../http/http-routes.service.js';
import type { HttpExchange, HttpReply } from '../http/http.interface.js';
import { requestParams } from '../http/requests.js';
import { uncachedReply } from '../http/replies.js';
import { readBody } from '../http/request-body.js';
import { CallPipeline } from '../pipeline/call-pipeline.service.js';
import { DirectRouter } from '../router/direct-router.service.js';
import { stringify } from '../router/reply.js';
import { ActionExplorer, type PolledMethod } from './action-explorer.service.js';

const JSON_TYPE = 'application/json';
const DESCRIPTOR_TYPES = [
  JSON_TYPE,
  'application/yaml',
  'application/x-yaml',
  'text/yaml',
  'text/x-yaml',
];

/** Lets the router recognise a resent call. It is chosen in the browser: a copy may be cached. */
const PAGE_ID_STATEMENT =
  "Ext.app.REMOTING_API.headers = { 'X-Ext-Page': crypto.getRandomValues(new Uint32Array(4)).join('-') };";

/** Wires the published methods at start-up, and serves their descriptor and their events. */
@Injectable()
export class ActionRoutes implements OnModuleInit {
  constructor(
    private readonly explorer: ActionExplorer,
    private readonly pipeline: CallPipeline,
    private readonly router: DirectRouter,
    private readonly routes: HttpRoutes,
    private readonly settings: DirectSettings,
  ) {}

  onModuleInit(): void {
    const { methods, polls } = this.explorer.explore();
    for (const method of methods) this.router.mount(method.action, method.name, method);

    const { paths, limits } = this.settings;
    this.routes.get(paths.descriptor, (http) => this.descriptor(http));
    this.routes.get(paths.script, (http) => this.script(http));
    for (const poll of polls) {
      const path = `${paths.poll}/${poll.path}`;
      this.routes.get(path, (http) => this.events(poll, http, requestParams(http.request)));
      this.routes.write('post', path, async (http) =>
        this.events(poll, http, await readBody(http.request, limits.bodyBytes)),
      );
    }
  }

  private async describe(http: HttpExchange): Promise<object> {
    await this.pipeline.guardRequest(http);
    return {
      type: 'remoting',
      url: this.routes.url(http.request, this.router.path),
      namespace: this.settings.options.namespace,
      maxRetries: 0,
      bufferLimit: this.router.limits.batchCalls,
      actions: this.router.describe(),
    };
  }

  private async descriptor(http: HttpExchange): Promise<HttpReply> {
    const api = await this.describe(http);
    const type = new Negotiator(http.request).mediaType(DESCRIPTOR_TYPES) ?? JSON_TYPE;
    return uncachedReply(type === JSON_TYPE ? JSON.stringify(api) : toYaml(api), type);
  }

  private async script(http: HttpExchange): Promise<HttpReply> {
    const api = JSON.stringify(await this.describe(http));
    const statements = [
      "Ext.namespace('Ext.app');",
      // Otherwise Ext JS evaluates each reply as JavaScript.
      'Ext.USE_NATIVE_JSON = true;',
      `Ext.app.REMOTING_API = ${api};`,
      PAGE_ID_STATEMENT,
    ];
    return uncachedReply(statements.join('\n'), 'text/javascript');
  }

  private async events(
    poll: PolledMethod,
    http: HttpExchange,
    query: string | Record<string, string>,
  ): Promise<HttpReply> {
    await this.pipeline.guardRequest(http);
    const params = [...new URLSearchParams(query)].filter(([name]) => name !== '_dc');
    const events = (await poll.run(http, Object.fromEntries(params))) ?? [];
    return uncachedReply(
      stringify(events.map(({ name, data }) => ({ type: 'event', name, data }))),
    );
  }
}
