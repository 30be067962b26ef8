import { escapeHtml } from 'nestjs-ext-components/client';
import { type Component, type Config, type DomEvent, type Field } from '../ext/ext.browser.js';
import type { ModelClient } from '../model/model-component.client.js';
import type { RowSource } from './row-source.browser.js';

/** Of the tallest standard theme. */
const ROW_HEIGHT = 33;
const ROUND = 100_000;

let span: number | undefined;

/** How many rows one scrollbar can cover: no browser lets an element be of any height. */
export function scrollableRows(): number {
  if (span !== undefined) return span;
  const probe = document.createElement('div');
  Object.assign(probe.style, { position: 'fixed', height: '1000000000px' });
  // Firefox ignores such a height instead of cutting it.
  const tallest = document.body.appendChild(probe).offsetHeight || 17_000_000;
  probe.remove();
  return (span = Math.max(ROUND, Math.floor(tallest / ROW_HEIGHT / ROUND) * ROUND));
}

/** Says how many rows there are. If they are too many for a scrollbar, it steps through their parts. */
export function rowStatus(
  host: ModelClient,
  goTo: (index: number) => void,
  source: () => RowSource,
): Config[] {
  const step = (key: string, icon: string, by: number): Config => ({
    itemId: `${key}Part`,
    hidden: true,
    icon,
    tooltip: host.t(`rows.${key}`),
    ariaLabel: host.t(`rows.${key}`),
    handler: () => goTo(source().offset + by * scrollableRows()),
  });
  const onKey = (field: Field, event: DomEvent): void => {
    const row = Number(field.getRawValue().replace(/\D/g, ''));
    if (event.getKey() === event.ENTER && row > 0) goTo(Math.min(row, source().total) - 1);
  };
  return [
    {
      xtype: 'textfield',
      itemId: 'goToRow',
      name: 'goToRow',
      hidden: true,
      width: 110,
      emptyText: host.t('rows.goTo'),
      listeners: { specialkey: onKey },
    },
    step('previous', 'chevron-left', -1),
    { xtype: 'tbtext', itemId: 'rowStatus', cls: 'ec-row-status' },
    step('next', 'chevron-right', 1),
  ];
}

export function showRowStatus(
  host: ModelClient,
  { total, offset, visibleTotal, isEstimate }: RowSource,
  shown: number,
  scrolls: boolean,
): void {
  const part = (itemId: string): Component | null => host.down<Component>(`#${itemId}`);
  const digits = (number: number): string =>
    number.toLocaleString(document.documentElement.lang || undefined);
  const count = isEstimate ? host.t('rows.about', { count: digits(total) }) : digits(total);
  const isPart = shown < total;
  const key = isPart ? 'rows.part' : total === 1 ? 'rows.one' : 'rows.many';
  part('rowStatus')?.setText(
    escapeHtml(host.t(key, { count, first: digits(offset + 1), last: digits(offset + shown) })),
  );

  part('goToRow')?.setHidden(!scrolls || total < 10_000);
  for (const itemId of ['previousPart', 'nextPart']) part(itemId)?.setHidden(!scrolls || !isPart);
  part('previousPart')?.setDisabled(offset === 0);
  part('nextPart')?.setDisabled(offset + visibleTotal >= total);
}
