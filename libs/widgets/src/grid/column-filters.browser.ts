import { escapeHtml } from 'nestjs-ext-components/client';
import type { Editor } from '../editors/editor.browser.js';
import { entryOf, isUnparsed } from '../editors/entry.browser.js';
import {
  type Component,
  type Config,
  type DomEvent,
  type Field,
  type Menu,
  type Table,
} from '../ext/ext.browser.js';
import type { ModelClient } from '../model/model-component.client.js';
import type { AttributeSpec, Condition, Operator } from '../model/protocol.js';
import { asCriterion, operatorsOf } from '../search/criteria.browser.js';

interface CheckItem extends Component {
  checked: boolean;
  setChecked(isChecked: boolean, isSilent: boolean): void;
}

/** Ext's own class for it, which each theme styles. */
const FILTERED = 'x-grid-filters-filtered-column';

/**
 * The filter in each column's menu. Ext's own plugin is not used: it rounds numbers, shows options
 * as markup, and cannot be set from a saved view.
 */
export class ColumnFilters {
  #conditions: Condition[] = [];

  constructor(
    private readonly grid: ModelClient & Table,
    private readonly delay: number,
    private readonly onChange: () => void,
  ) {
    grid.on('headermenucreate', (_grid, menu: Menu) =>
      menu.on('beforeshow', () => this.addItemTo(menu)),
    );
  }

  get conditions(): Condition[] {
    return this.#conditions;
  }

  set conditions(conditions: Condition[]) {
    this.#conditions = conditions;
    for (const column of this.grid.getColumnManager().getColumns()) {
      const isFiltered = conditions.some(({ property }) => property === column.dataIndex);
      if (isFiltered) column.addCls(FILTERED);
      else column.removeCls(FILTERED);
    }
  }

  private addItemTo(menu: Menu): void {
    for (const earlier of menu.query('[isFilterItem]')) earlier.destroy();
    const spec = this.grid.specOf(menu.activeHeader?.dataIndex ?? '');
    if (!spec?.filterable) return;

    const active = this.#conditions.filter(({ property }) => property === spec.name);
    const apply = (conditions: Condition[]): void => {
      if (!item.destroyed) item.setChecked(conditions.length > 0, true);
      const next = [
        ...this.#conditions.filter(({ property }) => property !== spec.name),
        ...conditions,
      ];
      if (
        JSON.stringify(conditions) ===
        JSON.stringify(this.#conditions.filter(({ property }) => property === spec.name))
      )
        return;
      this.conditions = next;
      this.onChange();
    };
    const { editorKind } = asCriterion(spec);
    const controls =
      editorKind === 'enum' || editorKind === 'file'
        ? this.choices(spec, active, apply)
        : this.fields(spec, active, apply, menu);

    menu.add({ xtype: 'menuseparator', isFilterItem: true });
    const item = menu.add<CheckItem>(
      this.grid.toExtConfig({
        isFilterItem: true,
        text: this.grid.t('filter'),
        checked: active.length > 0,
        checkHandler: (_item: unknown, isChecked: boolean) =>
          apply(isChecked ? controls.read() : []),
        menu: {
          cls: 'ec-filter-menu',
          plain: editorKind !== 'enum' && editorKind !== 'file',
          items: controls.items,
        },
      }),
    );
    controls.fill?.();
  }

  /** An item to tick for each value. */
  private choices(
    spec: AttributeSpec,
    active: Condition[],
    apply: (conditions: Condition[]) => void,
  ): Controls {
    const { grid } = this;
    const { name: property, members } = spec;
    const isFile = spec.editorKind === 'file';
    const ticked = new Set(
      active.flatMap(({ operator, value }) => (isFile ? [operator] : [value].flat())),
    );
    const read = (): Condition[] => {
      const values = [...ticked];
      if (isFile) return values.map((operator) => ({ property, operator: operator as Operator }));
      if (values.length === 0) return [];
      return [
        members
          ? { property, operator: 'in', value: values }
          : { property, operator: 'eq', value: values[0] },
      ];
    };
    const items = (isFile ? ['notempty', 'empty'] : (members ?? [true, false])).map((value) => ({
      text: isFile ? grid.t(`operators.${String(value)}`) : grid.format(value, spec),
      checked: ticked.has(value),
      group: members ? undefined : `${grid.id}-filter`,
      checkHandler(_item: unknown, isChecked: boolean) {
        if (!members && !isChecked) return;
        if (!members) ticked.clear();
        if (isChecked) ticked.add(value);
        else ticked.delete(value);
        apply(read());
      },
    }));
    return { items, read };
  }

  /** A field for each operator. */
  private fields(
    spec: AttributeSpec,
    active: Condition[],
    apply: (conditions: Condition[]) => void,
    menu: Menu,
  ): Controls {
    const { grid } = this;
    const criterion = asCriterion(spec);
    const isRange = ['number', 'date', 'time'].includes(criterion.editorKind);
    const all = operatorsOf(spec);
    const operators = all.filter(
      ([operator], index) =>
        index < (isRange ? 3 : 1) ||
        active.some((each) => each.operator === operator && 'value' in each),
    );

    let timer: ReturnType<typeof setTimeout> | undefined;
    let isFilling = false;
    let applied: string | undefined;
    // Ext JS reports typing late, by which time something else may have set the filters.
    const flush = (): void => {
      clearTimeout(timer);
      timer = undefined;
      const conditions = read();
      if (JSON.stringify(conditions) !== applied) apply(conditions);
      applied = JSON.stringify(conditions);
    };
    const listeners = {
      change: (): void => {
        clearTimeout(timer);
        if (!isFilling) timer = setTimeout(flush, this.delay);
      },
      select: flush,
      beforedestroy: (): void => void (timer !== undefined && flush()),
      specialkey(_field: Field, event: DomEvent): void {
        if (event.getKey() !== event.ENTER) return;
        flush();
        menu.hide();
      },
    };
    const editors = operators.map(([operator, key]): [Operator, Editor] => {
      const config = {
        name: operator,
        fieldLabel: grid.t(`operators.${key}`),
        labelWidth: 100,
        width: 280,
        margin: 4,
        hideTrigger: criterion.editorKind === 'number',
        listeners,
      };
      return [operator, grid.createEditor(criterion, { config })];
    });
    const read = (): Condition[] =>
      editors.flatMap(([operator, editor]) => {
        const { value } = editor.read();
        if (isUnparsed(value)) editor.field.markInvalid(escapeHtml(value.message));
        return value === null || isUnparsed(value)
          ? []
          : [{ property: spec.name, operator, value }];
      });
    const fill = (): void => {
      isFilling = true;
      for (const [operator, editor] of editors)
        editor.showEntry(entryOf(active.find((each) => each.operator === operator)?.value ?? null));
      isFilling = false;
    };
    return { items: editors.map(([, editor]) => editor.config), read, fill };
  }
}

/** The inside of a filter's menu. */
interface Controls {
  items: Config[];
  read(): Condition[];
  /** Runs once the items exist. */
  fill?(): void;
}
