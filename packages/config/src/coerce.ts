// Coerces what a user wrote to a schema's types before it is validated. The schema is read in its JSON Schema
// form, which looks the same whatever pipes, unions and refinements a connector built it from.
import type { z } from 'zod';
import type { KeyPath } from './problems.ts';
import { hasKeys, type Keys, Literal } from './tree.ts';

export type Schema = z.core.JSONSchema.JSONSchema;

const ANYTHING: Schema = {};
const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;

export type OnUnknownKey = (path: KeyPath, allowed: readonly string[]) => void;

/**
 * Keeps a number as written where text is expected, reads text as a number or boolean where only
 * that is allowed, corrects the letter case of choices, and drops empty and unknown keys.
 */
export function coerce(tree: unknown, root: Schema, onUnknownKey: OnUnknownKey): unknown {
  /** The schemas that a value may match, with references and unions expanded. */
  function options(schema: unknown): Schema[] {
    if (!hasKeys(schema)) return schema === false ? [] : [ANYTHING];
    const { $ref, anyOf, oneOf, allOf } = schema as Schema;
    if ($ref) return options($ref === '#' ? root : root.$defs?.[$ref.replace('#/$defs/', '')]);
    return (anyOf ?? oneOf ?? allOf)?.flatMap(options) ?? [schema as Schema];
  }

  function coerceValue(value: unknown, schemas: readonly Schema[], path: KeyPath): unknown {
    if (value instanceof Literal) return coerceLiteral(value, schemas);
    if (typeof value === 'string') return coerceText(value, schemas);
    if (hasKeys(value)) return coerceKeys(value, narrow(accepting(schemas, 'object'), value), path);
    if (!Array.isArray(value)) return value;
    const items = accepting(schemas, 'array').flatMap((schema) => options(schema.items));
    return value.map((item, at) => coerceValue(item, items, [...path, at]));
  }

  function coerceKeys(value: Keys, schemas: readonly Schema[], path: KeyPath): Keys {
    const entries = Object.entries(value).flatMap(([key, item]) => {
      const ofKey = schemas.flatMap((schema) => options(schemaOfKey(schema, key)));
      if (schemas.length > 0 && ofKey.length === 0) {
        const allowed = schemas.flatMap(({ properties = {} }) => Object.keys(properties));
        onUnknownKey([...path, key], [...new Set(allowed)]);
        return [];
      }
      if (item === null && accepting(ofKey, 'null').length === 0) return [];
      return [[key, coerceValue(item, ofKey, [...path, key])]];
    });
    return Object.fromEntries(entries);
  }

  /** The members of a union that a key such as `type` selects; all of them if it selects none. */
  function narrow(schemas: readonly Schema[], value: Keys): readonly Schema[] {
    const selected = schemas.filter(({ properties = {} }) =>
      Object.entries(properties).every(([key, schema]) => {
        const [written, ofKey] = [value[key], options(schema)];
        if (typeof written !== 'string' || !ofKey.every((one) => choicesOf(one))) return true;
        return matchChoice(written, ofKey) !== undefined;
      }),
    );
    return selected.length > 0 ? selected : schemas;
  }

  return coerceValue(tree, options(root), []);
}

/** An object that lists its keys allows no others, even if its schema would only ignore them. */
function schemaOfKey({ properties, additionalProperties }: Schema, key: string): unknown {
  if (properties && Object.hasOwn(properties, key)) return properties[key];
  return additionalProperties ?? properties === undefined;
}

function accepting(schemas: readonly Schema[], ...types: string[]): Schema[] {
  return schemas.filter(({ type }) => !type || [type].flat().some((one) => types.includes(one)));
}

function choicesOf(schema: Schema): readonly unknown[] | undefined {
  return schema.const === undefined ? schema.enum : [schema.const];
}

function matchChoice(text: string, schemas: readonly Schema[]): unknown {
  const choices = schemas.flatMap((schema) => choicesOf(schema) ?? []);
  if (choices.includes(text)) return text;
  return choices.find((choice) => String(choice).toLowerCase() === text.toLowerCase());
}

function coerceText(text: string, schemas: readonly Schema[]): unknown {
  if (accepting(schemas, 'string').some((schema) => !choicesOf(schema))) return text;
  if (JSON_NUMBER.test(text) && accepting(schemas, 'number', 'integer').length > 0)
    return Number(text);
  if (/^(true|false)$/i.test(text) && accepting(schemas, 'boolean').length > 0) {
    return text.toLowerCase() === 'true';
  }
  return matchChoice(text, schemas) ?? text;
}

function coerceLiteral({ value, raw }: Literal, schemas: readonly Schema[]): unknown {
  const types = typeof value === 'number' ? ['number', 'integer'] : ['boolean'];
  if (accepting(schemas, 'string').length === 0) return value;
  if (accepting(schemas, ...types).length === 0) return raw;
  if (typeof value === 'boolean' || String(value) === raw) return value;
  // In free-form JSON 1.50 is a number, but 007 and an id of twenty digits must stay as they are.
  const isFreeForm = accepting(schemas, 'object').length > 0;
  const isExact = JSON_NUMBER.test(raw) && raw.replace(/\D/g, '').length <= 15;
  return isFreeForm && isExact ? value : raw;
}
