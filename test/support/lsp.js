// A client for tests of `yang lsp`, on the protocol's own library.
const { spawn } = require('node:child_process');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { createProtocolConnection, StreamMessageReader, StreamMessageWriter } = require('vscode-languageserver/node');
const { folderWith } = require('./files');

const COMMAND = path.join(__dirname, '../../dist/bin/yang.js');

/** Starts a server on a folder. Its methods take names in that folder. */
async function startEditorIn(folder, initializationOptions, { files = {}, capabilities = {} } = {}) {
  const child = spawn(process.execPath, [COMMAND, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const uriOf = (name) => pathToFileURL(path.join(folder, name)).href;
  const [texts, waiting, messages] = [new Map(), new Map(), []];
  let version = 0;
  connection.onNotification('window/showMessage', ({ message }) => messages.push(message));
  connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: uriOf(''),
    capabilities,
    initializationOptions,
  });

  /** The diagnostics that are next published for a file. */
  const diagnostics = (name) => new Promise((resolve) => waiting.set(uriOf(name), resolve));
  return {
    folder,
    uriOf,
    connection,
    messages,
    diagnostics,
    stop() {
      connection.dispose();
      child.kill();
    },
    /** Opens a file, or gives an open one a new text, and gives its diagnostics. */
    async edit(name, text = files[name]) {
      const textDocument = { uri: uriOf(name), version: ++version };
      const published = diagnostics(name);
      await (texts.has(name)
        ? connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] })
        : connection.sendNotification('textDocument/didOpen', {
            textDocument: { ...textDocument, text, languageId: '' },
          }));
      texts.set(name, text);
      return published;
    },
    /** Sends a request about the place in an open file that `|` marks in `place`, which is a piece of its text. */
    ask(method, name, place = '|', more = {}) {
      const start = texts.get(name).indexOf(place.replace('|', ''));
      if (start < 0) throw new Error(`${name} does not have ${place}`);
      const lines = texts
        .get(name)
        .slice(0, start + place.indexOf('|'))
        .split('\n');
      const position = { line: lines.length - 1, character: lines.at(-1).length };
      return connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uriOf(name) },
        position,
        ...more,
      });
    },
  };
}

/** Starts a server on a new folder with these files, for the time of a test. */
async function startEditor(t, files, initializationOptions, capabilities) {
  const editor = await startEditorIn(folderWith(t, files), initializationOptions, { files, capabilities });
  t.after(editor.stop);
  return editor;
}

module.exports = { startEditor, startEditorIn };
