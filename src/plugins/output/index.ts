import type { Plugin } from '../../core/api.js';
import { componentsTable } from './components.js';
import { flatfile } from './flatfile.js';
import { report } from './report/writer.js';
import { spectraTable } from './spectra-table.js';
import { STUDY } from './study/index.js';

export const OUTPUT: Plugin[] = [componentsTable, flatfile, report, spectraTable, ...STUDY];
