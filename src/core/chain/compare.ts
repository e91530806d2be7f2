import { messageOf } from '../errors.js';
import type { Branch, Dropped, Findings } from '../model/recording.js';
import { pathsOf } from '../pipeline/definition.js';
import { Wiring } from '../plugins/container.js';
import { completed } from '../plugins/registry.js';
import { withWarningCodes } from './codes.js';
import { checkFindings } from './settle.js';

/** Lets the stages that have a `compare` hook set each branch against the others. Only their findings are taken. */
export async function compared(branches: readonly Branch[], wiring: Wiring): Promise<Branch[]> {
  const { definition, registry } = wiring.pipeline;
  const paths = pathsOf(definition.steps);
  const results = [...branches];
  for (const [i, branch] of branches.length > 1 ? branches.entries() : []) {
    const others = branches.filter((other) => other !== branch);
    for (const step of branch.recording.components.length > 0 ? paths[i].steps : []) {
      const stage = await wiring.stage(step);
      if (!stage.compare) continue;
      const [plugin, before] = [registry.get('stage', step.use, step.version), results[i].recording];
      try {
        const after = stage.compare(before, others, completed(plugin, step.options));
        const components = before.components.map((one) =>
          withFindings(
            one,
            after.components.find(({ channel }) => channel === one.channel),
          ),
        );
        results[i] = {
          ...branch,
          recording: withWarningCodes({ ...withFindings(before, after), components }, before, plugin.name),
        };
      } catch (error) {
        const reason = `${step.id}: ${messageOf(error)}`;
        const failed = before.components.map(({ channel }): Dropped => ({ channel, status: 'failed', reason }));
        results[i] = { ...branch, recording: { ...before, components: [] }, dropped: [...branch.dropped, ...failed] };
        break;
      }
    }
  }
  return results;
}

function withFindings<T extends Findings>(owner: T, found: Findings = owner): T {
  checkFindings(found);
  const { measures, labels, warnings, warning_codes } = found;
  return { ...owner, measures, labels, warnings, warning_codes };
}
