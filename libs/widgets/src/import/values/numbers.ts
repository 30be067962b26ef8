import { InvalidValue } from 'nestjs-ext-components/data';

export type Mark = '.' | ',';

/** Only ever between groups of digits. */
const SPACERS = /[\s'’]/g;
const EITHER = /^[1-9]\d{0,2}[.,]\d{3}$/;

/** The decimal mark, if this number can have just one. */
export function markShownBy(text: string): Mark | undefined {
  const { digits } = split(text);
  const marks = digits.replace(/[^.,]/g, '');
  const last = marks.at(-1) as Mark | undefined;
  if (!last || EITHER.test(digits)) return undefined;
  const mark = marks.length > 1 && !marks.includes(other(last)) ? other(last) : last;
  return read(digits, mark) === undefined ? undefined : mark;
}

/** `mark` is that of the file. Without one, `1.234` is refused unless its column or `isPointUsual` settles it. */
export function parseNumber(
  text: string,
  mark: Mark | undefined,
  { isWhole, isPointUsual }: { isWhole: boolean; isPointUsual: boolean },
): string {
  const { sign, digits, exponent } = split(text);
  if (exponent && isWhole)
    throw new InvalidValue(
      `is "${text}", of which a spreadsheet may have dropped digits. Write it out`,
    );
  const own = mark ?? markShownBy(text);
  const readings = [
    ...new Set((own ? [own] : (['.', ','] as const)).flatMap((each) => read(digits, each) ?? [])),
  ];
  const fitting =
    isWhole && readings.length > 1 ? readings.filter((each) => !/\.\d*[1-9]/.test(each)) : readings;

  const [first, second] = fitting;
  if (first === undefined)
    throw new InvalidValue(
      `must be a number${mark ? ` with "${mark}" as its decimal mark` : ''}, not "${text}"`,
    );
  if (second === undefined || (isPointUsual && !isWhole && digits.includes('.')))
    return sign + first + exponent;
  throw new InvalidValue(
    `is "${text}", which may be ${first} or ${second}. Say which "decimalMark" the file has`,
  );
}

function split(text: string): Record<'sign' | 'digits' | 'exponent', string> {
  const [, opening, lead, digits = '', exponent = '', trail, closing] =
    /^(\()?([-+−–])?\s?(.*?)(e[+-]?\d+)?(-)?(\))?$/is.exec(text.slice(0, 1100)) ?? [];
  const minuses = [opening && closing, lead && lead !== '+', trail].filter(Boolean).length;
  const isMalformed = minuses > 1 || !opening !== !closing;
  return { sign: minuses > 0 ? '-' : '', digits: isMalformed ? '' : digits, exponent };
}

/** Nothing unless the digits are well-formed with that mark. Groups have three digits, or in India two. */
function read(digits: string, mark: Mark): string | undefined {
  const [whole = '', fraction, surplus] = digits.split(mark);
  const grouped = whole.replace(SPACERS, other(mark));
  const isWell =
    /^\d*$/.test(grouped) || /^[1-9]\d{0,2}(([.,]\d{3})*|(,\d\d)+)[.,]\d{3}$/.test(grouped);
  if (!isWell || surplus !== undefined || !/^\d*$/.test(fraction ?? '') || !/\d/.test(digits))
    return undefined;
  return grouped.replace(/\D/g, '') + (fraction ? `.${fraction}` : '');
}

function other(mark: Mark): Mark {
  return mark === '.' ? ',' : '.';
}
