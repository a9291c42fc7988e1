import { chromium } from 'playwright-core';
import { requireProgram } from './system.mjs';

/** The tests press Linux's keys, and the window takes its keymap from the browser's name. */
const AS_LINUX =
  '--user-agent=Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 Chrome/130.0.0.0 Safari/537.36';

/** A headless browser that can reach loopback only. */
export function launchChromium() {
  return chromium.launch({
    executablePath: requireProgram('chromium'),
    args: [
      '--disable-gpu',
      '--disable-lcd-text',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ...(process.platform === 'darwin' ? [AS_LINUX] : []),
    ],
  });
}
