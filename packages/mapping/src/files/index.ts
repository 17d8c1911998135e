export { parseMapping } from './parse.ts';
export { mappingToTypeScript, mappingToYaml } from './print.ts';
export { readYaml, YamlError, type YamlFile } from './yaml.ts';
