/** The system of the extension host; undefined in VS Code for the Web, which has no Node and no jobs. */
export const PLATFORM = (globalThis as { process?: { platform?: string } }).process?.platform;
