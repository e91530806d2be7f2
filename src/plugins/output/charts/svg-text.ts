import { escapeMarkup } from '../../../toolkit/index.js';
import type { SvgNode } from './svg.js';

/** The text of an SVG file. */
export function svgText(root: SvgNode): string {
  return `${markup({ ...root, attributes: { xmlns: 'http://www.w3.org/2000/svg', ...root.attributes } })}\n`;
}

function markup(node: SvgNode | string): string {
  if (typeof node === 'string') return escapeMarkup(node);
  const attributes = Object.entries(node.attributes).flatMap(([name, value]) =>
    value === undefined ? [] : ` ${name}="${typeof value === 'number' ? +value.toFixed(2) : escapeMarkup(value)}"`,
  );
  return `<${node.tag}${attributes.join('')}>${node.children.map(markup).join('')}</${node.tag}>`;
}
