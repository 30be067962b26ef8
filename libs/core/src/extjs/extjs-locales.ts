const CODES = new Set(
  `af bg ca cs da de el_GR en_AU en_GB es et fa fi fr fr_CA he hr hu id it ja ko lt lv mk nl no_NB
  no_NN pl pt pt_BR pt_PT ro ru sk sl sr sr_RS sv_SE th tr ukr vn zh_CN zh_TW`.split(/\s+/),
);

const IRREGULAR = new Map(
  Object.entries({
    el: 'el_GR',
    nb: 'no_NB',
    nn: 'no_NN',
    no: 'no_NB',
    sv: 'sv_SE',
    uk: 'ukr',
    vi: 'vn',
    zh: 'zh_CN',
  }),
);

/** The code in the name of Ext JS's locale file for a language. American English needs none. */
export function extLocaleOf(language: string): string | undefined {
  const [base = '', region = ''] = language.split('-');
  const candidates = [`${base}_${region.toUpperCase()}`, IRREGULAR.get(base) ?? base];
  return candidates.find((code) => CODES.has(code));
}
