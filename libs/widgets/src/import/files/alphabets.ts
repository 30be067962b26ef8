// Whether text could be real words. It tells which code pages a file is certainly not in.

/** The letters beyond ASCII of each language that is written in one of the Latin code pages. */
const LATIN = [
  ...[
    'äöüßé',
    'àâæçéèêëîïôœùûüÿ',
    'áéíóúñü',
    'áàâãçéêíóôõúü',
    'àèéìòóù',
    'åäöéü',
    'æøåéóò',
    'áðéíóúýþæö',
    'áéèëíïóöúü',
    'àçèéíïòóúü',
  ],
  ...[
    'ąćęłńóśźż',
    'áčďéěíňóřšťúůýž',
    'áäčďéíĺľňóôŕšťúýž',
    'áéíóöőúüű',
    'ăâîşţ',
    'čćđšž',
    'âçğıîöşûü\u0307',
    'äõöüšž',
    'āčēģīķļņšūž',
    'ąčęėįšųūž',
  ],
].map((letters) => new RegExp(`^[a-z${letters}]+$`, 'u'));

const OTHER = [
  /^[а-яё]+$/,
  /^[а-щьюяґєії]+$/,
  /^[а-зй-шыьэюяёіў]+$/,
  /^[а-ик-шђјљњћџѓќѕ]+$/,
  // Sigma has a form of its own at the end, and a longer word has an accent.
  /^(?!.*ς.)(?!.*σ$)\p{sc=Greek}+$/u,
  /^[א-ת]+$/,
  /^[\p{sc=Arabic}\u064b-\u0652]+$/u,
  /^\p{sc=Thai}+$/u,
  /^[\p{sc=Han}\p{sc=Hiragana}ァ-ヺー]+$/u,
  /^[가-힣]+$/,
];

/** What the spelling rules of Polish, Slovak, Romanian and the Cyrillic languages forbid. */
const MISSPELT = /[ńśź][aeiouyąęó]|[aeiouy][ŕĺ]|[ŕĺ][aeiouy]|ă[aeo]|[бвгджзклмнпрстфхцчшщ]й(?!о)/;
const SINGLE_LETTERS = /^[àáåèéíóôøùúąįа-яёієў\p{sc=Greek}\p{Lo}]$/u;
const CASED = /^(?:\p{Lu}?[\p{Ll}\p{Lo}\p{M}\p{Lm}]+(?:[A-Z]\p{Ll}+)*|[\p{Lu}ß]+)$/u;
const SIGNS = /[\u00a0€£¥¢°§©®™±×÷–—‘’‚“”„…«»¼½¾²³·•¿¡№\u3000-\u303f\uff01-\uff5e،؛؟]/;
const INSIDE_WORDS = /[\u00a0–—’…·\u3000-\u303f\uff01-\uff5e]/;

export function isPlausible(text: string): boolean {
  // These are letters to Unicode, and signs to people.
  const plain = text.replace(/µ(?=[a-zA-Z]\b)|(?<=[\dNn.])[ºª]/g, ' ');
  for (const { 0: sign, index } of plain.matchAll(/[^\p{L}\p{M}\p{ASCII}]/gu)) {
    const isInside = /^\p{L}.\p{L}$/su.test(plain.slice(Math.max(0, index - 1), index + 2));
    if (!SIGNS.test(sign) || (isInside && !INSIDE_WORDS.test(sign))) return false;
  }
  return [...plain.matchAll(/[\p{L}\p{M}]+/gu)].every(
    ({ 0: word }) => /^\p{ASCII}+$/u.test(word) || isWord(word),
  );
}

function isWord(word: string): boolean {
  const lower = word.toLowerCase();
  // An initial is a word too.
  if (word.length === 1 && !SINGLE_LETTERS.test(lower) && !/[ÉÖÅŁŠŽČ]/.test(word)) return false;
  if (!CASED.test(word) || MISSPELT.test(lower)) return false;
  if (/^.[α-ω]{5,}$/.test(word) && !/[άέήίόύώ]/.test(lower)) return false;
  const isLatin =
    (word.length < 4 || /[a-z]/.test(lower)) && LATIN.some((alphabet) => alphabet.test(lower));
  return isLatin || OTHER.some((alphabet) => alphabet.test(lower));
}
