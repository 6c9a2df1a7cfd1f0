import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type {
  Connection,
  InitializeParams,
  Position,
  ServerCapabilities,
  TextEdit,
  WorkspaceEdit,
} from 'vscode-languageserver/node';
import { YangError } from 'yang-ts';
import { MODULE_FILE } from '../../front/files';
import { requirePeer } from '../../front/peers';
import { DataLanguage, mayBeData } from '../data';
import { Document } from '../document';
import { diagnosticOf, type Language } from '../language';
import { ModuleLanguage } from '../modules';
import { isModuleText } from '../modules/text/texts';
import { type LanguageKind, Projects } from './projects';
import { Publisher } from './publisher';

type Protocol = typeof import('vscode-languageserver/node');

/** The first kind that takes a file serves it. */
const KINDS: readonly LanguageKind[] = [
  { takes: isModuleText, create: (project) => new ModuleLanguage(project) },
  { takes: mayBeData, create: (project) => new DataLanguage(project) },
];

const WATCHED = '**/*.{yang,yin,json,xml,yaml,yml}';
/** The protocol's code for a request that was understood, and has failed. */
const REQUEST_FAILED = -32803;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: 2, save: true },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  hoverProvider: true,
  completionProvider: { triggerCharacters: [':', '/', '"', '<'] },
  documentSymbolProvider: true,
  documentFormattingProvider: true,
};

/** A text that is no file, such as one that was never saved, lies in the current folder under its URI. */
function fileOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return path.resolve(encodeURIComponent(uri));
  }
}

interface About {
  readonly textDocument: { readonly uri: string };
  readonly position?: Position;
}

/** The language server on one connection. */
class LanguageServer {
  private readonly open = new Map<string, Document>();
  private readonly projects = new Projects(KINDS, this.open, ({ message }) => this.warn(message));
  private readonly publisher = new Publisher(this.open, (...check) => this.publish(...check));
  private readonly warned = new Set<string>();
  private renamesFiles = false;

  constructor(
    private readonly protocol: Protocol,
    private readonly connection: Connection,
  ) {}

  listen(): void {
    const { connection } = this;
    connection.onInitialize((parameters) => {
      this.initialize(parameters);
      return { capabilities: CAPABILITIES, serverInfo: { name: 'yang-ts' } };
    });
    this.followTexts();
    this.answerRequests();
    connection.listen();
  }

  private initialize({ workspaceFolders, rootUri, initializationOptions, capabilities }: InitializeParams): void {
    const { connection, projects, protocol } = this;
    this.renamesFiles = capabilities.workspace?.workspaceEdit?.resourceOperations?.includes('rename') ?? false;
    projects.folders = (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).map(fileOf);
    projects.editorSettings = initializationOptions?.yang ?? initializationOptions;
    const configure = async (pushed?: unknown): Promise<void> => {
      const asks = pushed === undefined && capabilities.workspace?.configuration;
      const settings = asks ? await connection.workspace.getConfiguration('yang').catch(() => undefined) : pushed;
      if (!settings) return;
      projects.editorSettings = settings;
      this.reset();
    };
    connection.onDidChangeConfiguration(({ settings }) => configure(settings?.yang));
    connection.onInitialized(() => {
      void configure();
      if (!capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
      const watchers = [{ globPattern: WATCHED }];
      connection.client.register(protocol.DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
    });
  }

  private followTexts(): void {
    const { connection, open } = this;
    connection.onDidOpenTextDocument(({ textDocument: { uri, text, version, languageId } }) =>
      this.update(new Document(fileOf(uri), text, uri, version, languageId)),
    );
    connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
      const before = open.get(fileOf(uri));
      if (before)
        this.update(contentChanges.reduce<Document>((document, change) => document.edited(change, version), before));
    });
    connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
      const document = open.get(fileOf(uri));
      if (!document) return;
      open.delete(document.file);
      this.changed(document.file, isModuleText(document));
      void connection.sendDiagnostics({ uri, diagnostics: [] });
    });
    // Not every editor watches files, so saving counts too.
    connection.onDidSaveTextDocument(({ textDocument: { uri } }) => this.changedOnDisk(fileOf(uri), false));
    connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const { uri, type } of changes)
        this.changedOnDisk(fileOf(uri), type !== this.protocol.FileChangeType.Changed);
    });
  }

  private answerRequests(): void {
    const { connection } = this;
    connection.onHover(this.answering((language, ...at) => language.hover(...at)));
    connection.onCompletion(this.answering((language, ...at) => language.completion(...at)));
    connection.onDefinition(this.answering((language, ...at) => language.definition?.(...at)));
    connection.onPrepareRename(this.answering((language, ...at) => language.prepareRename?.(...at)));
    connection.onDocumentSymbol(this.answering((language, document) => language.symbols?.(document)));
    connection.onDocumentFormatting(this.answering((language, document) => language.format?.(document)));
    connection.onReferences((request) =>
      this.answering((language, ...at) => language.references?.(...at, request.context.includeDeclaration))(request),
    );
    connection.onRenameRequest((request) =>
      this.answering((language, ...at) => this.applicable(language.rename?.(...at, request.newName)))(request),
    );
  }

  private answering<Result>(
    ask: (language: Language, document: Document, offset: number) => Result | undefined,
  ): (request: About) => Result | null {
    return ({ textDocument, position }) => {
      const document = this.open.get(fileOf(textDocument.uri));
      try {
        const language = document && this.projects.languageOf(document);
        return (language && ask(language, document, position ? document.offsetAt(position) : 0)) ?? null;
      } catch (error) {
        throw error instanceof YangError ? new this.protocol.ResponseError(REQUEST_FAILED, error.message) : error;
      }
    };
  }

  /** An editor that cannot rename files gets only the edits of texts. */
  private applicable(edit: WorkspaceEdit | undefined): WorkspaceEdit | undefined {
    if (!edit?.documentChanges || this.renamesFiles) return edit;
    const edited = edit.documentChanges.filter(this.protocol.TextDocumentEdit.is);
    return {
      changes: Object.fromEntries(edited.map(({ textDocument, edits }) => [textDocument.uri, edits as TextEdit[]])),
    };
  }

  private update(document: Document): void {
    this.open.set(document.file, document);
    this.changed(document.file, isModuleText(document));
  }

  /** @param isShared Whether other texts may depend on it. */
  private changed(file: string, isShared: boolean): void {
    this.projects.changed(file);
    this.publisher.schedule(isShared || this.projects.hasMountsIn(file) ? [file, ...this.open.keys()] : [file]);
  }

  private changedOnDisk(file: string, hasComeOrGone: boolean): void {
    if (path.basename(file) === 'package.json' || (hasComeOrGone && MODULE_FILE.test(file))) this.reset();
    else this.changed(file, true);
  }

  private reset(): void {
    this.projects.reset();
    this.publisher.schedule(this.open.keys());
  }

  /** Tells whether that was all there is to say of this version. */
  private publish(document: Document, isTyping: boolean): boolean {
    const { uri, version } = document;
    const send = (diagnostics: ReturnType<Language['diagnostics']> = []): void =>
      void this.connection.sendDiagnostics({ uri, diagnostics, ...(version !== undefined && { version }) });
    try {
      const language = this.projects.languageOf(document);
      const first = isTyping ? language?.firstDiagnostics?.(document) : undefined;
      send(first ?? language?.diagnostics(document));
      return !first;
    } catch (error) {
      // A text that could not be checked must not look as though it had no fault.
      const message = `This could not be checked. ${error instanceof YangError ? error.message : `It is a bug in yang-ts. ${error}`}`;
      const code = error instanceof YangError ? error.code : 'not-checked';
      send([diagnosticOf(document, new YangError({ code, message }), 'error')]);
      return true;
    }
  }

  private warn(message: string): void {
    if (this.warned.has(message)) return;
    this.warned.add(message);
    void this.connection.sendNotification(this.protocol.ShowMessageNotification.type, { type: 2, message });
  }
}

/** Serves an editor on standard input and output, until that ends the process. */
export function serveEditor(): void {
  const protocol = requirePeer<Protocol>('vscode-languageserver/node', '10');
  new LanguageServer(protocol, protocol.createConnection(process.stdin, process.stdout)).listen();
}
