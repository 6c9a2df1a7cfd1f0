import type {
  CompletionItem,
  Diagnostic,
  DocumentSymbol,
  Hover,
  Location,
  Range,
  TextEdit,
  WorkspaceEdit,
} from 'vscode-languageserver';
import { format } from 'yang-ts/generate';
import { DEFAULT_LIMITS, guardingStack } from '#engine';
import type { Document } from '../document';
import type { Language, Renaming } from '../language';
import type { Project } from '../project';
import { Checker } from './checker';
import { completionAt } from './completion';
import { diagnosticsOf, type Inspection } from './diagnostics';
import { hoverOf } from './hover';
import { Linter } from './linter';
import { type Mention, spansOf } from './names/mention';
import { mentionAt, mentionsOf } from './names/mentions';
import { Nodes } from './names/nodes';
import { Scopes } from './names/scopes';
import { outlineOf } from './outline';
import { renamable, rename } from './rename';
import { ModuleText } from './text/module-text';
import { Texts } from './text/texts';

function rangeOf(mention: Mention): Range {
  const { document, nameSpan } = mention.statement;
  const spans = spansOf(mention);
  return document.rangeOf((spans[0] ?? nameSpan).start, (spans.at(-1) ?? nameSpan).end);
}

/** Serves the text of modules and submodules. */
export class ModuleLanguage implements Language {
  private readonly texts: Texts;
  /** One for each open text. */
  private readonly inspections = new Map<string, Inspection>();

  constructor(private readonly project: Project) {
    this.texts = new Texts(project);
  }

  changed(file: string): void {
    this.texts.changed(file);
    if (!this.project.open.has(file)) this.inspections.delete(file);
  }

  diagnostics(document: Document): Diagnostic[] {
    const { texts } = this;
    const inspection = this.inspections.get(document.file) ?? {
      checker: new Checker(texts),
      linter: new Linter(texts, this.project.settings),
    };
    this.inspections.set(document.file, inspection);
    return diagnosticsOf(this.textOf(document), texts, inspection, true);
  }

  firstDiagnostics(document: Document): Diagnostic[] | undefined {
    const inspection = this.inspections.get(document.file);
    return inspection?.linter.isSlow ? diagnosticsOf(this.textOf(document), this.texts, inspection, false) : undefined;
  }

  hover(document: Document, offset: number): Hover | undefined {
    return this.about(document, offset, (mention, nodes) => {
      const value = hoverOf(mention, nodes);
      return value ? { contents: { kind: 'markdown', value }, range: rangeOf(mention) } : undefined;
    });
  }

  completion(document: Document, offset: number): CompletionItem[] {
    const nodes = new Nodes(new Scopes(this.texts));
    return guardingStack(DEFAULT_LIMITS, () => completionAt(this.textOf(document), offset, nodes));
  }

  definition(document: Document, offset: number): Location[] {
    const targets = this.about(document, offset, (mention) => mention.targets()) ?? [];
    return targets.map(({ document: other, nameSpan }) => ({
      uri: other.uri,
      range: other.rangeOf(nameSpan.start, nameSpan.end),
    }));
  }

  references(document: Document, offset: number, withDeclaration: boolean): Location[] {
    this.texts.refresh(true);
    const found = this.about(document, offset, (mention, nodes) =>
      mention
        .targets()
        .flatMap((target) =>
          mentionsOf(target, nodes).filter(({ statement }) => withDeclaration || statement !== target),
        ),
    );
    const locations = (found ?? []).map((mention) => ({
      uri: mention.statement.document.uri,
      range: rangeOf(mention),
    }));
    return [...new Map(locations.map((location) => [JSON.stringify(location), location])).values()];
  }

  prepareRename(document: Document, offset: number): Renaming | undefined {
    return this.about(document, offset, (mention, nodes) => ({
      range: rangeOf(mention),
      placeholder: renamable(mention, nodes).name,
    }));
  }

  rename(document: Document, offset: number, name: string): WorkspaceEdit | undefined {
    this.texts.refresh(true);
    return this.about(document, offset, (mention, nodes) => rename(mention, name, nodes));
  }

  symbols(document: Document): DocumentSymbol[] {
    const { top } = this.textOf(document).parsed;
    return top ? outlineOf(top) : [];
  }

  format(document: Document): TextEdit[] {
    const { text, file } = document;
    const newText = format(text, { file });
    return newText === text ? [] : [{ range: document.rangeOf(0, text.length), newText }];
  }

  /** Answers about the name at an offset, if there is one. */
  private about<T>(document: Document, offset: number, answer: (mention: Mention, nodes: Nodes) => T): T | undefined {
    const nodes = new Nodes(new Scopes(this.texts));
    return guardingStack(DEFAULT_LIMITS, () => {
      const mention = mentionAt(this.textOf(document).parsed.top, offset, nodes);
      return mention && answer(mention, nodes);
    });
  }

  private textOf(document: Document): ModuleText {
    this.texts.refresh();
    return this.texts.of(document.file) ?? new ModuleText(document);
  }
}
