import type { Trail } from '../../../core/api.js';
import { sha256, type Product } from '../../../toolkit/index.js';
import { heading, NAMESPACES, theirs } from './provenance.js';
import { seedId } from './tags.js';
import { document, element, leaf } from './xml.js';

type Activity = readonly [type: string, code: string, label: string, ...fields: string[]];

/**
 * One trace's SEIS-PROV as gmprocess keeps it: activities in their order, and no relations. It holds what gmprocess
 * reads there, which is the unit and the corners. The whole chain is in the trail.
 */
export function traceProvenance({ software, publisher }: Trail, product: Product): string {
  const { component } = product;
  const { measures, method, uncalibrated = 'cm/s^2' } = component;
  const id = (i: number, code: string) => ({
    'prov:id': `seis_prov:sp${String(i).padStart(3, '0')}_${code}_${sha256(seedId(product)).slice(0, 7)}`,
  });
  const filter = (band: 'highpass' | 'lowpass', code: string, label: string): Activity[] => {
    const corner = measures[`${band}_hz`]?.value;
    const type = theirs('filter_type', component.labels.filter ?? 'Butterworth');
    const order = theirs('filter_order', measures.filter_order?.value, 'positiveInteger');
    return corner ? [[`${band}_filter`, code, label, theirs('corner_frequency', corner, 'double'), order, type]] : [];
  };
  const activities: Activity[] = [
    ['remove_response', 'rr', 'Remove Response', theirs('input_units', 'counts'), theirs('output_units', uncalibrated)],
    ...(method === 'P' ? filter('highpass', 'hp', 'Highpass Filter') : []),
    ...(method ? filter('lowpass', 'lp', 'Lowpass Filter') : []),
  ];
  const name = publisher?.institution ?? 'unknown';
  return document(
    element(
      'prov:document',
      NAMESPACES,
      element(
        'prov:person',
        id(1, 'pp'),
        leaf('prov:label', name),
        theirs('email', publisher?.contact ?? ''),
        theirs('name', name),
      ),
      element(
        'prov:softwareAgent',
        id(1, 'sa'),
        leaf('prov:label', 'groundline'),
        theirs('software_name', 'groundline'),
        theirs('software_version', software.groundline),
        theirs('website', 'urn:groundline', 'anyURI'),
      ),
      element('prov:entity', id(1, 'wf'), heading('Waveform Trace', 'seis_prov:waveform_trace')),
      ...activities.map(([type, code, label, ...fields], i) =>
        element('prov:activity', id(i + 1, code), heading(label, `seis_prov:${type}`), ...fields),
      ),
    ),
  );
}
