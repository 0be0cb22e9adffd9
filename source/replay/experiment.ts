import type { Catalog } from '../catalog.ts';
import type { EntityId } from '../engine/ids.ts';
import type { LogLine, Simulation } from '../engine/simulation.ts';
import type { Workload } from '../engine/workload.ts';
import { runsUserCode } from '../policies/explanation.ts';
import { formatPolicy, type Policy, type PolicySpec } from '../policies/policy.ts';
import { rehearse } from '../policies/policy-columns.ts';
import { MAX_TIME } from '../scenario/limits.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { isEndless, toWorkload } from '../scenario/to-workload.ts';
import { competing } from '../timeline/outline.ts';
import { applyEdits, type Edit, timeOf } from './edits.ts';
import { LookAhead } from './forecast.ts';
import { History } from './history.ts';
import { seekAll } from './lockstep.ts';
import { NO_WATCH, type Watch } from './readings.ts';

/** The most ticks simulated between two looks at the keyboard. */
const BUDGET = 50_000;
/** A user's policy may be slow, so its ticks are bounded by the clock too. */
const BUDGET_MS = 100;
/** A saved run goes on this many ms past an edit whose effect has not been seen yet. */
const AFTERMATH = 100;
/** How many ms ahead to look for a decision that is worth a guess. */
const HORIZON = 30_000;

interface SeekTarget {
  readonly target: number;
  readonly untilDone: boolean;
}

interface Trial {
  readonly policy: Policy;
  readonly histories: readonly History[];
  readonly now: number;
  readonly hadFailed: boolean;
  undo(): void;
}

/** What was wrong with a save that was set aside, and what it printed on the way there. */
interface Rejection {
  readonly fault: Error;
  readonly logged: readonly LogLine[];
}

/** A scenario, the edits made to it, and its run under each policy, all at one instant. */
export class Experiment {
  edits: readonly Edit[] = [];
  scenario: Scenario;
  histories: readonly History[];
  /** Where the runs are headed, while they are not there yet. */
  seekTarget: SeekTarget | undefined;
  lookAhead: LookAhead | undefined;
  private watch = NO_WATCH;
  private readonly rejections = new Map<Policy, Rejection>();
  /** The way back, while a saved file is being replayed for the first time. */
  private trial: Trial | undefined;
  /** The instant that a replay was headed for, for as long as a fault may keep it from there. */
  private intended: number | undefined;
  private workload: Workload;
  private furthest = 0;
  /** The pace at which a short exercise still takes some seconds, whatever its quantum. */
  private readonly briefPace: number;

  constructor(
    private base: Scenario,
    readonly catalog: Catalog,
  ) {
    this.scenario = base;
    this.workload = toWorkload(base);
    this.briefPace = Math.max(4, this.workload.jobs.reduce((sum, { work }) => sum + work, 0) / 4);
    this.histories = base.policies.map((spec) => this.startRun(spec));
    for (const run of this.runs) rehearse(run);
  }

  get runs(): Simulation[] {
    return this.histories.map((history) => history.simulation);
  }

  get now(): number {
    return Math.min(...this.runs.map((run) => run.now));
  }

  get allExited(): boolean {
    return this.runs.every((run) => run.allExited);
  }

  /** What stops the runs at this instant, if a policy has gone wrong. */
  get fault(): Error | undefined {
    return this.runs.find((run) => run.fault)?.fault;
  }

  /** Why a policy on screen is not running as its file was last saved. */
  get rejection(): Rejection | undefined {
    return this.scenario.policies.map((spec) => this.rejections.get(this.catalog.policyOf(spec))).find(Boolean);
  }

  /** A speed, in ms a second, at which every run's decisions can be followed. */
  get pace(): number {
    const { catalog } = this;
    return Math.min(
      this.briefPace,
      ...this.scenario.policies.map(
        (spec, index) => catalog.policyOf(spec).pace?.(catalog.optionsOf(spec)) ?? 4 * this.histories[index].firstTurn,
      ),
    );
  }

  /** Sets off for an instant, or with `untilDone` for the end of the run if that comes first. */
  seekTo(target: number, untilDone = false): void {
    this.seekTarget = { target, untilDone };
    this.intended = undefined;
  }

  /** Ends a journey as soon as there is something to show, and a look ahead where it began. */
  stop(): void {
    const { seekTarget, histories } = this;
    if (this.isLookingAhead) this.lookAhead?.conclude();
    else if (seekTarget)
      this.seekTo(
        Math.min(seekTarget.target, ...histories.map((history) => history.nextOnRecord)),
        seekTarget.untilDone,
      );
  }

  /** Has on record what a screen shows. If that takes a replay, it sets off on one and says so. */
  ensureRecorded(watch: Watch): boolean {
    const { now, histories } = this;
    this.watch = watch;
    for (const history of histories) history.follow(watch);
    if (!histories.map((history) => history.rewindToRecord()).includes(true)) return false;
    this.seekTarget = { target: now, untilDone: false };
    return true;
  }

  /** Has a forecast for a job in one of the runs. If that takes a look ahead, it sets off on one and says so. */
  ensureForecast(index: number, id: EntityId): boolean {
    if (this.lookAhead?.answers(this.histories[index], id)) return false;
    this.lookAhead = new LookAhead(this.histories[index], id);
    this.seekTarget = { target: this.now, untilDone: false };
    return true;
  }

  get isLookingAhead(): boolean {
    return this.lookAhead !== undefined && !this.lookAhead.forecast;
  }

  /** Does a bounded part of the journey, and says whether it is over. */
  proceed(): boolean {
    const { histories, lookAhead: forecast, seekTarget } = this;
    if (forecast && !forecast.forecast && !this.spend((budget) => forecast.proceed(budget))) return false;
    if (seekTarget && !this.spend((budget) => seekAll(histories, seekTarget.target, { ...seekTarget, budget })))
      return false;
    this.seekTarget = undefined;
    for (const run of this.runs) rehearse(run);
    if (this.rejectsTrial()) return false;
    if (!this.fault) this.intended = undefined;
    this.furthest = Math.max(this.furthest, this.now);
    return true;
  }

  /** Replays the run, up to the same instant, with edits that differ only from `since` on. */
  setEdits(edits: readonly Edit[], since: number): void {
    this.replay();
    this.edits = edits;
    this.derive();
    for (const history of this.histories) history.revise(this.workload, since);
  }

  /** Replays the run, up to the same instant, under other policies. A run that stays the same is kept. */
  setPolicies(policies: readonly PolicySpec[], seed = this.base.seed): void {
    this.replay();
    const kept = seed === this.base.seed ? this.base.policies.map(formatPolicy) : [];
    this.base = { ...this.base, policies, seed };
    this.derive();
    this.histories = policies.map((spec) => {
      const index = kept.indexOf(formatPolicy(spec));
      if (index < 0) return this.startRun(spec);
      kept[index] = '';
      return this.histories[index];
    });
  }

  /** Replays the run, up to the same instant, under a file as it has just been saved. Says whether it is on screen. */
  reload(policy: Policy): boolean {
    const undo = policy.file?.reload();
    const { histories, catalog, now } = this;
    const uses = this.scenario.policies.map((spec) => catalog.policyOf(spec) === policy);
    this.rejections.delete(policy);
    if (!undo || !uses.includes(true)) return false;
    this.trial = { policy, histories, now, hadFailed: this.fault !== undefined, undo };
    this.replay();
    this.histories = this.scenario.policies.map((spec, index) =>
      uses[index] ? this.startRun(spec) : histories[index],
    );
    return true;
  }

  /** The time of one run's next pick between two or more jobs, and the first of those. The runs stay where they are. */
  nextContestedPick(index: number): { at: number; first: number } | undefined {
    const history = this.histories[index];
    const limit = Math.min(MAX_TIME, this.now + HORIZON);
    this.seekTo(this.now);
    for (let run = history.simulation; run.now < limit && !run.done && !run.fault; run = history.simulation) {
      history.seek(run.now + 1);
      if (run.cpu.running && run.cpu.root.turn === 0 && run.cpu.root.unthrottledJobCount > 1)
        return { at: run.now, first: competing(run)[0].id };
    }
    return undefined;
  }

  reset(start: number): void {
    this.setEdits([], 0);
    this.seekTo(start);
    this.furthest = 0;
  }

  /** The scenario that replays all that has been seen. An endless run needs a duration for that. */
  toSave(): Scenario {
    const { duration } = this.scenario;
    if (duration === undefined && (this.furthest === 0 || !isEndless(this.workload))) return this.scenario;
    const end = Math.max(duration ?? 0, this.furthest);
    const unseen = this.edits.map(timeOf).flatMap((at) => (at >= end ? at + AFTERMATH : []));
    return { ...this.scenario, duration: Math.min(MAX_TIME, Math.max(end, ...unseen)) };
  }

  private replay(): void {
    const target = this.intended ?? this.now;
    this.seekTo(target);
    this.intended = target;
  }

  private startRun(spec: PolicySpec): History {
    return new History(this.workload, this.catalog.prepare(spec), this.watch);
  }

  /** Gives some work as many ticks as fit between two looks at the keyboard, and says whether it is done. */
  private spend(work: (budget: number) => boolean): boolean {
    const most = Math.ceil(BUDGET / this.histories.length);
    if (this.runs.every((run) => !runsUserCode(run.cpu.root))) return work(most);
    const deadline = performance.now() + BUDGET_MS;
    for (let budget = 1; budget <= most && performance.now() < deadline; budget *= 2) if (work(budget)) return true;
    return false;
  }

  /** If the version just saved could not get back to where the last one was, the last one stays. */
  private rejectsTrial(): boolean {
    const { trial } = this;
    const { fault, logged = [] } = this.runs.find((run) => run.fault) ?? {};
    this.trial = undefined;
    if (!trial || !fault || (trial.hadFailed && this.now >= trial.now)) return false;
    trial.undo();
    this.rejections.set(trial.policy, { fault, logged });
    this.histories = trial.histories;
    this.seekTarget = { target: trial.now, untilDone: false };
    return true;
  }

  private derive(): void {
    this.lookAhead = undefined;
    this.scenario = applyEdits(this.base, this.edits);
    this.workload = toWorkload(this.scenario);
  }
}
