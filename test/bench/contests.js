// What is timed. Each contender is a request, and a way to read from its reply what all must agree on.
import { openPage, posting, send, valueOf } from './page.js';

const QUERY = { sort: [], filter: [], search: '', timeZone: 'Europe/Berlin', start: 0, limit: 50 };
const DEEP = 900_000;
const TEXT = 'abc';
/** The writes go to rows that no other contest reads. */
const written = (number) => ({ id: 950_000 + (number % 40_000), reference: `W${number}` });

const rowOf = ({ id, reference, total, placedAt, paid, customer }) => [
  id,
  reference,
  total,
  new Date(placedAt).toISOString(),
  paid,
  customer,
];

export function contests(servers) {
  const floor = async (path) => ({
    url: `${await servers.url('floor')}/${path}`,
    read: (rows) => rows.map(rowOf),
  });

  const peer = async (table, query = 'page=1') => ({
    url: `${await servers.url('adminjs')}/admin/api/resources/${table}/actions/list?perPage=50&sortBy=id&direction=asc&${query}`,
    read: ({ records }) =>
      records.map(({ params, populated }) =>
        rowOf({ ...params, customer: populated.customerId.params.name }),
      ),
  });

  const gridOn = async (options) =>
    openPage(await servers.url('ours'), `Orders?${options}`, ['orders']);
  const grid = async (model, query = {}, isCounting = false) => ({
    ...(await gridOn(`model=${model}${isCounting ? '&isCounting=yes' : ''}`))(
      isCounting ? 'readExactly' : 'read',
      [{ ...QUERY, ...query }],
    ),
    read: (reply) => valueOf(reply).rows.map(rowOf),
  });
  const scrollingOn = async (model) => {
    const { next } = valueOf(await send(await grid(model, { start: DEEP - 50 })));
    return grid(model, { start: DEEP, after: next });
  };

  const endpoint = async (server, name, options) => {
    // A process that has served other contenders is slower, whatever it is asked next.
    const call = await openPage((await servers.fresh(server)).url, 'Root', ['branch', 'leaf']);
    await send(call('remember', ['Hello'], { isRecorded: true }));
    return { ...call(name, ['Ada'], options), read: valueOf };
  };
  const asItIs = (reply) => reply;

  return {
    'Page of 3,500 rows': {
      floor: () => floor('small/first'),
      AdminJS: () => peer('small'),
      ours: () => grid('Small'),
      'ours, counting exactly': () => grid('Small', {}, true),
    },
    'First page of 1,000,000': {
      floor: () => floor('million/first'),
      AdminJS: () => peer('million'),
      ours: () => grid('Million'),
      'ours, counting exactly': () => grid('Million', {}, true),
      'ours, of 10,000,000': () => grid('Large'),
    },
    'At row 900,000': {
      floor: () => floor(`million/after?id=${DEEP}`),
      AdminJS: () => peer('million', `page=${DEEP / 50 + 1}`),
      ours: () => scrollingOn('Million'),
      'ours, jumping there': () => grid('Million', { start: DEEP }),
      'ours, of 10,000,000': () => scrollingOn('Large'),
    },
    'Text filter on 1,000,000': {
      floor: () => floor(`million/search?text=%25${TEXT}%25`),
      AdminJS: () => peer('million', `page=1&filters.reference=${TEXT}`),
      ours: () =>
        grid('Million', { filter: [{ property: 'reference', operator: 'like', value: TEXT }] }),
    },
    "1,000,000 by the customer's name": {
      floor: () => floor('million/sorted'),
      ours: () => grid('Million', { sort: [{ property: 'customer' }] }),
    },
    'Update of one field': {
      floor: async () => ({
        ...posting(await servers.url('floor'), written),
        path: (number) => `/million/${written(number).id}`,
        read: ({ reference }) => reference,
      }),
      AdminJS: async () => ({
        ...posting(await servers.url('adminjs'), (number) => ({
          reference: written(number).reference,
        })),
        path: (number) => `/admin/api/resources/million/records/${written(number).id}/edit`,
        read: ({ record }) => record.params.reference,
      }),
      ours: async () => {
        const change = ({ id, reference }) => [[{ key: String(id), values: { reference } }]];
        const call = await gridOn('model=Million&editing=inline');
        return {
          ...call('saveRows', (number) => change(written(number)), { isRecorded: true }),
          read: (reply) => valueOf(reply)[0].row.reference,
        };
      },
    },
    'Endpoint three levels deep': {
      'controller, POST': async () => ({
        ...posting(await servers.url('controller'), { name: 'Ada' }),
        read: asItIs,
      }),
      'controller, GET': async () => ({ url: await servers.url('controller'), read: asItIs }),
      ours: () => endpoint('ours', 'greet'),
      'ours, recorded': () => endpoint('ours', 'greetOnce', { isRecorded: true }),
      'ours, ten in a batch': () => endpoint('ours', 'greet', { batch: 10 }),
      'ours, among 1,000 components': () => endpoint('crowded', 'greet'),
      'ours, on Redis': () => endpoint('redis', 'greet'),
      'ours, recorded on Redis': () => endpoint('redis', 'greetOnce', { isRecorded: true }),
    },
  };
}
