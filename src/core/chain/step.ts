import { isRejection, messageOf } from '../errors.js';
import { compareText, fromJson, toJson } from '../json.js';
import { attach } from '../model/components.js';
import type { Branch, Component, Dropped, Recording } from '../model/recording.js';
import type { Condition, Step } from '../pipeline/definition.js';
import type { Wiring } from '../plugins/container.js';
import type { Options } from '../plugins/option-types.js';
import type { StagePlugin } from '../plugins/plugin.js';
import { completed } from '../plugins/registry.js';
import { declaredBy, type Decisions, type RecordingContext, type Stage } from '../plugins/stage.js';
import { digestSamples } from '../trail/digest.js';
import type { TrailComponent, TrailStep } from '../trail/trail.js';
import { overridden, type Choices } from './choices.js';
import { withWarningCodes } from './codes.js';
import { unfitness } from './fitness.js';
import { checkFindings, isolated, reshared, settle } from './settle.js';
import { withoutStaleFindings } from './stale.js';

const plain = (decided: Decisions) => fromJson(toJson(decided)) as Decisions;
const named = (components: readonly Component[], channel: string) =>
  components.find((component) => component.channel === channel);

/** One step on one branch of one recording. It keeps the trail, so that no stage has to. */
export class StepRun {
  private readonly chosen: Options;
  private readonly dropped: Dropped[] = [];
  private readonly notes: Record<string, TrailComponent> = {};
  private decided?: Decisions;

  constructor(
    private readonly step: Step,
    private readonly branch: Branch,
    private readonly wiring: Wiring,
    private readonly choices: Choices,
  ) {
    this.chosen = choices.options(step, branch.name);
  }

  private get plugin(): StagePlugin {
    return this.wiring.pipeline.registry.get('stage', this.step.use, this.step.version);
  }

  private get isThirdParty(): boolean {
    return this.wiring.pipeline.registry.moduleOf(this.plugin) !== undefined;
  }

  async run(): Promise<{ branch: Branch; entry: TrailStep }> {
    const { step, branch } = this;
    const { labels, components } = branch.recording;
    const reasons = components.map((component) => skipReason(step, { ...labels, ...component.labels }));
    const allSkipped = reasons.every((reason) => reason !== undefined && reason === reasons[0]);
    const skipped = components.length === 0 ? 'no component is left' : allSkipped ? reasons[0] : undefined;
    let { recording } = branch;
    if (!skipped) {
      reasons.forEach((reason, i) => reason && this.record(components[i].channel, { skipped: reason }));
      const stage = await this.wiring.stage(step);
      // What a service told a stage as it started belongs to no recording.
      this.wiring.witness.take();
      const result = await this.apply(stage, {
        ...recording,
        components: components.filter((component, i) => !reasons[i] && this.admits(component)),
      });
      const all = [...result.components, ...components.filter((_, i) => reasons[i])];
      all.sort((a, b) => Number(a.derived ?? false) - Number(b.derived ?? false) || compareText(a.channel, b.channel));
      recording = withWarningCodes({ ...result, components: all }, recording, this.plugin.name);
    }
    const entry: TrailStep = {
      id: step.id,
      branch: branch.name,
      plugin: step.use,
      version: step.version,
      options: { ...step.options, ...this.chosen },
      origins: { ...step.origins, ...Object.fromEntries(Object.keys(this.chosen).map((name) => [name, 'override'])) },
      skipped,
      decided: this.decided,
      answers: skipped ? undefined : this.wiring.witness.take(),
      components: this.notes,
      digest: digestSamples(recording),
    };
    return { branch: { ...branch, recording, dropped: [...branch.dropped, ...this.dropped] }, entry };
  }

  private admits(component: Component): boolean {
    const reason = this.plugin.raw ? undefined : unfitness(component);
    if (reason) this.drop(component.channel, 'rejected', reason);
    return !reason;
  }

  private async apply(stage: Stage<Options>, before: Recording): Promise<Recording> {
    if (before.components.length === 0) return before;
    try {
      const context = this.context();
      let after = this.isThirdParty ? isolated(before) : before;
      if (!stage.recording && !stage.component)
        throw new Error('its create function must return { component } or { recording }');
      if (stage.recording) after = await stage.recording(after, context);
      if (!Array.isArray(after?.components)) throw new Error('it must return a recording');
      if (stage.component) after = context.each(after, stage.component.bind(stage));
      return this.settled(after, before);
    } catch (error) {
      const left = before.components.filter(({ channel }) => !this.dropped.some((lost) => lost.channel === channel));
      return {
        ...before,
        components: left.flatMap((component) =>
          this.guarded(component, () => {
            throw error;
          }),
        ),
      };
    }
  }

  private settled(after: Recording, before: Recording): Recording {
    checkFindings(after);
    if (new Set(after.components.map(({ channel }) => channel)).size < after.components.length)
      throw new Error('it returned two components with one channel');
    const components = after.components.flatMap((component) => {
      const was = named(before.components, component.channel);
      return this.guarded(component, () => {
        const settled = settle(this.isThirdParty ? reshared(component, was) : component, was);
        const isChosen = Object.keys({ ...this.chosen, ...this.notes[component.channel]?.options }).length > 0;
        return isChosen ? { ...settled, manual: true } : settled;
      });
    });
    // Channels may be renamed, as by a rotation, but none may just vanish.
    const isListed = (channel: string) => named(after.components, channel) || this.notes[channel]?.status;
    if (after.components.every(({ channel, derived }) => derived || named(before.components, channel))) {
      for (const { channel } of before.components)
        if (!isListed(channel)) this.drop(channel, 'rejected', `${this.step.id}: it left this component out`);
    }
    const { plugin, step, wiring } = this;
    return withoutStaleFindings({ ...after, id: before.id, components }, before, {
      ...declaredBy(plugin, completed(plugin, { ...step.options, ...this.chosen })),
      step: step.id,
      describes: plugin.describes,
      engine: wiring.pipeline.definition.engine ?? 1,
    });
  }

  private context(): RecordingContext<Options> {
    const options = structuredClone(overridden(this.plugin, completed(this.plugin, this.step.options), this.chosen));
    const optionsFor = ({ channel }: Component): Options => {
      const chosen = this.choices.options(this.step, this.branch.name, channel);
      if (Object.keys(chosen).length > 0) this.record(channel, { options: chosen });
      return overridden(this.plugin, options, chosen);
    };
    return {
      options,
      optionsFor,
      note: (decided) => (this.decided = { ...this.decided, ...plain(decided) }),
      each: (recording, change) => ({
        ...recording,
        components: recording.components.flatMap((component) => {
          const { channel } = component;
          const note = (decided: Decisions) =>
            this.record(channel, { decided: { ...this.notes[channel]?.decided, ...plain(decided) } });
          return this.guarded(component, () => change(component, { options: optionsFor(component), recording, note }));
        }),
      }),
    };
  }

  /** What `change` returns; or nothing, with the reason on record. */
  private guarded(component: Component, change: () => Component): Component[] {
    try {
      const result = change();
      if (typeof result?.channel !== 'string')
        throw new Error('it must return a component, and at once: only the recording hook may be async');
      return [result];
    } catch (error) {
      const reason = `${this.step.id}${this.step.id === this.step.use ? '' : ` (${this.step.use})`}: ${messageOf(error)}`;
      if (isRejection(error) && this.plugin.screens && this.choices.verdict(component.channel)?.decision === 'accept') {
        return [attach(component, { warn: { overruled: `accepted by an analyst despite ${reason}` } })];
      }
      this.drop(component.channel, isRejection(error) ? 'rejected' : 'failed', reason);
      return [];
    }
  }

  private drop(channel: string, status: Dropped['status'], reason: string): void {
    this.dropped.push({ channel, status, reason });
    this.record(channel, { status, reason });
  }

  private record(channel: string, note: TrailComponent): void {
    this.notes[channel] = { ...this.notes[channel], ...note };
  }
}

function skipReason({ when = {}, unless }: Step, labels: Readonly<Record<string, string>>): string | undefined {
  const mismatch = (condition: Condition) =>
    Object.entries(condition).find(([label, values]) => !values.includes(labels[label]));
  const unmet = mismatch(when);
  if (unmet) return `${unmet[0]} is ${labels[unmet[0]] ?? 'not set'}, not ${unmet[1].join(' or ')}`;
  return unless && !mismatch(unless)
    ? Object.keys(unless)
        .map((label) => `${label} is ${labels[label]}`)
        .join(' and ')
    : undefined;
}
