import { type DataFormat, FORMATS, type YamlPackage, yamlFormat } from '#engine';

/** The package takes long to load, and most runs read no YAML. */
export const yamlPackage = (): YamlPackage => require('yaml');

/** The formats of data files, in the order in which they are asked whether they recognize a text. */
export const FILE_FORMATS: readonly DataFormat[] = [...Object.values(FORMATS), yamlFormat(yamlPackage)];

/** The format that the extension of a file's name stands for. */
export function formatOfFile(file: string | undefined): DataFormat | undefined {
  const name = file?.toLowerCase();
  return FILE_FORMATS.find(({ extensions }) => extensions.some((extension) => name?.endsWith(`.${extension}`)));
}
