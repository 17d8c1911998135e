// List this file under `plugins` in the config. With .mjs, Node reads it as an ES module in any project.
import { createHmac } from 'node:crypto';

export const processors = {
  // In a mapping row: transform: { processor: initials, options: { dots: true } }
  initials: (value, { options }) => value?.match(/\b\w/g)?.join(options.dots ? '.' : ''),

  // In an API variable: { scope: header, name: X-Signature, param: id, processor: sign, options: { key: … } }
  sign: (value, { options }) => createHmac('sha256', options.key).update(value).digest('hex'),
};
