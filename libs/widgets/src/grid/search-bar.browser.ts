import type { Editor } from '../editors/editor.browser.js';
import { entryOf, isUnparsed } from '../editors/entry.browser.js';
import type { Config, DomEvent, Field } from '../ext/ext.browser.js';
import type { ModelClient } from '../model/model-component.client.js';
import type { AttributeSpec, Condition, Operator } from '../model/protocol.js';
import { asCriterion, operatorsOf } from '../search/criteria.browser.js';
import type { GridSettings } from './grid-options.interface.js';

const QUICK = {
  name: 'quickSearch',
  valueName: 'quickSearch',
  kind: 'text',
  editorKind: 'text',
  blank: null,
} as AttributeSpec;

/** The quick search and the live search fields of a grid. Typing waits a moment; picking does not. */
export class SearchBar {
  readonly items: Config[] = [];
  private readonly quick?: Editor;
  private readonly live: [Editor, Operator][] = [];
  private timer?: ReturnType<typeof setTimeout>;
  private applied = '';

  constructor(
    private readonly host: ModelClient,
    { quickSearch, liveSearch = [] }: GridSettings,
    private readonly delay: number,
    private readonly onChange: () => void,
  ) {
    if (quickSearch !== false)
      this.quick = this.add(QUICK, {
        emptyText: host.t('quickSearch'),
        width: 200,
        inputType: 'search',
      });
    for (const field of liveSearch) {
      const { name, operator, ...options } =
        typeof field === 'string' ? { name: field, operator: undefined } : field;
      const spec = host.specOf(name);
      if (!spec?.filterable) continue;
      const editor = this.add(asCriterion(spec), { emptyText: spec.label, width: 150, ...options });
      this.live.push([editor, operator ?? operatorsOf(spec)[0]?.[0] ?? 'eq']);
    }
  }

  get search(): string {
    return ((this.quick?.read().value as string | null | undefined) ?? '').trim();
  }

  get conditions(): Condition[] {
    return this.live.flatMap(([editor, operator]) => {
      const { value } = editor.read();
      const isEmpty =
        value === null ||
        isUnparsed(value) ||
        (value === false && editor.field.isXType('checkbox'));
      return isEmpty ? [] : [{ property: editor.spec.name, operator, value }];
    });
  }

  show(search: string, conditions: Condition[]): void {
    this.quick?.showEntry(entryOf(search || null));
    for (const [editor, operator] of this.live) {
      const condition = conditions.find(
        (each) => each.property === editor.spec.name && each.operator === operator,
      );
      editor.showEntry(entryOf(condition?.value ?? null));
    }
    clearTimeout(this.timer);
    this.applied = this.state;
  }

  private get state(): string {
    return JSON.stringify([this.search, this.conditions]);
  }

  private add(spec: AttributeSpec, config: Config): Editor {
    const listeners = {
      change: (field: Field): void => this.applyAfter(field.isXType('textfield') ? this.delay : 0),
      select: (): void => this.applyAfter(0),
      specialkey: (_field: Field, event: DomEvent): void =>
        void (event.getKey() === event.ENTER && this.applyAfter(0)),
    };
    const editor = this.host.createEditor(spec, { config: { ...config, listeners } });
    this.items.push(editor.config);
    return editor;
  }

  private applyAfter(delay: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (this.host.destroyed || this.state === this.applied) return;
      this.applied = this.state;
      this.onChange();
    }, delay);
  }
}
