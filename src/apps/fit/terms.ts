import { compareText } from '../../core/json.js';
import { TERMS, type Terms } from '../../plugins/shaking/equation.js';
import type { Model } from '../../plugins/shaking/model-schema.js';
import { sameName, siteClassOf, siteTerm } from '../../plugins/shaking/stored-fit.js';
import type { Used } from './rows.js';

const MAX_SITE_CLASSES = 50;

/** The model's terms in the equation's order, then one for each site class that the rows hold. */
export function termsOf(model: Model, used: readonly Used[]): Terms {
  const { c, c2, h } = model.terms;
  const atSource = (c || c2) && !h && used.find(({ distance_km }) => distance_km === 0);
  if (atSource)
    throw new Error(`${atSource.row.where}: the distance and h are both 0, so r has no logarithm; give the model an h`);
  return Object.fromEntries([
    ...TERMS.filter((term) => term in model.terms).map((term) => [term, model.terms[term]] as const),
    ...siteTerms(model, used),
  ]);
}

function siteTerms({ site, site_terms, reference_site }: Model, used: readonly Used[]): [string, Terms[string]][] {
  const present = [...new Set(used.flatMap((one) => one.site ?? []))].sort((a, b) =>
    compareText(a.toLowerCase(), b.toLowerCase()),
  );
  if (present.length > MAX_SITE_CLASSES)
    throw new Error(`${site} holds ${present.length} site classes; the limit is ${MAX_SITE_CLASSES}`);
  const find = (siteClass: string | number) => {
    const term = present.find((one) => sameName(one, siteTerm(siteClass)));
    if (term) return term;
    throw new Error(`no row has the site class ${siteClass}; they have ${present.map(siteClassOf).join(', ')}`);
  };
  if (site_terms) {
    const given = new Map(Object.entries(site_terms).map(([siteClass, value]) => [find(siteClass), value]));
    return present.map((term) => [term, given.get(term) ?? 0]);
  }
  const reference = reference_site === undefined ? present[0] : find(reference_site);
  return present.map((term) => [term, term === reference ? 0 : 'free']);
}
