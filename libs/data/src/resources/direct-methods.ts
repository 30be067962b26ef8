import { ExtError } from 'nestjs-ext-components/direct';
import type { DirectRouter, HttpExchange } from '#direct';
import { asRecord, type Method, type Publication } from './publication.js';
import { storeQuery } from './store-query.js';

type Answer = (http: HttpExchange, ...args: unknown[]) => Promise<object>;

/** The number of arguments of each method. */
export const DIRECT_METHODS: Record<Method, number> = {
  list: 1,
  item: 1,
  choices: 2,
  create: 1,
  update: 1,
  destroy: 1,
};

/** Speaks to Ext's Direct proxy, which sends one record as an object and several as a list. */
export function mountDirectMethods(
  router: DirectRouter,
  action: string,
  publication: Publication,
): void {
  const recordsIn = (given: unknown): Record<string, unknown>[] => {
    const { batchCalls: value } = router.limits;
    const records = [given].flat();
    if (records.length <= value) return records.map(asRecord);
    throw ExtError.overLimit('The number of rows in one write', 'batchCalls', value);
  };

  const answers: Record<Method, Answer> = {
    async list(http, given) {
      const params = asRecord(given ?? {});
      // This is how a model loads one record.
      if (params.id !== undefined)
        return publication.replies.success([await publication.call('item', http, params.id)]);
      return publication.replies.page(await publication.call('list', http, storeQuery(params)));
    },
    item: async (http, key) =>
      publication.replies.success(await publication.call('item', http, key)),
    choices: async (http, relation, params) =>
      publication.replies.page(
        await publication.call('choices', http, relation, storeQuery(asRecord(params ?? {}))),
      ),
    create: async (http, records) =>
      publication.replies.success(await publication.call('create', http, recordsIn(records))),
    update: async (http, records) =>
      publication.replies.success(await publication.call('update', http, recordsIn(records))),
    async destroy(http, records) {
      await publication.call(
        'destroy',
        http,
        recordsIn(records).map(({ _key }) => _key),
      );
      return publication.replies.success([]);
    },
  };

  for (const [method, len] of Object.entries(DIRECT_METHODS) as [Method, number][]) {
    router.mount(action, method, {
      readOnly: method === 'list' || method === 'item' || method === 'choices',
      describe: () => ({ len }),
      async run({ data }, http) {
        try {
          if (data !== null && !Array.isArray(data))
            throw new ExtError(
              'INVALID_INPUT',
              `${action}.${method} takes its arguments as an array.`,
            );
          return await answers[method](http, ...((data ?? []) as unknown[]));
        } catch (error) {
          // A result rather than an exception, so that a failure looks the same as over REST.
          return publication.replies.failure(ExtError.from(error));
        }
      },
    });
  }
}
