/** Over 300 dots an inch, for a figure of three columns on a journal's page. */
const ZOOM = 2.5;

export async function pngOf(svg: string): Promise<Uint8Array> {
  const { Resvg } = await import('@resvg/resvg-js').catch((cause: unknown) => {
    throw new Error('PNG needs the optional package @resvg/resvg-js; install it, or write SVG', { cause });
  });
  const render = (text: string) => new Resvg(text, { fitTo: { mode: 'zoom', value: ZOOM } }).render();
  // Without a font, the renderer leaves out all text and does not say so.
  const letter = render('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><text y="9">H</text></svg>');
  if (!letter.pixels.some(Boolean))
    throw new Error('PNG needs a font, and this machine has none; install one, or write SVG');
  return render(svg).asPng();
}
