import type { Catalog } from '../catalog.ts';
import type { EntityId } from '../engine/ids.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { Workload } from '../engine/workload.ts';
import { formatPolicy, type Policy, type PolicySpec } from '../policies/policy.ts';
import { callUserDisplayHooks } from '../policies/policy-columns.ts';
import { MAX_SPEED, MAX_TIME } from '../scenario/limits.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { isEndless, toWorkload } from '../scenario/to-workload.ts';
import { type HistoryNeeds, NO_NEEDS } from './counter-samples.ts';
import { applyEdits, type Edit, timeOfEdit } from './edits.ts';
import { History } from './history.ts';
import { runBatch, seekAll } from './lockstep.ts';
import { type ContestedPick, LookAhead, runToContestedPick } from './look-ahead.ts';
import { type Preview, previewRuns } from './preview.ts';
import { type RejectedReload, ReloadTrial } from './reload-trial.ts';

/** A saved run goes on for this many ms past an edit whose effect the user has not seen yet. */
const MS_AFTER_UNSEEN_EDIT = 100;
/** How many turns a viewer can follow in a second. */
const TURNS_PER_SECOND = 4;
const SECONDS_PER_REQUEST = 3;
/** A short exercise is slowed down to play for this many seconds, whatever its quantum. */
const MIN_PLAY_SECONDS = 4;
/** Even the shortest exercise is not slowed to fewer simulated ms a second than this. */
const MIN_SPEED = 4;

/** What a run depends on besides its jobs and its policy, and what the user can change in the dashboard. */
export type RunSettings = Pick<Scenario, 'seed' | 'cpus'>;

export function isSameSettings(a: RunSettings, b: RunSettings): boolean {
  return a.seed === b.seed && (a.cpus ?? 1) === (b.cpus ?? 1);
}

interface SeekTarget {
  readonly time: number;
  /** Whether to stop early once every job has exited. */
  readonly untilAllExited: boolean;
}

/** Where each job has a CPU, there are no decisions to follow, and the requests set the pace. Otherwise this is 0. */
function speedOfRequests({ jobs, cpus }: Workload): number {
  const intervals = jobs.length <= cpus ? jobs.flatMap(({ requests }) => requests?.every ?? []) : [];
  return intervals.length > 0 ? Math.min(...intervals) / SECONDS_PER_REQUEST : 0;
}

/**
 * A scenario, the edits that the user has made to it, and its run under each policy. All the runs rest at one instant.
 *
 * A run is deterministic, so every change is made by replaying it, and that can take long. The methods that move or
 * change the runs therefore only set `seekTarget`. The caller then calls `continueSeek` until it returns true, and can
 * read the keyboard between the calls.
 */
export class Experiment {
  edits: readonly Edit[] = [];
  /** The scenario with the edits applied. */
  scenario: Scenario;
  /** One for each of the scenario's policies, in the same order. */
  histories: readonly History[];
  /** Where the runs are going, until they get there. */
  seekTarget: SeekTarget | undefined;
  /** The latest search for an entity's next turn. It is kept after it ends, for its forecast. */
  lookAhead: LookAhead | undefined;
  private workload: Workload;
  private needs = NO_NEEDS;
  /**
   * The instant that a replay has to return to. If a fault stops the replay short, this is kept, so that the next
   * replay, which may be of a mended policy, goes all the way.
   */
  private replayTime: number | undefined;
  /** The latest instant that the user has seen. */
  private furthestTime = 0;
  /** Set while the runs are replayed for the first time under a policy's file that has just been saved. */
  private reloadTrial: ReloadTrial | undefined;
  private readonly rejectedReloads = new Map<Policy, RejectedReload>();
  /** Faster than this, all the work would be over in less than `MIN_PLAY_SECONDS`. */
  private readonly speedLimit: number;
  /** The latest preview, and what it is a preview of. */
  private previewed: { workload: Workload; histories: readonly History[]; preview: Preview | undefined } | undefined;

  constructor(
    private uneditedScenario: Scenario,
    readonly catalog: Catalog,
  ) {
    this.scenario = uneditedScenario;
    this.workload = toWorkload(uneditedScenario);
    const totalWork = this.workload.jobs.reduce((sum, { work }) => sum + work, 0);
    this.speedLimit = Math.max(MIN_SPEED, totalWork / MIN_PLAY_SECONDS);
    this.histories = uneditedScenario.policies.map((spec) => this.createHistory(spec));
    for (const run of this.runs) callUserDisplayHooks(run);
  }

  get runs(): Simulation[] {
    return this.histories.map((history) => history.simulation);
  }

  /** During a seek the runs can be at different instants, and this is the earliest. */
  get now(): number {
    return Math.min(...this.runs.map((run) => run.now));
  }

  /** Whether the user has edited the run at or after the scenario's duration, and so means it to go on. */
  get isEditedPastDuration(): boolean {
    const { duration = Infinity } = this.scenario;
    return this.edits.some((edit) => timeOfEdit(edit) >= duration);
  }

  get allExited(): boolean {
    return this.runs.every((run) => run.allExited);
  }

  /** What stops the runs at this instant, if a policy has gone wrong. */
  get fault(): Error | undefined {
    return this.runs.find((run) => run.fault)?.fault;
  }

  /** A speed, in simulated ms a second, at which a viewer can follow the decisions of every run. */
  get readableSpeed(): number {
    const { catalog, histories } = this;
    const speeds = this.scenario.policies.map((spec, index) => {
      const declaredSpeed = catalog.policyOf(spec).defaultSpeed?.(catalog.optionsOf(spec));
      return declaredSpeed ?? TURNS_PER_SECOND * histories[index].firstTurnMs;
    });
    const ofDecisions = Math.min(...speeds);
    return Math.min(
      MAX_SPEED,
      Math.round(Math.min(this.speedLimit, Math.max(ofDecisions, speedOfRequests(this.workload)))),
    );
  }

  /** How the runs will go, if they are short. It is worked out again after each change to the jobs or the policies. */
  get preview(): Preview | undefined {
    const { workload, histories, scenario } = this;
    if (this.previewed?.workload !== workload || this.previewed.histories !== histories) {
      const policies = histories.map(({ policy }) => policy);
      this.previewed = { workload, histories, preview: previewRuns(workload, policies, scenario.duration) };
    }
    return this.previewed.preview;
  }

  // Seeking

  /** Starts a seek to `time`. With `untilAllExited`, the seek ends sooner if every job has exited by then. */
  seekTo(time: number, untilAllExited = false): void {
    this.seekTarget = { time, untilAllExited };
    this.replayTime = undefined;
  }

  /**
   * Does one batch of the work that is pending. Returns true once there is none left, and the runs can be drawn. A look
   * ahead comes first, because it moves a run that the seek then brings back.
   */
  continueSeek(): boolean {
    const { histories, lookAhead, seekTarget } = this;
    if (lookAhead && !lookAhead.forecast && !runBatch(histories, (budget) => lookAhead.advance(budget))) return false;
    if (seekTarget) {
      const seek = (budget: number): boolean =>
        seekAll(histories, seekTarget.time, { budget, untilAllExited: seekTarget.untilAllExited });
      if (!runBatch(histories, seek)) return false;
    }
    this.seekTarget = undefined;
    for (const run of this.runs) callUserDisplayHooks(run);
    if (this.rollBackFailedReload()) return false;
    if (!this.fault) this.replayTime = undefined;
    this.furthestTime = Math.max(this.furthestTime, this.now);
    return true;
  }

  /**
   * Shortens the seek, so that it ends as soon as there is enough history to draw. A look ahead gives up instead, and
   * its run goes back to where it was.
   */
  cutSeekShort(): void {
    const { seekTarget, histories } = this;
    if (this.isLookingAhead) this.lookAhead?.conclude();
    else if (seekTarget) {
      const earliestStop = Math.min(...histories.map((history) => history.earliestDrawableTime));
      this.seekTo(Math.min(seekTarget.time, earliestStop), seekTarget.untilAllExited);
    }
  }

  /** Makes sure that the history which the view needs is recorded. Returns true if a replay was started. */
  ensureRecorded(needs: HistoryNeeds): boolean {
    const { now, histories } = this;
    this.needs = needs;
    for (const history of histories) history.setNeeds(needs);
    const rewound = histories.map((history) => history.rewindIfUnrecorded());
    if (!rewound.includes(true)) return false;
    this.seekBackTo(now);
    return true;
  }

  /** Seeks back to where the user was, after a rewind or a look ahead. Unlike `seekTo`, it keeps `replayTime`. */
  private seekBackTo(time: number): void {
    this.seekTarget = { time, untilAllExited: false };
  }

  // Looking ahead

  /** Makes sure that `lookAhead` forecasts this entity's next turn in one run. Returns true if a search was started. */
  ensureForecast(runIndex: number, id: EntityId): boolean {
    const history = this.histories[runIndex];
    if (this.lookAhead?.isValidFor(history, id)) return false;
    this.lookAhead = new LookAhead(history, id);
    this.seekBackTo(this.now);
    return true;
  }

  get isLookingAhead(): boolean {
    return this.lookAhead !== undefined && !this.lookAhead.forecast;
  }

  /** Finds one run's next pick between two or more jobs. That moves the run, so it also starts a seek back to now. */
  nextContestedPick(runIndex: number, preferredCpu: number): ContestedPick | undefined {
    const { now } = this;
    this.seekTo(now);
    return runToContestedPick(this.histories[runIndex], now, preferredCpu);
  }

  // Changing the scenario. Each change replays the runs up to the present instant.

  /** The new edits must differ from the old ones only from the instant `since` on. */
  setEdits(edits: readonly Edit[], since: number): void {
    this.startReplay();
    this.edits = edits;
    this.rebuildScenario();
    for (const history of this.histories) history.changeWorkload(this.workload, since);
  }

  /** If the settings stay the same, so does the history of each policy that stays, and that run needs no replay. */
  setPolicies(policies: readonly PolicySpec[], { seed, cpus }: RunSettings = this.uneditedScenario): void {
    this.startReplay();
    const old = this.uneditedScenario;
    const reusableLabels: (string | undefined)[] = isSameSettings(old, { seed, cpus })
      ? old.policies.map(formatPolicy)
      : [];
    this.uneditedScenario = { ...old, policies, seed, cpus };
    // The CPU that was plotted may be gone.
    if (cpus !== old.cpus) this.needs = NO_NEEDS;
    this.rebuildScenario();
    this.histories = policies.map((spec) => {
      const oldIndex = reusableLabels.indexOf(formatPolicy(spec));
      if (oldIndex < 0) return this.createHistory(spec);
      // A policy can be listed twice, and two runs must not share a history.
      reusableLabels[oldIndex] = undefined;
      return this.histories[oldIndex];
    });
  }

  /** Drops every edit, forgets how far the user has been, and seeks to `startTime`. */
  reset(startTime: number): void {
    this.setEdits([], 0);
    this.seekTo(startTime);
    this.furthestTime = 0;
  }

  /** A scenario that replays all that the user has seen. An endless run is given a duration for that. */
  scenarioToSave(): Scenario {
    const { duration } = this.scenario;
    if (duration === undefined && (this.furthestTime === 0 || !isEndless(this.workload))) return this.scenario;
    const end = Math.max(duration ?? 0, this.furthestTime);
    const unseenEditTimes = this.edits.map(timeOfEdit).filter((time) => time >= end);
    const endAfterEdits = Math.max(end, ...unseenEditTimes.map((time) => time + MS_AFTER_UNSEEN_EDIT));
    return { ...this.scenario, duration: Math.min(MAX_TIME, endAfterEdits) };
  }

  /** Must be called before the histories are changed, while `now` is still the instant to return to. */
  private startReplay(): void {
    this.replayTime ??= this.now;
    this.seekBackTo(this.replayTime);
  }

  private rebuildScenario(): void {
    this.lookAhead = undefined;
    this.scenario = applyEdits(this.uneditedScenario, this.edits);
    this.workload = toWorkload(this.scenario);
  }

  private createHistory(spec: PolicySpec): History {
    return new History(this.workload, this.catalog.prepare(spec), this.needs);
  }

  // Reloading a user's policy

  /** Reads a policy's file again, and replays the runs that use it. Returns true if there are any. */
  reload(policy: Policy): boolean {
    const undoReload = policy.file?.reload();
    const { histories, catalog, scenario } = this;
    const usesPolicy = scenario.policies.map((spec) => catalog.policyOf(spec) === policy);
    this.rejectedReloads.delete(policy);
    if (!undoReload || !usesPolicy.includes(true)) return false;
    this.reloadTrial = new ReloadTrial(policy, undoReload, { histories, now: this.now, fault: this.fault });
    this.startReplay();
    this.histories = scenario.policies.map((spec, index) =>
      usesPolicy[index] ? this.createHistory(spec) : histories[index],
    );
    return true;
  }

  /** If one of the runs is using an older version of its policy's file, this is what was wrong with the latest. */
  get rejectedReload(): RejectedReload | undefined {
    return this.scenario.policies.map((spec) => this.rejectedReloads.get(this.catalog.policyOf(spec))).find(Boolean);
  }

  /** Ends the trial of a reloaded file, if there is one. Returns true if it failed, and a seek back was started. */
  private rollBackFailedReload(): boolean {
    const trial = this.reloadTrial;
    this.reloadTrial = undefined;
    const rejected = trial?.findFailure(this.runs, this.now);
    if (!trial || !rejected) return false;
    trial.undoReload();
    this.rejectedReloads.set(trial.policy, rejected);
    this.histories = trial.before.histories;
    this.seekBackTo(trial.before.now);
    return true;
  }
}
