/** Of the empty string: Ext JS adds an empty `<style>` and an empty handler attribute. */
const EMPTY_HASH = "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='";

/** The strictest policy under which Ext JS runs, widened by the origins of `urls`. */
export function contentSecurityPolicy(urls: (string | undefined)[]): string {
  const origins = urls.flatMap(
    (url = '') => /^(https?:)?\/\/[^/?#]+/.exec(url)?.[0].replace(/^\/\//, '') ?? [],
  );
  const sources = ["'self'", ...new Set(origins)].join(' ');
  return [
    "default-src 'none'",
    // Ext JS compiles its templates with `new Function`.
    `script-src ${sources} 'unsafe-eval' 'unsafe-hashes' ${EMPTY_HASH}`,
    `style-src ${sources} ${EMPTY_HASH}`,
    "style-src-attr 'unsafe-inline'",
    `img-src ${sources} data:`,
    `font-src ${sources} data:`,
    "connect-src 'self'",
    // Uploads go through a hidden frame.
    "frame-src 'self'",
    "frame-ancestors 'self'",
    "form-action 'self'",
    "base-uri 'none'",
  ].join('; ');
}
