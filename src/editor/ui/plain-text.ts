/** Escapes `[text](command:…)`, which a notification would turn into a link. */
export const withoutLinks = (text: string): string => text.replaceAll('](', '] (');

/** Escapes `$(name)`, which a picker or the status bar would turn into an icon. */
export const withoutIcons = (text: string): string => text.replace(/\$(?=\([\w~-]+\))/g, '\\$');
