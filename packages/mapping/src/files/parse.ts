import { MappingError, MappingFile } from '../check/findings.ts';
import { readYaml, YamlError, type YamlFile } from './yaml.ts';

/** Reads a mapping's YAML or JSON, so that what compiling finds can name its file and line. */
export function parseMapping(text: string, fileName = 'mapping'): MappingFile {
  const { content, lineOf } = readMappingYaml(text, fileName);
  return new MappingFile(fileName, content, lineOf);
}

export function readMappingYaml(text: string, fileName: string): YamlFile {
  try {
    return readYaml(text, fileName);
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    throw new MappingError(
      error.faults.map((fault) => ({ severity: 'error', file: fileName, ...fault })),
    );
  }
}
