import { readableName } from 'nestjs-ext-components';
import type { Column } from 'nestjs-ext-components/data';
import type { AttributeConfig, GridOptions } from 'nestjs-ext-components/widgets';
import { rowLabelOf } from '../sites/row-label.js';
import type { Link, SiteTable } from '../sites/site-table.js';

/** A longer text gets an area. */
const FIELD_CHARACTERS = 40;

/** The generated grid of a table, with its forms. */
export function gridOptionsOf(table: SiteTable): GridOptions {
  const attributes = new Map<string, AttributeConfig>();
  /** A foreign key goes by its relation, which shows the related row and has a drop-down. */
  const nameOf = (column: Column): string =>
    table.referenceBy(column)?.relation.name ?? column.name;

  /** That of an entity's relation comes from the locale files. */
  const titleOf = ({ relation }: Link): string | undefined =>
    table.model.isEntity ? undefined : table.titleOf(relation) || undefined;
  for (const column of table.columns) {
    const { kind, length = Infinity } = column.mapping.type;
    const link = table.referenceBy(column);
    const common = {
      label: table.headingOf(column) ?? (link && titleOf(link)),
      ...(table.model.key.includes(column) && { readOnly: false }),
    };
    attributes.set(
      nameOf(column),
      link
        ? { ...common, ...labelling(link) }
        : { ...common, multiline: kind === 'text' && length > FIELD_CHARACTERS },
    );
  }
  const many = table.manyToMany;
  for (const link of many)
    attributes.set(link.relation.name, { ...labelling(link), readOnly: !link.isEditable });

  const columns = table.listed.flatMap((column): NonNullable<GridOptions['columns']> => {
    const { name } = column;
    const link = table.referenceBy(column);
    if (!link) return [name];
    // The bare key, for those who want to see it and for filters in URLs.
    const label = readableName(name) === table.titleOf(link.relation) ? `${name} (#)` : undefined;
    return [
      { name: nameOf(column), renderer: 'renderReference' },
      { name, label, hidden: true, readOnly: true },
    ];
  });
  const { importLimits, live } = table.database.shared;
  return {
    ...restrictedModelOf(table),
    columns,
    fields: [...table.columns.map(nameOf), ...many.map(({ relation }) => relation.name)],
    attributes: Object.fromEntries(attributes),
    export: table.allows('exportAllowed'),
    import: table.allows('importAllowed') && { keepKeys: true, limits: importLimits },
    live,
    paging: 'pages',
    pageSize: 50,
    persistent: true,
  };
}

/** What any component on a table must keep to. */
export function restrictedModelOf(table: SiteTable): GridOptions {
  const { model, denied, excluded: exclude, database } = table;
  return {
    model,
    restrictions: { denied, exclude },
    ...(database.shared.history && { history: true }),
    ...(!table.allows('exportAllowed') && { export: false }),
    ...(!table.allows('importAllowed') && { import: false }),
  };
}

function labelling(link: Link): AttributeConfig {
  const { column, get, template } = rowLabelOf(link);
  return { displayName: column.name, template, ...(get && { get }) };
}
