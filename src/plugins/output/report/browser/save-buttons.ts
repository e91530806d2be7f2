import { button, h } from './dom.js';

/** Over 300 dots an inch, at the width of a journal's column. */
const PNG_ZOOM = 3;

export interface Saved {
  /** Says which chart it is, and names its files. */
  readonly name: string;
  svg(): Element;
  csv(): string;
}

export function saveButtons({ name, svg, csv }: Saved): HTMLElement {
  const markup = () => new XMLSerializer().serializeToString(svg());
  const makers = {
    SVG: () => new Blob([markup()], { type: 'image/svg+xml' }),
    PNG: () => pngOf(markup()),
    CSV: () => new Blob([csv()], { type: 'text/csv' }),
  };
  const save = async (format: string, make: () => Blob | Promise<Blob>) => {
    const stem = `${document.title.split(' · ')[0]} ${name}`.replace(/[^\p{L}\p{N}.]+/gu, '-').replace(/^-|-$/g, '');
    const href = URL.createObjectURL(await make());
    h('a', { href, download: `${stem}.${format.toLowerCase()}` }).click();
  };
  const buttons = Object.entries(makers).map(([format, make]) =>
    button(format, () => void save(format, make), { className: 'link', ariaLabel: `Save ${name} as ${format}` }),
  );
  return h('span', { className: 'save' }, buttons);
}

async function pngOf(markup: string): Promise<Blob> {
  const image = h('img', { src: `data:image/svg+xml,${encodeURIComponent(markup)}` });
  await image.decode();
  const canvas = h('canvas', { width: PNG_ZOOM * image.width, height: PNG_ZOOM * image.height });
  const context = Object.assign(canvas.getContext('2d')!, { fillStyle: 'white' });
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob((blob) => resolve(blob!)));
}
