export { parseMapping } from './parse.ts';
export { mappingToYaml } from './print.ts';
export { readYaml, YAML_LIMITS, YamlError, type YamlFile } from './yaml.ts';
