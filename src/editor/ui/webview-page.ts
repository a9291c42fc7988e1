import * as vscode from 'vscode';

/** Fills a webview with the panel built from src/webview/NAME. It can load nothing else. */
export function loadPage(webview: vscode.Webview, extensionUri: vscode.Uri, name: string): void {
  const folder = vscode.Uri.joinPath(extensionUri, 'dist/webview');
  const url = (file: string) => webview.asWebviewUri(vscode.Uri.joinPath(folder, file)).toString();
  const nonce = crypto.randomUUID();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Marginalia</title>
    <link rel="stylesheet" href="${url(`${name}.css`)}">
  </head>
  <body><script nonce="${nonce}" src="${url(`${name}.js`)}"></script></body>
</html>`;
}
