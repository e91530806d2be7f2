import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { SiteReader } from '../archive/catalogue/tables.js';
import { metadataCells } from '../plugins/output/flatfile-metadata.js';
import { INSTALLED } from './installed.js';

/** What the flat-file would say of a recording's event and site, from its volume. */
export const siteCells: SiteReader = async (folder, id) => {
  const volume = join(folder, 'records', basename(id) + INSTALLED.volumes.ending);
  if (!existsSync(volume)) return {};
  const { input, branches } = await INSTALLED.volumes.readOutcome(volume);
  const cells = Object.entries(metadataCells(branches[0]?.recording ?? input, input.components[0]));
  return Object.fromEntries(
    cells.map(([name, cell]) => [name, typeof cell === 'number' ? String(Number(cell.toPrecision(10))) : cell]),
  );
};
