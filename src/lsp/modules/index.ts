import type { CompletionItem, Diagnostic, DocumentSymbol, Hover, TextEdit } from 'vscode-languageserver';
import { format } from 'yang-ts/generate';
import type { Document } from '../document';
import type { Language } from '../language';
import type { Project } from '../project';
import { Checker } from './checker';
import { diagnosticsOf } from './diagnostics';
import { outlineOf } from './outline';
import { ModuleText, Texts } from './text/texts';

/** Serves the text of modules and submodules. */
export class ModuleLanguage implements Language {
  private readonly texts: Texts;
  /** One for each open text. */
  private readonly checkers = new Map<string, Checker>();

  constructor(private readonly project: Project) {
    this.texts = new Texts(project);
  }

  changed(file: string): void {
    this.texts.changed(file);
    if (!this.project.open.has(file)) this.checkers.delete(file);
  }

  diagnostics(document: Document): Diagnostic[] {
    const checker = this.checkers.get(document.file) ?? new Checker(this.texts);
    this.checkers.set(document.file, checker);
    return diagnosticsOf(this.textOf(document), this.texts, checker);
  }

  hover(): Hover | undefined {
    return undefined;
  }

  completion(): CompletionItem[] {
    return [];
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

  private textOf(document: Document): ModuleText {
    this.texts.refresh();
    return this.texts.of(document.file) ?? new ModuleText(document);
  }
}
