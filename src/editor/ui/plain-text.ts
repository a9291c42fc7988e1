/** For notifications, which would turn `[text](command:…)` into a link. */
export const withoutLinks = (text: string): string => text.replaceAll('](', '] (');

/** For pickers and the status bar, which would turn `$(name)` into an icon. */
export const withoutIcons = (text: string): string => text.replace(/\$(?=\([\w~-]+\))/g, '\\$');
