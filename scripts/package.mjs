// Builds the extension and writes the .vsix in the project's root.
import { packageExtension, repository } from './editor/vsix.mjs';
import { main } from './shell.mjs';

await main(() => {
  console.log(packageExtension());
  if (repository()) return;
  console.warn(
    'Its page has no pictures or links. For those, name a GitHub "repository" in package.json.',
  );
});
