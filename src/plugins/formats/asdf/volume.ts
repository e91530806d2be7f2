import {
  horizontals,
  toJson,
  type Declared,
  type Findings,
  type Outcome,
  type Recording,
  type Spectrum,
  type TrailStep,
} from '../../../core/api.js';
import {
  distinctNames,
  lowered,
  productsOf,
  seedCodes,
  seriesOf,
  startOrPlaceholder,
  type Product,
  type Series,
} from '../../../toolkit/index.js';
import { dynaHeader, percent, spectraOf } from '../shared/dyna-header.js';
import type { Entry } from './hdf5-write.js';
import { digestsEntry } from './integrity.js';
import {
  CURVES,
  MANIFEST,
  TRAIL,
  type Manifest,
  type Motion,
  type StoredComponent,
  type StoredFindings,
  type StoredRecording,
} from './manifest.js';
import { Provenance } from './provenance.js';
import { eventUri, quakeMl } from './quakeml.js';
import { stationXml } from './stationxml.js';
import { attributeName, tagOf, waveformName } from './tags.js';

/** Every volume asks for the same 64 a thousand times. */
const attributeNames: Record<string, string> = {};

/** The datasets of an outcome's volume, in ESM's layout (Schiappapietra et al., 2021). */
export function volumeOf(outcome: Outcome, declared: (step: TrailStep) => Declared): Entry[] {
  return new Volume(outcome, declared).entries;
}

class Volume {
  readonly entries: Entry[] = [];
  private readonly distinct = distinctNames();
  private readonly curves: Float64Array[] = [];
  private curvesLength = 0;
  private readonly provenance: Provenance;
  private readonly station: string[];

  constructor(
    private readonly outcome: Outcome,
    declared: (step: TrailStep) => Declared,
  ) {
    const { input, trail } = outcome;
    const { inputs, results } = productsOf(outcome);
    const { network, station } = seedCodes(input.station);
    this.station = [network, station];
    this.provenance = new Provenance(trail, declared);
    // A record of format 1 is written as it was then, so that `verify` can compare the two.
    const version = trail.version === 1 ? 1 : 2;
    const manifest: Manifest = {
      format: 'groundline-volume',
      version,
      input: this.recording(input, inputs),
      branches: outcome.branches.map((branch) => {
        const own = results.filter((product) => product.branch === branch.name);
        return { ...branch, recording: this.recording(branch.recording, own) };
      }),
    };
    this.entries.push(
      { path: 'QuakeML', data: quakeMl(input.event) },
      { path: `Waveforms/${network}.${station}/StationXML`, data: stationXml(outcome, [...inputs, ...results]) },
      { path: 'Provenance/groundline', data: this.provenance.toXml() },
      { path: MANIFEST, data: toJson(manifest) },
      { path: TRAIL, data: toJson(trail) },
    );
    if (this.curvesLength > 0) this.entries.push({ path: CURVES, data: joined(this.curves) });
    if (version > 1) this.entries.push(digestsEntry(this.entries));
  }

  private recording(recording: Recording, products: readonly Product[]): StoredRecording {
    const components = products.map((product) => this.component(product));
    // Spectra of the whole recording, such as RotD50, take the sensor's letters for a channel.
    const { channel = 'HN', processing = 'XX' } = products[0] ?? {};
    const combined = lowered(...horizontals(recording));
    const findings = this.findings(recording, combined, (key) =>
      this.tag(recording, channel.slice(0, 2), key, processing),
    );
    return { ...recording, ...findings, components };
  }

  private component(product: Product): StoredComponent {
    const { recording, component, channel, processing } = product;
    const { acc, vel, dis, start_ns, curves, header, ...rest } = component;
    const series = seriesOf(product);
    const links = this.provenance.link(product, series);
    const motions = series.map(({ type }, i) => (i === 0 ? 'acc' : (type.toLowerCase() as Motion)));
    const paths = series.map((one, i) => [motions[i], this.waveform(product, one, links[i])]);

    const findings = this.findings(component, component, (key, spectrum) => {
      const tag = this.tag(recording, channel, key, processing);
      const source = spectraOf(product, series).find((one) => one.key === key)?.source;
      if (source) this.header(tag, product, source, spectrum);
      return tag;
    });
    return {
      ...rest,
      ...findings,
      datasets: Object.fromEntries(paths) as StoredComponent['datasets'],
      integrated: motions.filter((motion) => !{ acc, vel, dis }[motion]),
      processing,
      undated: start_ns === undefined || undefined,
      curves:
        curves &&
        Object.entries(curves).map(([name, { role, times_s, values }]) => [
          name,
          { role, times_s: this.pooled(times_s), values: this.pooled(values) },
        ]),
      header: Object.entries(header),
    };
  }

  private waveform(product: Product, series: Series, link: string): string {
    const { recording, component, channel, processing } = product;
    const { event } = this.outcome.input;
    const tag = this.tag(recording, channel, series.type, processing);
    const path = `Waveforms/${this.station.join('.')}/${waveformName(product, series.samples.length, tag)}`;
    const attributes = {
      starttime: startOrPlaceholder(component),
      sampling_rate: 1 / component.dt_s,
      event_id: event && { ascii: eventUri(event) },
      provenance_id: { ascii: link },
    };
    this.entries.push({ path, data: series.samples, attributes });
    this.header(tag, product, series);
    return path;
  }

  private header(tag: string, product: Product, series: Series, spectrum?: Spectrum): void {
    const header = dynaHeader(this.outcome, product, series, spectrum);
    const { housing, floor } = product.recording.station;
    const attributes: Record<string, string | undefined> = {
      ...gradeAttributes(product.component),
      housing,
      floor: floor?.toString(),
    };
    for (const key in header)
      if (header[key] !== '') attributes[(attributeNames[key] ??= attributeName(key))] = header[key];
    this.entries.push({ path: this.auxiliary('Headers', tag), data: new Float64Array(1), attributes });
  }

  private findings(
    found: Findings,
    judged: Judged,
    tagFor: (key: string, spectrum: Spectrum) => string,
  ): StoredFindings {
    return {
      measures: Object.entries(found.measures).map(([name, { value, unit }]) => [
        name,
        { value: Object.is(value, -0) ? '-0' : value, unit },
      ]),
      labels: Object.entries(found.labels),
      warnings: found.warnings,
      spectra: Object.entries(found.spectra).map(([key, spectrum]) => {
        const { abscissae, values, ...rest } = spectrum;
        const { quantity, axis, unit, damping } = rest;
        if (abscissae.length !== values.length)
          throw new Error(`the spectrum ${key} has ${values.length} values at ${abscissae.length} abscissae`);
        const dataset = this.auxiliary('Spectra', tagFor(key, spectrum));
        this.entries.push({
          path: dataset,
          data: joined([abscissae, values]),
          shape: [2, values.length],
          attributes: {
            damping: damping === undefined ? undefined : percent(damping),
            quantity,
            axis,
            units: unit,
            ...gradeAttributes(judged),
          },
        });
        return [key, { ...rest, dataset }];
      }),
    };
  }

  private tag(...parts: Parameters<typeof tagOf>): string {
    return this.distinct(tagOf(...parts));
  }

  private auxiliary(kind: string, tag: string): string {
    return `AuxiliaryData/${kind}/${this.station.join('_')}/${tag}`;
  }

  private pooled(values: Float64Array): [number, number] {
    this.curves.push(values);
    return [this.curvesLength, (this.curvesLength += values.length)];
  }
}

type Judged = Pick<Findings, 'grade' | 'doubts'>;

const gradeAttributes = ({ grade, doubts }: Judged) => ({ grade, doubts: doubts?.join(' ') || undefined });

function joined(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
