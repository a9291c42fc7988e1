// Builds the extension and writes the .vsix in the project's root.
import { packageExtension } from './editor/vsix.mjs';
import { main } from './shell.mjs';

await main(() => console.log(packageExtension()));
