import path from 'node:path';
import type { YangError } from 'yang-ts';
import { yangKeyAbove } from '#engine';
import type { Document } from '../document';
import type { Language } from '../language';
import { Project } from '../project';
import { readSettings } from '../settings';

/** A kind of file: how it is known, and what serves it. */
export interface LanguageKind {
  takes(document: Document): boolean;
  create(project: Project): Language;
}

interface Opened {
  readonly project: Project;
  readonly languages: Map<LanguageKind, Language>;
}

const isInside = (file: string, folder: string): boolean => file.startsWith(path.join(folder, path.sep));

/** Finds the project of each file, and keeps what its languages have worked out. */
export class Projects {
  /** The folders that the editor has open. */
  folders: readonly string[] = [];
  /** The editor's settings, which go before those of a package.json. */
  editorSettings: unknown = undefined;
  private readonly byRoot = new Map<string, Opened>();
  private readonly byFolder = new Map<string, Opened>();

  constructor(
    private readonly kinds: readonly LanguageKind[],
    private readonly open: ReadonlyMap<string, Document>,
    private readonly warn: (fault: YangError) => void,
  ) {}

  languageOf(document: Document): Language | undefined {
    const kind = this.kinds.find((each) => each.takes(document));
    if (!kind) return undefined;
    const { project, languages } = this.around(document.file);
    const language = languages.get(kind) ?? kind.create(project);
    languages.set(kind, language);
    return language;
  }

  changed(file: string): void {
    for (const { languages } of this.byRoot.values()) for (const language of languages.values()) language.changed(file);
  }

  /** Whether a file is that of the setting `mounts` of any project. */
  hasMountsIn(file: string): boolean {
    return [...this.byRoot.values()].some(({ project }) => project.settings.mounts === file);
  }

  /** Forgets all, because settings have changed, or files have come or gone. */
  reset(): void {
    this.byRoot.clear();
    this.byFolder.clear();
  }

  private around(file: string): Opened {
    const folder = path.dirname(file);
    const known = this.byFolder.get(folder);
    if (known) return known;
    const manifest = yangKeyAbove(folder);
    const [workspace] = this.folders.filter((each) => isInside(file, each)).sort((a, b) => b.length - a.length);
    const root = manifest?.folder ?? workspace ?? folder;
    let opened = this.byRoot.get(root);
    if (!opened) {
      const base = workspace ?? this.folders[0] ?? root;
      const settings = {
        ...(manifest && readSettings(manifest.key, path.join(root, 'package.json'), manifest.locate, this.warn)),
        ...readSettings(
          this.editorSettings,
          "the editor's settings",
          (target) => path.resolve(base, target),
          this.warn,
        ),
      };
      opened = { project: new Project(root, settings, this.open), languages: new Map() };
      this.byRoot.set(root, opened);
    }
    this.byFolder.set(folder, opened);
    return opened;
  }
}
