import { ExtError, type HttpRequest, type UserIds } from 'nestjs-ext-components/direct';
import type { HttpExchange, MethodPipeline, ProviderPipeline } from '#direct';
import type { Dataset } from '../dataset/dataset.js';
import { isObject } from '../values/objects.js';
import type { Replies } from './replies.js';

const METHODS = ['list', 'item', 'choices', 'create', 'update', 'destroy'] as const;
export type Method = (typeof METHODS)[number];

/** Where the browser finds a resource, by way of each protocol that it has. */
export interface Addresses {
  rest?(request: HttpRequest): string;
  direct?: { action: string; url(request: HttpRequest): string };
}

const publications = new WeakMap<object, Publication>();

/** A resource as it is served: the way into its methods, and the shape of its replies. */
export class Publication {
  private readonly methods: Map<Method, MethodPipeline>;

  constructor(
    readonly resource: object,
    readonly dataset: Dataset<unknown, string>,
    readonly replies: Replies,
    readonly addresses: Addresses,
    readonly pipeline: ProviderPipeline,
    readonly userIds: UserIds,
  ) {
    this.methods = new Map(METHODS.map((name) => [name, pipeline.method(name)]));
    publications.set(resource, this);
  }

  call(method: Method, http: HttpExchange, ...args: unknown[]): Promise<unknown> {
    return (this.methods.get(method) as MethodPipeline).run({
      http,
      args,
      receiver: () => this.resource,
    });
  }
}

export function publicationOf(resource: object): Publication {
  const publication = publications.get(resource);
  if (publication) return publication;
  throw new Error(
    `${resource.constructor.name} is not ready. It needs @Resource(), ExtDataModule, and the application to be initialised.`,
  );
}

export function asRecord(given: unknown): Record<string, unknown> {
  if (isObject(given)) return given;
  throw new ExtError('INVALID_INPUT', 'A row, or the parameters of a read, must be an object.');
}
