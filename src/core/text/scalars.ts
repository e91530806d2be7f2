import { isMap, isScalar, isSeq, type Document } from 'yaml';
import type { Schema } from './schema.js';

// YAML types a value by its looks, so that the code 0905 becomes a number and "0.25" stays text. Here the schema decides.

interface Shape {
  $ref?: string;
  type?: string | readonly string[];
  enum?: readonly unknown[];
  const?: unknown;
  items?: Shape;
  properties?: Record<string, Shape>;
  additionalProperties?: Shape | boolean;
  definitions?: Record<string, Shape>;
  anyOf?: readonly Shape[];
  oneOf?: readonly Shape[];
  allOf?: readonly Shape[];
  then?: Shape;
  else?: Shape;
}

const NUMBER = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;
const PADDED = /^0\d+$/;

/** A schema and those that it chooses among or refers to. */
function choicesOf(shape: Shape | boolean | undefined, root: Shape): Shape[] {
  if (typeof shape !== 'object') return [];
  const referred = shape.$ref ? root.definitions?.[shape.$ref.replace('#/definitions/', '')] : undefined;
  const others = [referred, shape.then, shape.else, shape.anyOf, shape.oneOf, shape.allOf].flat();
  return [shape, ...others.flatMap((other) => choicesOf(other, root))];
}

function within(shapes: readonly Shape[], key: string | number, root: Shape): Shape[] {
  return shapes.flatMap(({ items, properties = {}, additionalProperties }) =>
    choicesOf(
      typeof key === 'number' ? items : Object.hasOwn(properties, key) ? properties[key] : additionalProperties,
      root,
    ),
  );
}

function typesOf(shapes: readonly Shape[]): Set<string> {
  const listed = (shape: Shape) => shape.enum ?? (shape.const === undefined ? [] : [shape.const]);
  return new Set(shapes.flatMap((shape) => shape.type ?? listed(shape).map((value) => typeof value)));
}

/** Gives back its own spelling to each plain value that stands where the schema takes text. */
export function keepText(document: Document, schema: Schema): void {
  const visit = (node: unknown, shapes: readonly Shape[]): void => {
    if (isSeq(node)) {
      const inner = within(shapes, 0, schema);
      for (const item of node.items) visit(item, inner);
    } else if (isMap(node)) {
      for (const { key, value } of node.items) {
        if (isScalar(key) && PADDED.test(key.source ?? '')) key.value = key.source;
        if (isScalar(key)) visit(value, key.source === '<<' ? shapes : within(shapes, String(key.value), schema));
      }
    } else if (isScalar(node) && !node.tag && isText(node.value, node.source ?? '', typesOf(shapes))) {
      node.value = node.source;
    }
  };
  visit(document.contents, choicesOf(schema, schema));
}

function isText(value: unknown, source: string, types: ReadonlySet<string>): boolean {
  if (typeof value === 'string' || !types.has('string')) return false;
  if (value === null) return source === 'NULL' && !types.has('null');
  if (typeof value === 'boolean') return !types.has('boolean');
  if (types.has('number')) return PADDED.test(source);
  return !types.has('integer') || String(value) !== source;
}

/** `value`, with a number for each number in quotes that stands where the schema takes numbers and no text. */
export function unquoted(value: unknown, schema: Schema): unknown {
  const visit = (item: unknown, shapes: readonly Shape[]): unknown => {
    if (shapes.length === 0 || item === null) return item;
    if (Array.isArray(item)) return item.map((inner) => visit(inner, within(shapes, 0, schema)));
    if (typeof item === 'object')
      return Object.fromEntries(
        Object.entries(item).map(([key, inner]) => [key, visit(inner, within(shapes, key, schema))]),
      );
    if (typeof item !== 'string' || !NUMBER.test(item)) return item;
    const types = typesOf(shapes);
    const takesText = shapes.some((shape) => (shape.enum ? shape.enum.includes(item) : typesOf([shape]).has('string')));
    return !takesText && (types.has('number') || types.has('integer')) ? Number(item) : item;
  };
  return visit(value, choicesOf(schema, schema));
}
