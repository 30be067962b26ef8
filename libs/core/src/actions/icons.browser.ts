import { settings } from '../page/settings.browser.js';

/** `file-text` is a Font Awesome name, `accept.png` a file in the icon folder, the rest a URL. */
export function iconOptions(icon: string): { icon?: string; iconCls?: string } {
  if (/^[a-z\d-]+$/.test(icon)) return { icon: undefined, iconCls: `x-fa fa-${icon}` };
  return { icon: !icon || /[/:]/.test(icon) ? icon : `${settings().iconUrl}/${icon}` };
}
