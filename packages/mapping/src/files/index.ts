export { parseMapping } from './parse.ts';
export { mappingToYaml } from './print.ts';
export { readYaml, YamlError, type YamlFile } from './yaml.ts';
