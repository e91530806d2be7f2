// node bench/rows.mjs CASE: measures one case, and prints its rows of the table.
const { default: measure } = await import(`./cases/${process.argv[2]}.mjs`);

const figure = (value) => String(Number(value.toPrecision(3)));
// A result has `atLeast`, a floor for baseline / ours, or `atMost`, a ceiling for ours / baseline. Without
// either, its ratio is baseline / ours.
for (const { title, ours, baseline, unit = 'ms', atLeast, atMost } of await measure()) {
  const ratio = atMost ? ours / baseline : baseline / ours;
  const [target, met] = atMost ? [`at most ${atMost}`, ratio <= atMost] : [`at least ${atLeast}`, ratio >= atLeast];
  const verdict = (atMost ?? atLeast) ? `${target} | ${met ? 'yes' : 'no'}` : ' | ';
  console.log(`| ${title} | ${figure(ours)} ${unit} | ${figure(baseline)} ${unit} | ${figure(ratio)} | ${verdict} |`);
}
