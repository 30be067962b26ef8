/** A file, and the key under which it stood in the arguments of a call. */
export type Upload = [fieldname: string, file: File];

/** The JSON of a call, without the files in it, which JSON cannot carry. */
export function serialise(data: object): { json: string; uploads: Upload[] } {
  const uploads: Upload[] = [];
  const json = JSON.stringify(data, (key, value: unknown) => {
    const files = [value].flat();
    if (files.length > 0 && key !== 'args' && files.every((file) => file instanceof File)) {
      uploads.push(...files.map((file): Upload => [key, file]));
      return undefined;
    }
    return typeof value === 'bigint' ? value.toString() : value;
  });
  return { json, uploads };
}

/** An Ext Direct form post. Its fields can hold only text, so the call's data is its metadata. */
export function formPost(fields: Record<string, string>, uploads: Upload[]): FormData {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  for (const [name, file] of uploads) form.append(name, file);
  return form;
}
