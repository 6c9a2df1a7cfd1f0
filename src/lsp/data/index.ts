import path from 'node:path';
import type { CompletionItem, Diagnostic, Hover } from 'vscode-languageserver';
import { YangError } from 'yang-ts';
import { completeInData, hoverInData } from 'yang-ts/generate';
import { type DataFormat, FORMATS, schemaOf } from '#engine';
import { MODULE_FILE } from '../../front/files';
import { FILE_FORMATS, formatOfFile } from '../../front/formats';
import { DataText } from '../../generate/editing/data-text';
import type { TextFormat } from '../../generate/editing/scan/item';
import type { Document } from '../document';
import { diagnosticOf, type Language } from '../language';
import type { Project } from '../project';
import { reworded } from './advice';
import { diagnose } from './diagnostics';
import { type DataModules, loadModules, namesModules } from './modules';
import { hoverOf, itemOf } from './presentation';
import { isData, isInNamespaceOf, looksLikeData } from './recognition';

/** Files of tools, which are no data whatever names they have inside. */
const OF_A_TOOL = /^(\.|package(-lock)?\.json$|[jt]sconfig\b.*\.json$)/;

function formatOf({ file, languageId }: Document): DataFormat | undefined {
  return formatOfFile(file) ?? FILE_FORMATS.find(({ name }) => name === languageId);
}

export function mayBeData(document: Document): boolean {
  return formatOf(document) !== undefined && !OF_A_TOOL.test(path.basename(document.file));
}

/** The one diagnostic of a text whose modules or settings are at fault. */
function unchecked(document: Document, { top }: DataText, cause: YangError): Diagnostic {
  const [{ message }, { errors }] = [reworded(cause), cause];
  const more = errors.length > 1 ? ` That is the first of ${errors.length} faults.` : '';
  const fault = new YangError({ code: 'not-checked', message: `This data is not checked. ${message}${more}` });
  const name = top.item.children[0]?.name;
  return diagnosticOf(document, fault, 'warning', name && document.rangeOf(name.start, name.end));
}

/** JSON, XML and YAML that follow the modules of a project's settings. */
export class DataLanguage implements Language {
  private loaded: DataModules | undefined = undefined;

  constructor(private readonly project: Project) {}

  private get modules(): DataModules {
    this.loaded ??= loadModules(this.project);
    return this.loaded;
  }

  changed(file: string): void {
    if (MODULE_FILE.test(file) || this.describesSchema(file)) this.loaded = undefined;
  }

  diagnostics(document: Document): Diagnostic[] {
    if (this.describesSchema(document.file)) return [];
    const { registry, fault } = this.modules;
    const data = this.scan(document);
    if (!this.recognizes(data)) return [];
    if (fault) return [unchecked(document, data, fault)];
    return diagnose(registry, document, data, formatOf(document) ?? FORMATS.json);
  }

  hover(document: Document, offset: number): Hover | undefined {
    const data = this.scan(document);
    const hover = isData(data) && hoverInData(this.modules.registry, document.text, offset, { format: data.format });
    return hover ? hoverOf(document, hover) : undefined;
  }

  completion(document: Document, offset: number): CompletionItem[] {
    const data = this.scan(document);
    // A text whose first member is being typed may yet become data.
    const isNew = data.top.item.children.every(({ headEnd, start, name }) => {
      return headEnd === undefined || (start <= offset && offset <= (name?.end ?? start));
    });
    if (!isNew && !isData(data)) return [];
    const completions = completeInData(this.modules.registry, document.text, offset, { format: data.format });
    return completions.map((completion, index) => itemOf(document, completion, index));
  }

  private describesSchema(file: string): boolean {
    const { device, mounts } = this.project.settings;
    return file === device || file === mounts;
  }

  private recognizes(data: DataText): boolean {
    const { fault } = this.modules;
    if (isData(data) || looksLikeData(data, fault !== undefined && namesModules(this.project))) return true;
    const broken = fault?.file === undefined ? undefined : this.project.read(fault.file);
    return broken !== undefined && isInNamespaceOf(data, broken.text);
  }

  private scan(document: Document): DataText {
    return new DataText(schemaOf(this.modules.registry), document.text, formatOf(document)?.name as TextFormat);
  }
}
