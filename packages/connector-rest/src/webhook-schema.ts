import { z } from '@shelfsync/connector-kit';
import { text } from './variable-schema.ts';

const header = text.regex(/^[\w!#$%&'*+.^`|~-]+$/, 'must be the name of a header');
const oneOrMore = z.union([text.transform((one) => [one]), z.array(text).min(1)]);

const eventSchema = z.strictObject({
  topics: oneOrMore.optional().describe('The topics that it is for. By default, all.'),
  stream: text.describe('The synced function whose records have changed.'),
  ids: text.optional().describe("The path of the records' ids in the body, such as /data/id."),
});

export const webhookSchema = z
  .strictObject({
    // The engine checks it, and hands each secret to `verify`.
    secret: z.unknown().optional().describe('What deliveries are verified with, or a list of two.'),
    hmac: z
      .strictObject({
        header,
        algorithm: z.enum(['sha1', 'sha256', 'sha512']).optional().describe('Default: sha256.'),
        encoding: z.enum(['base64', 'hex']).optional().describe('Default: base64.'),
        prefix: text.optional().describe('What stands before the signature, such as sha256=.'),
      })
      .optional()
      .describe('The header that holds an HMAC of the body.'),
    secretHeader: header.optional().describe('The header that holds the secret itself.'),
    topicHeader: header.optional().describe("The header that holds a delivery's topic."),
    topicPath: text.optional().describe('The path of the topic in the body.'),
    events: z
      .array(eventSchema)
      .min(1)
      .optional()
      .describe('What each delivery names. By default, any delivery runs every stream.'),
  })
  .superRefine(({ hmac, secretHeader, topicHeader, topicPath, events = [] }, context) => {
    const report = (path: (string | number)[], message: string) =>
      context.addIssue({ code: 'custom', path, message });
    if (!hmac && !secretHeader) report([], 'needs hmac or secretHeader, to verify a delivery by');
    if (hmac && secretHeader) report(['secretHeader'], 'cannot stand beside hmac');
    if (topicHeader && topicPath) report(['topicPath'], 'cannot stand beside topicHeader');
    for (const [index, { topics }] of events.entries()) {
      if (topics && !topicHeader && !topicPath) {
        report(['events', index, 'topics'], 'needs topicHeader or topicPath, to find a topic by');
      }
    }
  });
