import {
  addSeconds,
  formatTime,
  toJson,
  type Component,
  type Declared,
  type PipelineDefinition,
  type Publisher,
  type Trail,
  type TrailStep,
} from '../../../core/api.js';
import { SERIES_UNITS, sha256, type Product, type Series } from '../../../toolkit/index.js';
import { seedId } from './tags.js';
import { document, element, leaf } from './xml.js';

const SEIS_PROV = 'http://seisprov.org/seis_prov/0.1/#';
export const NAMESPACES = {
  'xmlns:prov': 'http://www.w3.org/ns/prov#',
  'xmlns:seis_prov': SEIS_PROV,
  'xmlns:groundline': 'urn:groundline:prov:1#',
  'xmlns:xsd': 'http://www.w3.org/2001/XMLSchema',
  'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance',
};

type Kind = readonly [type: string, code: string, label: string];

const CUT: Kind = ['cut', 'ct', 'Cut'];
const BANDPASS: Kind = ['bandpass_filter', 'bp', 'Bandpass Filter'];
/** SEIS-PROV has no word for piecewise baselines, picks or measures. */
const KINDS: Record<string, Kind | undefined> = {
  cut: CUT,
  bandpass: BANDPASS,
  rotate: ['rotate', 'rt', 'Rotate'],
  'remove-response': ['remove_response', 'rr', 'Remove Response'],
};

export const theirs = (name: string, value: string | number | undefined, type?: string) =>
  leaf(`seis_prov:${name}`, value, { 'xsi:type': type && `xsd:${type}` });
const ours = (name: string, value: string | undefined) => leaf(`groundline:${name}`, value);
export const heading = (label: string, type: string) =>
  leaf('prov:label', label) + leaf('prov:type', type, { 'xsi:type': 'xsd:string' });

/** A trail as one SEIS-PROV document: for each component, the chain from the input files to its waveforms. */
export class Provenance {
  private readonly records: string[] = [];
  private readonly seed: string;
  private readonly software: string;
  private readonly files: string[];
  /** The entities of the input, by channel. */
  private readonly inputs = new Map<string, string>();
  private count = 0;

  constructor(
    private readonly trail: Trail,
    private readonly declared: (step: TrailStep) => Declared,
  ) {
    this.seed = sha256(toJson([trail.recording, trail.input_digest, trail.pipeline_hash, trail.steps]));
    this.software = this.add('softwareAgent', 'sa', [
      leaf('prov:label', 'groundline'),
      theirs('software_name', 'groundline'),
      theirs('software_version', trail.software.groundline),
      theirs('website', 'urn:groundline', 'anyURI'),
      ours('pipeline', trail.pipeline.name),
      ours('pipeline_hash', trail.pipeline_hash),
    ]);
    if (trail.publisher)
      this.relate('actedOnBehalfOf', { delegate: this.software, responsible: this.publisher(trail.publisher) });
    this.files = trail.inputs.map(({ name, sha256, reader }) =>
      this.add('entity', 'fi', [
        heading('File', 'seis_prov:file'),
        theirs('filename', name),
        theirs('location', sha256),
        theirs('location_type', 'SHA-256'),
        ours('reader', reader),
      ]),
    );
  }

  /** Adds a product, inputs first. Returns the `provenance_id` of each of its series. */
  link(product: Product, series: readonly Series[]): string[] {
    const ids = series.map((one) => this.trace(waveformFields(product, one)));
    const { branch, component } = product;
    if (branch === undefined) {
      this.inputs.set(component.channel, ids[0]);
      for (const id of ids)
        for (const file of this.files) this.relate('wasDerivedFrom', { generatedEntity: id, usedEntity: file });
    } else {
      this.chain(branch, component, ids);
    }
    return ids.map((id) => id.replace('seis_prov:', `{${SEIS_PROV}}`));
  }

  toXml(): string {
    return document(element('prov:document', NAMESPACES, ...this.records));
  }

  private publisher({ institution, ...terms }: Publisher): string {
    const { contact, licence, citation, archive, doi } = terms;
    const fields = Object.entries({ contact, licence, citation, archive, doi }).map(([name, text]) => ours(name, text));
    return this.add('organization', 'og', [leaf('prov:label', institution), theirs('name', institution), ...fields]);
  }

  private chain(branch: string, component: Component, ends: readonly string[]): void {
    const { channel } = component;
    const way = branchesTo(branch, this.trail.pipeline.steps) ?? [''];
    const all = this.trail.steps.filter((step) => way.includes(step.branch));
    const changing = all.filter(({ digest }, i) => digest !== (all[i - 1]?.digest ?? this.trail.input_digest));
    const steps = all.filter((step) => !step.skipped && !step.components[channel]?.skipped);
    const own = this.inputs.get(channel);
    let sources = own ? [own] : [...this.inputs.values()];

    for (const step of steps) {
      // A cut that kept every sample is not called a cut.
      const kind = changing.includes(step) ? KINDS[this.declared(step).operation ?? ''] : undefined;
      const activity = this.add('activity', kind?.[1], [
        kind ? heading(kind[2], `seis_prov:${kind[0]}`) : heading(step.plugin, 'groundline:step'),
        ...standardFields(kind, step === changing.at(-1) ? component : undefined),
        ...stepFields(step, channel),
      ]);
      const made = step === steps.at(-1) ? ends : [this.trace([ours('digest', step.digest)])];
      this.relate('wasAssociatedWith', { activity, agent: this.software });
      for (const entity of sources) this.relate('used', { activity, entity });
      for (const entity of made) this.relate('wasGeneratedBy', { entity, activity });
      sources = [...made];
    }
    for (const end of steps.length === 0 ? ends : [])
      for (const usedEntity of sources) this.relate('wasDerivedFrom', { generatedEntity: end, usedEntity });
  }

  private trace(fields: readonly string[]): string {
    return this.add('entity', 'wf', [heading('Waveform Trace', 'seis_prov:waveform_trace'), ...fields]);
  }

  /** Without one of SEIS-PROV's codes, the record belongs to our namespace. */
  private add(record: string, code: string | undefined, fields: readonly string[]): string {
    const number = String(++this.count).padStart(3, '0');
    const hash = this.seed.slice(0, 12);
    const id = code ? `seis_prov:sp${number}_${code}_${hash}` : `groundline:step${number}_${hash}`;
    this.records.push(element(`prov:${record}`, { 'prov:id': id }, ...fields));
    return id;
  }

  private relate(relation: string, ends: Record<string, string>): void {
    const references = Object.entries(ends).map(([role, id]) => element(`prov:${role}`, { 'prov:ref': id }));
    this.records.push(element(`prov:${relation}`, {}, ...references));
  }
}

function waveformFields(product: Product, { type, samples }: Series): string[] {
  const { start_ns, dt_s, azimuth_deg, dip_deg } = product.component;
  return [
    theirs('seed_id', seedId(product)),
    theirs('start_time', start_ns === undefined ? undefined : formatTime(start_ns), 'dateTime'),
    theirs('number_of_samples', samples.length, 'positiveInteger'),
    theirs('sampling_rate', 1 / dt_s, 'double'),
    theirs('units', SERIES_UNITS[type]),
    theirs('azimuth', azimuth_deg, 'double'),
    theirs('dip', dip_deg, 'double'),
  ];
}

/** `result` is given for the last step that changed the samples: only then are its times and corners that step's. */
function standardFields(kind: Kind | undefined, result: Component | undefined): string[] {
  if (kind === BANDPASS)
    return [
      theirs('filter_type', 'Butterworth'),
      theirs('lower_corner_frequency', result?.measures.highpass_hz?.value, 'double'),
      theirs('upper_corner_frequency', result?.measures.lowpass_hz?.value, 'double'),
      theirs('filter_order', result?.measures.filter_order?.value, 'positiveInteger'),
    ];
  if (kind !== CUT || result?.start_ns === undefined) return [];
  const end_ns = addSeconds(result.start_ns, (result.acc.length - 1) * result.dt_s);
  return [
    theirs('new_start_time', formatTime(result.start_ns), 'dateTime'),
    theirs('new_end_time', formatTime(end_ns), 'dateTime'),
  ];
}

function stepFields(step: TrailStep, channel: string): string[] {
  const own = step.components[channel];
  const json = (value: object) => (Object.keys(value).length > 0 ? toJson(value) : undefined);
  return [
    ours('step', step.id),
    ours('plugin', step.plugin),
    ours('version', step.version),
    ours('options', json({ ...step.options, ...own?.options })),
    ours('decided', json({ ...step.decided, ...own?.decided })),
  ];
}

/** The branches that lead to `end`, from the trunk on. Names alone cannot tell: `a-b` need not fork off `a`. */
function branchesTo(end: string, chain: PipelineDefinition['steps'], here = ''): string[] | undefined {
  const at = chain.findIndex((node) => 'branches' in node);
  const fork = chain[at];
  if (!fork || !('branches' in fork)) return (here || 'main') === end ? [here] : undefined;
  for (const { name, steps } of fork.branches) {
    const rest = branchesTo(end, [...steps, ...chain.slice(at + 1)], here ? `${here}-${name}` : name);
    if (rest) return [here, ...rest];
  }
  return undefined;
}
