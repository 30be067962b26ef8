import type { AttributeSpec, EditorKind, Operator } from '../model/protocol.js';

/** Each operator with the key of its text. */
type Operators = [Operator, string][];

const plain = (...operators: Operator[]): Operators =>
  operators.map((operator) => [operator, operator]);

const OPERATORS: Partial<Record<EditorKind, Operators>> = {
  number: plain('eq', 'gt', 'lt'),
  time: [
    ['eq', 'eq'],
    ['lt', 'before'],
    ['gt', 'after'],
  ],
  date: [['eq', 'on'], ['lt', 'before'], ['gt', 'after'], ...plain('le', 'ge')],
  enum: plain('eq'),
  hex: plain('eq'),
  file: [],
};

/** The attribute as a search has it: a relation by what it shows, and a date-time by its day. */
export function asCriterion(spec: AttributeSpec): AttributeSpec {
  return {
    ...spec,
    kind: spec.queriedKind,
    template: undefined,
    valueName: spec.name,
    editorKind: criterionKind(spec),
    editor: undefined,
    required: false,
    blank: null,
    blankChoice: undefined,
  };
}

function criterionKind({ queriedKind: kind, editorKind }: AttributeSpec): EditorKind {
  if (['integer', 'bigint', 'decimal', 'float'].includes(kind)) return 'number';
  if (['date', 'datetime', 'instant'].includes(kind)) return 'date';
  if (kind === 'boolean' || kind === 'enum') return 'enum';
  if (kind === 'binary') return editorKind === 'file' ? 'file' : 'hex';
  return kind === 'time' ? 'time' : 'text';
}

/** The first is the usual one. */
export function operatorsOf(spec: AttributeSpec): Operators {
  const isWhole = spec.kind === 'json' || spec.kind === 'array';
  const own =
    OPERATORS[criterionKind(spec)] ??
    (isWhole ? plain('like') : plain('like', 'eq', 'starts', 'ends'));
  return [...own, ...plain('empty', 'notempty')];
}

export function takesValue(operator: Operator): boolean {
  return !operator.endsWith('empty');
}
