import { UsageError } from '../../core/errors.js';
import { toJson } from '../../core/json.js';
import type { Setting } from '../../core/pipeline/draft.js';
import { parseValue } from '../../core/pipeline/flags.js';
import { resolvePluginOptions } from '../../core/pipeline/options.js';
import type { Wiring } from '../../core/plugins/container.js';
import { optionSchema, type Registry } from '../../core/plugins/registry.js';
import type { Source } from '../../core/plugins/source.js';
import { failOn } from '../../core/text/schema.js';
import { advise } from '../../core/text/suggest.js';
import { sha256 } from '../../core/trail/digest.js';

export interface Centre {
  /** As the user named it. */
  readonly label: string;
  /** For the records' credit: no path of this machine, and no port. */
  readonly name: string;
  /** Changes with the options that say what to fetch. */
  readonly recipe: string;
  readonly source: Source;
}

/** The hosts are those of ObsPy 1.5.1. */
const FDSN_CENTRES = new Map([
  ['earthscope', 'https://service.earthscope.org'],
  ['geofon', 'https://geofon.gfz.de'],
  ['geonet', 'https://service.geonet.org.nz'],
  ['geonet-nrt', 'https://service-nrt.geonet.org.nz'],
  ['ingv', 'https://webservices.ingv.it'],
  ['koeri', 'https://eida.koeri.boun.edu.tr'],
  ['ncedc', 'https://service.ncedc.org'],
  ['orfeus', 'https://www.orfeus-eu.org'],
  ['scedc', 'https://service.scedc.caltech.edu'],
]);
const ALIASES = new Map([
  ['iris', 'earthscope'],
  ['usgs', 'comcat'],
]);

/** Starts the source for a centre's name, an FDSN base URL, or `SOURCE=ADDRESS`. Options are `SOURCE.OPTION=VALUE`. */
export async function openCentre(label: string, options: readonly string[], wiring: Wiring): Promise<Centre> {
  if (/:\/\/[^/]*@/.test(label))
    throw new UsageError("a centre's address must not hold a password; give it with --credentials");
  const { registry } = wiring.pipeline;
  const [, typed = '', given] = /^\w+:\/\//.test(label)
    ? ['', 'fdsn', label]
    : (/^([^=]*)(?:=(.*))?$/s.exec(label) ?? []);
  const lower = typed.trim().toLowerCase();
  const name = registry.find('source', lower) ? lower : (ALIASES.get(lower) ?? lower);
  const known = registry.find('source', name) ? undefined : FDSN_CENTRES.get(name);
  const plugin = registry.find('source', known ? 'fdsn' : name);
  if (!plugin) {
    const names = [...FDSN_CENTRES.keys(), ...registry.all('source').map((one) => one.name)].sort();
    throw new UsageError(`no centre is named "${typed}". ${advise(lower, names)} An address starts with https://`);
  }

  const settings = new Map<string, Setting>();
  const set = (option: string, text: string, where: string) => {
    const value = parseValue(text, optionSchema(plugin).properties?.[option]);
    settings.set(option, { value, origin: 'flag', locate: () => where, folder: '.' });
  };
  for (const text of options) {
    const [source, option, value] = assignmentOf(text, registry);
    if (source === plugin.name) set(option, value, `--option ${source}.${option}`);
  }
  const address = given ?? known;
  if (address !== undefined) set('address', address, label);
  const resolved = resolvePluginOptions({ use: plugin.name, where: label, settings }, plugin);
  failOn(resolved.problems);

  const { address: url, ...others } = resolved.options;
  const isFdsn = plugin.name === 'fdsn';
  if (isFdsn && !(/^https?:\/\//i.test(String(url)) && URL.canParse(String(url))))
    throw new UsageError(`${label}: expected an address that starts with https:// or http://`);
  return {
    label,
    name: isFdsn && !known ? new URL(String(url)).hostname : name,
    recipe: sha256(toJson([plugin.name, others])).slice(0, 12),
    source: await wiring.source(plugin, resolved.options),
  };
}

function assignmentOf(text: string, registry: Registry): string[] {
  const [, source, option, value] = /^([^.=]+)\.([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!source) throw new UsageError('--option: expected SOURCE.OPTION=VALUE, such as esm.processing=MP');
  const names = registry.all('source').map(({ name }) => name);
  if (!names.includes(source))
    throw new UsageError(`--option: no source is named "${source}". ${advise(source, names)}`);
  return [source, option, value];
}
